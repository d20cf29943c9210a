/* The frames of the board's serial protocol (docs/board.md). */
#ifndef TK_BOARD_FRAME_H
#define TK_BOARD_FRAME_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    /* A frame's first byte: a request, plus TK_FRAME_REPLY in the answer to it. */
    TK_FRAME_HELLO = 0x80,
    TK_FRAME_START = 0x81,
    TK_FRAME_SLOTS = 0x82,
    TK_FRAME_RESULT = 0x83,
    TK_FRAME_REPLY = 0x40,
    /* The board's whole answer to a request that it did not run. */
    TK_FRAME_DAMAGED = 0xfe,
    TK_FRAME_END = 0xff,

    TK_FRAME_MAX_BITS = 4095, /* what the board's buffer holds */
    TK_FRAME_MAX_BYTES = TK_FRAME_MAX_BITS / 7 + 9
};

typedef struct {
    uint8_t kind;
    uint8_t serial; /* below 128; a reply repeats it */
    unsigned count;
    uint8_t bits[TK_FRAME_MAX_BITS]; /* the payload, each 0 or 1 */
} tk_frame;

/* Appends a number of up to 64 bits to the payload, lowest bit first. */
void tk_frame_put(tk_frame *frame, uint64_t value, unsigned width);
uint64_t tk_frame_get(const tk_frame *frame, unsigned at, unsigned width);

/* The size on the wire of a frame with `count` payload bits. */
size_t tk_frame_size(unsigned count);

/* Returns the size. */
size_t tk_frame_encode(const tk_frame *frame, uint8_t bytes[TK_FRAME_MAX_BYTES]);

/* False unless the bytes are exactly one intact frame. */
bool tk_frame_decode(tk_frame *frame, const uint8_t *bytes, size_t size);

#endif

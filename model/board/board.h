/* The host's side of any demo board, and of a session with a slot form (docs/slots-board.md).
 * nfc_board.h has the rest. A function that fails leaves the reason in port.error, and nothing more
 * is sent after that. */
#ifndef TK_BOARD_BOARD_H
#define TK_BOARD_BOARD_H

#include "board/port.h"
#include "tagkey.h"

/* ---- The frames of its serial protocol (docs/protocol-serial.md) ---- */

enum {
    /* A frame's first byte: a request, plus TK_FRAME_REPLY in the answer to it. */
    TK_FRAME_HELLO = 0x80,
    TK_FRAME_START = 0x81,
    TK_FRAME_SLOTS = 0x82,
    TK_FRAME_RESULT = 0x83,
    /* The same three codes, on a board with the NFC tag or the card. */
    TK_FRAME_WAIT = 0x81,
    TK_FRAME_EXCHANGE = 0x82,
    TK_FRAME_KEY = 0x83,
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

/* ---- A session ---- */

#define TK_BOARD_MESSAGE "Hi, Bob!"

enum {
    TK_BOARD_MAX_REPETITION = 1023,
    TK_BOARD_MESSAGE_BYTES = 8,
    /* The payloads of the requests that have a fixed length. */
    TK_BOARD_HELLO_BITS = 32,
    TK_BOARD_START_BITS = 100,
    TK_BOARD_RESULT_BITS = 8 * TK_BOARD_MESSAGE_BYTES + 3
};

/* The names of what Eve can do, in the order of their codes. NULL ends the list. */
extern const char *const tk_board_attacks[];

typedef struct {
    double noise, eve_noise;
    unsigned repetition; /* odd */
    unsigned attack;
    uint64_t nonce; /* stirs the board's random bits */
} tk_board_settings;

/* Makes the request that resets the tag and sets up the radio. */
void tk_board_start_request(tk_frame *request, const tk_board_settings *settings);

typedef enum {
    TK_HOLDS_SLOT_FORM,
    TK_HOLDS_NFC_TAG,
    TK_HOLDS_CARD
} tk_board_holds;

/* A board with the NFC tag or the card. */
typedef struct {
    /* From the hello. */
    unsigned key_bits, quiet;
    bool whispers;

    bool eve_fills; /* the caller's to set */

    /* The link's state. */
    bool wants_field, has_field, claimed, eve_sent;
    uint64_t ticks;
} tk_board_nfc;

typedef struct {
    tk_port port;
    double timeout; /* seconds for each reply */
    tk_board_settings settings;

    /* From the hello. `tag` is a slot form's parameters: a stream asks for few round trips. */
    tk_board_holds holds;
    tk_config2 tag;
    tk_board_nfc nfc;
    unsigned round_trips;
    uint8_t serial;
    bool started, eve_sent, giving_up;
} tk_board;

/* Opens the port, finds the start of the board's replies and asks which tag it has. */
bool tk_board_connect(tk_board *board);

/* Sends a request and gets its reply, which may take `busy` seconds more than the time-out. */
bool tk_board_round_trip(tk_board *board, tk_frame *request, double busy, tk_frame *reply);

/* Sets the noises, and one repetition for both directions that suits the plan and the channel, as
 * far as the modem goes. The plan is left with that repetition, the noises that it is for, and
 * its clean_log2. */
bool tk_board_tune(tk_board *board, tk_plan2 *plan, double channel_noise);

/* Its reset applies `settings`. It has no progress function. */
tk_link tk_board_link(tk_board *board);

typedef struct {
    bool accepted, alarm;
    bool eve_sent;                              /* in any try */
    uint8_t ciphertext[TK_BOARD_MESSAGE_BYTES]; /* zeros unless accepted */
} tk_board_result;

/* Asks how the pairing ended for the tag. */
bool tk_board_finish(tk_board *board, tk_board_result *result);

/* The time that the traffic so far takes at 1M baud, with 16 ms of latency in each round trip. */
double tk_board_wire_seconds(const tk_board *board);

#endif

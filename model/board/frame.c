#include "board/frame.h"

#include <string.h>

enum {
    HEADER_BYTES = 4,
    CRC_BYTES = 3,
    SEPTET = 0x7f,
    /* (x + 1)(x^20 + x^3 + 1), reflected. It finds any 3 wrong bits, and any burst of up to 21. */
    CRC_TAPS = 0x1b0001,
    CRC_START = 0x1fffff
};

void tk_frame_put(tk_frame *frame, uint64_t value, unsigned width) {
    for (unsigned i = 0; i < width; i++)
        frame->bits[frame->count++] = value >> i & 1;
}

uint64_t tk_frame_get(const tk_frame *frame, unsigned at, unsigned width) {
    uint64_t value = 0;
    for (unsigned i = 0; i < width; i++)
        value |= (uint64_t)frame->bits[at + i] << i;
    return value;
}

size_t tk_frame_size(unsigned count) {
    return HEADER_BYTES + count / 7 + 1 + CRC_BYTES + 1;
}

static uint32_t crc_of(const uint8_t *bytes, size_t size) {
    uint32_t crc = CRC_START;
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i] & SEPTET;
        for (unsigned bit = 0; bit < 7; bit++)
            crc = crc >> 1 ^ (crc & 1 ? CRC_TAPS : 0);
    }
    return crc;
}

size_t tk_frame_encode(const tk_frame *frame, uint8_t bytes[TK_FRAME_MAX_BYTES]) {
    size_t size = tk_frame_size(frame->count), checked = size - CRC_BYTES - 1;
    memset(bytes, 0, size);
    bytes[0] = frame->kind;
    bytes[1] = frame->serial;
    bytes[2] = frame->count & SEPTET;
    bytes[3] = frame->count >> 7 & SEPTET;
    for (unsigned i = 0; i < frame->count; i++)
        bytes[HEADER_BYTES + i / 7] |= (uint8_t)(frame->bits[i] << i % 7);
    uint32_t crc = crc_of(bytes, checked);
    for (unsigned i = 0; i < CRC_BYTES; i++)
        bytes[checked + i] = crc >> 7 * i & SEPTET;
    bytes[size - 1] = TK_FRAME_END;
    return size;
}

/* A frame has one encoding, so encoding it again checks the CRC, the padding and the top bits. */
bool tk_frame_decode(tk_frame *frame, const uint8_t *bytes, size_t size) {
    if (size < tk_frame_size(0))
        return false;
    frame->kind = bytes[0] | TK_FRAME_HELLO;
    frame->serial = bytes[1] & SEPTET;
    frame->count = bytes[2] | (unsigned)bytes[3] << 7;
    if (frame->count > TK_FRAME_MAX_BITS || size != tk_frame_size(frame->count))
        return false;
    for (unsigned i = 0; i < frame->count; i++)
        frame->bits[i] = (unsigned)bytes[HEADER_BYTES + i / 7] >> i % 7 & 1U;
    uint8_t again[TK_FRAME_MAX_BYTES];
    return tk_frame_encode(frame, again) == size && memcmp(again, bytes, size) == 0;
}

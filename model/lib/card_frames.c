#include "lib/card_frames.h"

#include "lib/bits.h"

#include <string.h>

/* x^16 + x^12 + x^5 + 1, with the highest term lowest, and the register's first value. */
#define CRC_TAPS 0x8408U
#define CRC_START 0x6363U

uint16_t tk_card_crc(const uint8_t *bytes, size_t count) {
    unsigned crc = CRC_START;
    for (size_t i = 0; i < count; i++) {
        crc ^= bytes[i];
        for (unsigned bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? CRC_TAPS : 0);
    }
    return (uint16_t)crc;
}

uint8_t tk_card_uid_check(const uint8_t uid[TK_CARD_UID_BYTES]) {
    return uid[0] ^ uid[1] ^ uid[2] ^ uid[3];
}

unsigned tk_card_parity(uint8_t byte) {
    return !tk_odd(byte);
}

static void append_byte(tk_nfc_frame *frame, uint8_t byte) {
    unsigned bits = byte | tk_card_parity(byte) << 8;
    for (unsigned i = 0; i < TK_CARD_BYTE_BITS; i++, frame->bits++)
        frame->data[frame->bits / 8] |= (uint8_t)((bits >> i & 1) << frame->bits % 8);
}

void tk_card_encode(tk_nfc_frame *frame, const uint8_t *bytes, size_t count, bool with_crc) {
    memset(frame, 0, sizeof *frame);
    for (size_t i = 0; i < count; i++)
        append_byte(frame, bytes[i]);
    if (with_crc) {
        uint16_t crc = tk_card_crc(bytes, count);
        append_byte(frame, (uint8_t)crc);
        append_byte(frame, (uint8_t)(crc >> 8));
    }
}

bool tk_card_decode(const tk_nfc_frame *frame, uint8_t *bytes, size_t count) {
    bool sound = true;
    for (size_t i = 0; i < count; i++) {
        /* Nine bits always lie within two bytes of the frame. */
        size_t at = i * TK_CARD_BYTE_BITS;
        unsigned pair = frame->data[at / 8] | (unsigned)frame->data[at / 8 + 1] << 8;
        unsigned bits = pair >> at % 8;
        bytes[i] = (uint8_t)bits;
        sound &= (bits >> 8 & 1) == tk_card_parity(bytes[i]);
    }
    return sound;
}

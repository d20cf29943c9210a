/* ISO/IEC 14443-3 Type A frames: bytes with parity bits and a CRC, as raw air bits. */
#ifndef TK_CARD_FRAMES_H
#define TK_CARD_FRAMES_H

#include "lib/card_protocol.h"

/* CRC_A, which is sent low byte first. It is 0 over bytes that end with their own. */
uint16_t tk_card_crc(const uint8_t *bytes, size_t count);

/* The check byte that follows a UID. */
uint8_t tk_card_uid_check(const uint8_t uid[TK_CARD_UID_BYTES]);

/* The bit that gives a byte an odd number of ones. */
unsigned tk_card_parity(uint8_t byte);

/* Makes a frame of these bytes, and of their CRC if `with_crc`. A frame holds 56 in all. */
void tk_card_encode(tk_nfc_frame *frame, const uint8_t *bytes, size_t count, bool with_crc);

/* Takes the frame's first `count` bytes, and returns whether their parity bits are right. */
bool tk_card_decode(const tk_nfc_frame *frame, uint8_t *bytes, size_t count);

#endif

/* The card's cipher, SIMON64/128, and the one way in which the protocol uses it. */
#ifndef TK_CARD_SIMON_H
#define TK_CARD_SIMON_H

#include "lib/card_protocol.h"

enum {
    TK_SIMON_BLOCK_BYTES = 8,
    TK_SIMON_ROUNDS = 44
};

/* Encrypts in place. Words are little-endian, and the lowest comes first. */
void tk_simon_encrypt(const uint8_t key[TK_CARD_KEY_BYTES], uint8_t block[TK_SIMON_BLOCK_BYTES]);

/* Encrypts `token`, with the UID added to it and the purpose after it. Gives the first seven bytes
 * of the result. */
void tk_card_sign(const tk_card_key *key, const uint8_t token[TK_CARD_TOKEN_BYTES],
                  tk_card_purpose purpose, uint8_t signature[TK_CARD_TOKEN_BYTES]);

#endif

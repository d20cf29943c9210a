/* As in section 3 of Beaulieu et al., "The SIMON and SPECK Families of Lightweight Block Ciphers"
 * (IACR ePrint 2013/404). No branch or address depends on the key. */
#include "lib/card_simon.h"

#include <string.h>

enum {
    KEY_WORDS = 4
};

/* The first 62 bits of the constant sequence z3, the first one lowest. */
#define Z3 UINT64_C(0x3c2ce51207a635db)
#define ROUND_CONSTANT UINT32_C(0xfffffffc)

static uint32_t left(uint32_t word, unsigned places) {
    return word << places | word >> (32 - places);
}

static uint32_t right(uint32_t word, unsigned places) {
    return left(word, 32 - places);
}

static uint32_t word_at(const uint8_t *bytes) {
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

void tk_simon_encrypt(const uint8_t key[TK_CARD_KEY_BYTES], uint8_t block[TK_SIMON_BLOCK_BYTES]) {
    uint32_t k[KEY_WORDS], y = word_at(block), x = word_at(block + 4);
    uint64_t z = Z3;
    for (size_t i = 0; i < KEY_WORDS; i++)
        k[i] = word_at(key + 4 * i);

    /* The key of round i is in k[i % 4], and is then replaced by that of round i + 4. */
    for (unsigned i = 0; i < TK_SIMON_ROUNDS; i++, z >>= 1) {
        uint32_t new_x = y ^ (left(x, 1) & left(x, 8)) ^ left(x, 2) ^ k[i % KEY_WORDS];
        y = x;
        x = new_x;
        uint32_t mixed = right(k[(i + 3) % KEY_WORDS], 3) ^ k[(i + 1) % KEY_WORDS];
        k[i % KEY_WORDS] ^= mixed ^ right(mixed, 1) ^ ROUND_CONSTANT ^ (uint32_t)(z & 1);
    }
    for (unsigned i = 0; i < 4; i++, y >>= 8, x >>= 8) {
        block[i] = (uint8_t)y;
        block[4 + i] = (uint8_t)x;
    }
    tk_wipe(k, sizeof k);
}

void tk_card_sign(const tk_card_key *key, const uint8_t token[TK_CARD_TOKEN_BYTES],
                  tk_card_purpose purpose, uint8_t signature[TK_CARD_TOKEN_BYTES]) {
    uint8_t block[TK_SIMON_BLOCK_BYTES];
    memcpy(block, token, TK_CARD_TOKEN_BYTES);
    for (unsigned i = 0; i < TK_CARD_UID_BYTES; i++)
        block[i] ^= key->uid[i];
    block[TK_CARD_TOKEN_BYTES] = (uint8_t)purpose;
    tk_simon_encrypt(key->key, block);
    memcpy(signature, block, TK_CARD_TOKEN_BYTES);
}

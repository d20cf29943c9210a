/* Arithmetic in GF(2^width), for width 8, 16, 32 or 64. Bit i of a word stands for x^i. */
#ifndef TK_FIELD_H
#define TK_FIELD_H

#include <stdint.h>

/* The field polynomial less its x^width term, which is also the value of x^width. */
uint64_t tk_field_polynomial(unsigned width);

/* The word of all ones. */
static inline uint64_t tk_field_mask(unsigned width) {
    return UINT64_MAX >> (64 - width);
}

uint64_t tk_field_multiply(unsigned width, uint64_t a, uint64_t b);

/* The digest after one more word. A digest starts at `point`. */
uint64_t tk_digest_word(unsigned width, uint64_t point, uint64_t digest, uint64_t word);

/* The key word after one more seed word and string word. A key word starts at 0. */
uint64_t tk_amplify_word(unsigned width, uint64_t sum, uint64_t seed, uint64_t word);

#endif

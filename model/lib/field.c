#include "lib/field.h"

uint64_t tk_field_polynomial(unsigned width) {
    return width == 16 ? 0x2b : width == 32 ? 0x8d : 0x1b;
}

/* Masks take the place of branches, since both factors can be secret. The running product is kept
 * in the top bits, where a shift drops the overflow. */
uint64_t tk_field_multiply(unsigned width, uint64_t a, uint64_t b) {
    unsigned spare = 64 - width;
    uint64_t polynomial = tk_field_polynomial(width) << spare;
    uint64_t product = 0;
    a <<= spare;
    b <<= spare;
    do {
        product = product << 1 ^ (-(product >> 63) & polynomial) ^ (-(b >> 63) & a);
        b <<= 1;
    } while (--width > 0);
    return product >> spare;
}

uint64_t tk_digest_word(unsigned width, uint64_t point, uint64_t digest, uint64_t word) {
    return tk_field_multiply(width, digest ^ word, point);
}

/* The factors x^width fall out of the tag's shifting. They are not 0, so they cost no security. */
uint64_t tk_amplify_word(unsigned width, uint64_t sum, uint64_t seed, uint64_t word) {
    uint64_t shift = tk_field_polynomial(width);
    sum = tk_field_multiply(width, sum, shift) ^ tk_field_multiply(width, seed, word);
    return tk_field_multiply(width, sum, shift);
}

/* The twin of rtl/tk_accumulator.v: a polynomial over GF(2), reduced by long division. */
#ifndef TK_TWIN_ACCUMULATOR_H
#define TK_TWIN_ACCUMULATOR_H

#include "lib/stream_air.h"

enum {
    TK_ACCUMULATOR_DIGITS = 11
};

/* Set `key_bits` and leave the rest 0. */
typedef struct {
    unsigned key_bits;
    uint16_t digits[TK_ACCUMULATOR_DIGITS]; /* in base x^16, the lowest first */
} tk_accumulator;

/* sum = sum x^steps + seed window, for a seed of `steps` bits, at most 16. Returns the quotient by
 * the field polynomial: the bits that passed the top, the first one highest. */
unsigned tk_accumulator_add(tk_accumulator *sum, unsigned steps, unsigned seed, unsigned window);

/* The coefficient of x^power. */
static inline unsigned tk_accumulator_bit(const tk_accumulator *sum, unsigned power) {
    return (unsigned)sum->digits[power / 16] >> power % 16 & 1U;
}

#endif

#include "twin/accumulator.h"

/* Adds word x^power. */
static void add_at(tk_accumulator *sum, unsigned power, unsigned word) {
    uint32_t spread = (uint32_t)word << power % 16;
    sum->digits[power / 16] ^= (uint16_t)spread;
    sum->digits[power / 16 + 1] ^= (uint16_t)(spread >> 16);
}

unsigned tk_accumulator_add(tk_accumulator *sum, unsigned steps, unsigned seed, unsigned window) {
    uint32_t carry = 0;
    for (unsigned i = 0; i < steps; i++)
        carry ^= (seed >> i & 1) * window << i;
    unsigned degree = tk_sum_bits(sum->key_bits), quotient = 0;
    for (unsigned i = 0; i < degree / 16 + 2; i++, carry >>= 16) {
        carry ^= (uint32_t)sum->digits[i] << steps;
        sum->digits[i] = (uint16_t)carry;
    }

    const uint16_t *top = sum->digits + degree / 16;
    for (unsigned excess; (excess = (top[0] | (uint32_t)top[1] << 16) >> degree % 16) != 0;) {
        quotient ^= excess;
        add_at(sum, degree, excess);
        add_at(sum, tk_sum_tap(sum->key_bits), excess);
        add_at(sum, 0, excess);
    }
    return quotient;
}

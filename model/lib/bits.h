/* Bit arrays, packed into 32-bit words. */
#ifndef TK_BITS_H
#define TK_BITS_H

#include <limits.h>
#include <stddef.h>
#include <stdint.h>

/* With a shorter one, waits and bounds that security rests on would overflow, with no error. */
#if INT_MAX < INT32_MAX
#error "libtagkey needs an int of at least 32 bits"
#endif

/* Rounded down. */
static inline unsigned tk_log2(unsigned value) {
    unsigned bits = 0;
    while (value >>= 1)
        bits++;
    return bits;
}

static inline size_t tk_bits_words(size_t bits) {
    return (bits + 31) / 32;
}

static inline unsigned tk_bit(const uint32_t *bits, size_t at) {
    return bits[at / 32] >> at % 32 & 1U;
}

/* XORs `value`, 0 or 1, into a bit. */
static inline void tk_bit_add(uint32_t *bits, size_t at, unsigned value) {
    bits[at / 32] ^= (uint32_t)value << at % 32;
}

static inline unsigned tk_ones(uint32_t word) {
    word -= word >> 1 & 0x55555555U;
    word = (word & 0x33333333U) + (word >> 2 & 0x33333333U);
    return ((word + (word >> 4)) & 0x0f0f0f0fU) * 0x01010101U >> 24;
}

/* 1 if the word has an odd number of ones. */
static inline unsigned tk_odd(uint64_t word) {
    uint32_t half = (uint32_t)(word ^ word >> 32);
    half ^= half >> 1;
    return ((half ^ half >> 2) & 0x11111111U) * 0x11111111U >> 28 & 1;
}

/* The ones below bit `at` in the word that holds it. */
static inline unsigned tk_ones_below(uint32_t word, size_t at) {
    return tk_ones(word & ((UINT32_C(1) << at % 32) - 1));
}

/* The number of ones in [from, to). */
static inline unsigned tk_bits_count(const uint32_t *bits, size_t from, size_t to) {
    unsigned count = to % 32 ? tk_ones_below(bits[to / 32], to) : 0;
    for (size_t word = from / 32; word < to / 32; word++)
        count += tk_ones(bits[word]);
    return count - (from % 32 ? tk_ones_below(bits[from / 32], from) : 0);
}

/* The first one in [from, to), or `to`. */
static inline unsigned tk_bits_find(const uint32_t *bits, unsigned from, unsigned to) {
    while (from < to) {
        uint32_t rest = bits[from / 32] >> from % 32;
        if (rest) {
            from += tk_ones(~rest & (rest - 1));
            break;
        }
        from = (from | 31) + 1;
    }
    return from < to ? from : to;
}

#endif

/* The reader's copy of the streaming tag's accumulator: an element of GF(2^tk_sum_bits). */
#ifndef TK_STREAM_SUM_H
#define TK_STREAM_SUM_H

#include "lib/stream_air.h"

/* Bit i of the words, the lowest word first, stands for x^i. Begin with all but `key_bits` 0. */
typedef struct {
    unsigned key_bits;
    uint64_t words[3];
} tk_sum;

/* One frame's work: sum = sum x^16 + seed window. Returns the 16 bits that passed the top. */
unsigned tk_sum_frame(tk_sum *sum, unsigned seed, unsigned window);

/* Bits 16 index to 16 index + 15. */
static inline unsigned tk_sum_word(const tk_sum *sum, unsigned index) {
    return (unsigned)(sum->words[index / 4] >> index % 4 * TK_WINDOW_BITS) & TK_WINDOW_MASK;
}

/* ORs the key into `key`, its highest bit first. */
void tk_sum_key(const tk_sum *sum, uint8_t *key);

#endif

/* Scenarios for a block of one-bit ports that takes any input in any clock. */
#ifndef TK_BENCH_BIT_BLOCK_H
#define TK_BENCH_BIT_BLOCK_H

#include "bench/bench.h"

/* A clock's inputs are the bits of one number. */
enum {
    TK_IN_CLEAR = 1,
    TK_IN_VALID = 2,
    TK_IN_A = 4,
    TK_IN_B = 8,
    TK_MAX_INPUTS = 4
};

typedef struct {
    unsigned input_count;
    const char *inputs[TK_MAX_INPUTS], *output;
    /* Returns the output just before a rising edge with these inputs, and then takes that edge. */
    bool (*twin_clock)(void *twin, unsigned in);
} tk_bit_block;

void tk_bit_block_at_random(tk_bench *bench, const tk_bit_block *block, void *twin);
/* Every four clocks of input that can follow a clear. */
void tk_bit_block_in_full(tk_bench *bench, const tk_bit_block *block, void *twin);

#endif

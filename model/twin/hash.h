/* The twin of rtl/tk_hash.v. It keeps whole words, and finds each output from a closed formula. */
#ifndef TK_TWIN_HASH_H
#define TK_TWIN_HASH_H

#include <stdbool.h>
#include <stdint.h>

/* The table in rtl/tk_hash.v. Its three inputs are bits of the mode. */
typedef enum {
    TK_HASH_MULTIPLY = 0,
    TK_HASH_DRAIN = 1,
    TK_HASH_CHAIN = 2,
    TK_HASH_LOAD = 4,
    TK_HASH_READ = TK_HASH_DRAIN,
    TK_HASH_ABSORB = TK_HASH_CHAIN,
    TK_HASH_FOLD = TK_HASH_CHAIN | TK_HASH_DRAIN,
    TK_HASH_START = TK_HASH_LOAD | TK_HASH_DRAIN
} tk_hash_mode;

/* Set `width` and leave the rest 0. */
typedef struct {
    unsigned width;
    uint64_t point, digest, sum; /* as they were when the word began */
    unsigned steps;              /* into the word */
    uint64_t word, sums_shown;   /* i_bit and o_sum in those steps */
} tk_hash_twin;

typedef struct {
    bool sum, digest, point;
} tk_hash_outputs;

/* Returns the outputs just before a rising edge with these inputs, and then takes that edge. The
 * mode must be the same for all the clocks of a word. */
tk_hash_outputs tk_hash_twin_clock(tk_hash_twin *twin, tk_hash_mode mode, bool step, bool bit);

#endif

/* The twin of rtl/tk_parity.v: whether a stream has held an odd number of ones. */
#ifndef TK_TWIN_PARITY_H
#define TK_TWIN_PARITY_H

#include <stdbool.h>

typedef struct {
    unsigned ones;
} tk_parity_twin;

/* Returns o_parity just before a rising edge with these inputs, and then takes that edge. */
static inline bool tk_parity_twin_clock(tk_parity_twin *twin, bool clear, bool valid, bool bit) {
    bool odd = twin->ones % 2 == 1;
    if (clear)
        twin->ones = 0;
    if (valid && bit)
        twin->ones++;
    return odd;
}

#endif

/* The twin of rtl/tk_compare.v: whether the Hamming distance of two streams is 0. */
#ifndef TK_TWIN_COMPARE_H
#define TK_TWIN_COMPARE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t distance;
} tk_compare_twin;

/* Returns o_equal just before a rising edge with these inputs, and then takes that edge. */
static inline bool tk_compare_twin_clock(tk_compare_twin *twin, bool clear, bool valid, bool a,
                                         bool b) {
    bool equal = twin->distance == 0;
    if (clear)
        twin->distance = 0;
    else if (valid && a != b)
        twin->distance++;
    return equal;
}

#endif

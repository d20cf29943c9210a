/* The twin of rtl/tk_tally.v: a plain count, and the bits that name it. */
#ifndef TK_TWIN_TALLY_H
#define TK_TWIN_TALLY_H

#include "lib/stream_air.h"

/* The register after `count` steps since a wipe. Its highest bit is o_bit. */
static inline unsigned tk_tally_after(unsigned width, unsigned count) {
    unsigned state = 0;
    for (count %= (1U << width) - 1; count > 0; count--)
        state = tk_tally_next(width, state);
    return state;
}

#endif

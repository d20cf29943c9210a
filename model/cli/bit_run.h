/* Runs of equal raw bits since a tag's reset, counted across draws as its stuck test counts them.
 */
#ifndef TK_CLI_BIT_RUN_H
#define TK_CLI_BIT_RUN_H

#include "lib/nfc_plan.h"

typedef struct {
    unsigned last, length, longest;
} tk_bit_run;

/* tk_source counts its reset as a first bit of 0. */
#define TK_RUN_AT_RESET ((tk_bit_run){.last = 0, .length = 1})

static inline void tk_bit_run_add(tk_bit_run *run, const tk_nfc_frame *draw) {
    for (size_t at = 0; at < draw->bits; at++) {
        unsigned bit = tk_nfc_bit(draw, at);
        run->length = bit == run->last ? run->length + 1 : 1;
        run->last = bit;
        if (run->length > run->longest)
            run->longest = run->length;
    }
}

static inline bool tk_bit_run_is_stuck(const tk_bit_run *run) {
    return run->longest >= TK_NFC_STUCK_RUN;
}

#endif

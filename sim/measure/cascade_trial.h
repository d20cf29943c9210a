/* One run of Cascade on a random string, against a plain parity oracle. */
#ifndef TK_SIM_CASCADE_TRIAL_H
#define TK_SIM_CASCADE_TRIAL_H

#include "twin/rng.h"

typedef struct {
    tk_status status;
    unsigned errors, corrected, left_wrong;
    unsigned queries, most_hops;
} tk_cascade_trial;

tk_cascade_trial tk_try_cascade(tk_rng *rng, unsigned memory_bits, unsigned string_bits,
                                double error_rate);

#endif

/* Many trials on the C tag, spread over threads. */
#ifndef TK_LAB_LAB_H
#define TK_LAB_LAB_H

#include "lab/trial.h"

/* Whole numbers only, so that the order of the trials cannot change a sum. Each pairing is counted
 * as just one of agreed, aborted and broken. */
typedef struct {
    uint64_t pairings, agreed, aborted, broken;
    uint64_t breaks[TK_BREAKS], statuses[TK_STALE_PLAN + 1];
    uint64_t slots, chips, tries, round_trips, tag_clocks, trace_chips;
    /* Over the pairings in which Eve's uncertainty was measured, in whole bits: */
    uint64_t measured, uncertainty, secret_bits, least_uncertainty;
} tk_totals;

void tk_totals_add(tk_totals *totals, const tk_verdict *verdict);

/* `threads` is 0 for one on each core. `progress` may be NULL; it is told the pairings done. */
tk_totals tk_lab_run(const tk_experiment *experiment, unsigned pairings, unsigned threads,
                     void (*progress)(const tk_experiment *, uint64_t done, uint64_t all));

typedef struct {
    double low, high;
} tk_interval;

/* Wilson's 95% interval for a rate. */
tk_interval tk_rate_interval(uint64_t hits, uint64_t trials);

#endif

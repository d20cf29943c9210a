/* What an honest pairing is expected to show. Forecasts set lengths, and so the abort rate; the
 * secrecy bound never rests on one. */
#ifndef TK_FORECAST_H
#define TK_FORECAST_H

#include "lib/bound.h"

/* An undisturbed group. */
typedef struct {
    double chance[TK_OUTCOMES];
    double keep;  /* the chance that it is kept */
    double error; /* that a kept one is wrong */
} tk_rates;

/* Zeros have the error rate noise - skew, and ones noise + skew. The uplink has groups of 1. */
tk_rates tk_group_rates(unsigned slots, double noise, double skew);

/* What a string of n distilled bits will be charged: `fixed`, and per_bit n + per_root sqrt(n) more
 * bits, with a variance of n `variance`. */
typedef struct {
    tk_charge fixed;
    double per_bit, per_root, variance;
} tk_cost;

/* How well a witness serves: 1 / sqrt(n) for the length n at which it passes, when the counts are
 * `luck` standard deviations worse than the mean. Negative if no length will do. */
double tk_merit(const tk_witness *witness, const tk_rates *rates, const tk_cost *cost, double luck);

/* The length at which every witness of a plan passes, for either sign of the skew; infinite if
 * there is none. */
double tk_bits_needed(const tk_plan2 *plan, double noise, double skew, const tk_cost *cost,
                      double luck);

#endif

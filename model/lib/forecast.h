/* What an honest pairing is expected to show and to disclose. Forecasts set lengths and so the
 * abort rate; the secrecy bound never rests on one. */
#ifndef TK_FORECAST_H
#define TK_FORECAST_H

#include "lib/bound.h"

/* In standard deviations: how much bad luck a length allows for. Each of the two places that use
 * it then aborts about 0.3% of honest pairings. */
#define TK_BAD_LUCK 2.75

/* The reader looks at its counts about this often before it stops distilling. */
enum {
    TK_USUAL_LOOKS = 6
};

/* Cascade's queries for a string, `luck` standard deviations above the mean. */
double tk_forecast_queries(double string_bits, double error_rate, double luck);

/* How well a witness serves: 1 / sqrt(n) for the string length n at which it passes, when the
 * counts are `luck` standard deviations worse than the mean. Negative if no length will do. */
double tk_forecast_merit(const tk_config *config, unsigned rounds, const tk_witness *witness,
                         double luck);

/* The slots of a pairing, and through `raw_slots` those of them that are raw. */
double tk_forecast_slots(const tk_config *config, unsigned rounds, double string_bits,
                         double *raw_slots);

#endif

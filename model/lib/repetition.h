/* Clean slots made by repetition: an odd number of chips, read by majority. */
#ifndef TK_REPETITION_H
#define TK_REPETITION_H

#include "tagkey.h"

/* The chance that a `noise` from 0 to 0.5 turns the majority. */
double tk_repetition_error(double noise, unsigned repetition);

/* Bounds the chance that noise turns any clean slot of the plan's longest pairing. */
double tk_clean_log2(const tk_plan2 *plan, unsigned down_repetition, unsigned up_repetition);

/* Gives a plan the least repetitions that keep tk_clean_log2 within `allowed_log2`. It must have
 * its most_down_slots and most_up_slots. */
void tk_plan_repetitions(tk_plan2 *plan, double allowed_log2);

/* The chips that so many raw slots, reader's clean slots and tag's clean slots take. In `both` the
 * reader listens while the tag does too. */
static inline double tk_chips(const tk_plan2 *plan, double raw, double down, double up,
                              double both) {
    unsigned longer =
        plan->down_repetition > plan->up_repetition ? plan->down_repetition : plan->up_repetition;
    return raw + down * plan->down_repetition + up * plan->up_repetition + both * longer;
}

#endif

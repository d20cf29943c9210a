/* The secrecy bound. docs/security.md derives it; this is its arithmetic.
 *
 * Each group of raw slots ends in one of four outcomes that the reader can count. A witness gives
 * each outcome a score, such that no play by Eve within a group, at any tag noise in a range, makes
 * the group's factor (tk_group_factor) exceed 1. Then, for a channel in that range,
 *
 *     distance <= 1.5 * 2^(t (leaked + key bits) - total score). */
#ifndef TK_BOUND_H
#define TK_BOUND_H

#include "lib/air.h"
#include "tagkey.h"

/* A dropped group counts by the bit sent, a kept one by the bit that the tag stored. */
enum {
    TK_DROPPED_0,
    TK_DROPPED_1,
    TK_KEPT_0,
    TK_KEPT_1,
    TK_OUTCOMES
};

enum {
    TK_MAX_GROUP = 1 << TK_MAX_ROUNDS
};

typedef struct tk_witness tk_witness;

/* One group, at every tag noise in a range. The chance that r slots all arrive right, or all
 * wrong, is a polynomial in the noise; row j holds its j-th Bernstein coefficient on the range. */
typedef struct {
    unsigned slots;
    bool passive;
    double heard[TK_MAX_GROUP + 1]; /* chance of a 0 sent and one given view with j ones */
    double right[TK_MAX_GROUP + 1][TK_MAX_GROUP + 1];
    double wrong[TK_MAX_GROUP + 1][TK_MAX_GROUP + 1];
} tk_group;

void tk_group_init(tk_group *group, const tk_config *config, unsigned rounds, double least_noise,
                   double most_noise);

/* An upper bound on the factor, over all of Eve's strategies and the group's range of noise. */
double tk_group_factor(const tk_group *group, const tk_witness *witness);

/* The chance that an undisturbed group is kept, and that a kept one is wrong. */
double tk_keep_rate(double noise, unsigned rounds);
double tk_error_rate(double noise, unsigned rounds);

typedef struct {
    double distance_log2, secret_bits;
} tk_secrecy;

/* The worst of the plan's witnesses, so that it holds whatever the tag's true noise is. */
tk_secrecy tk_bound(const tk_plan *plan, const double outcomes[TK_OUTCOMES], double leaked_bits);

/* The total score that a key needs, beyond t (leaked + key bits). */
double tk_score_needed(void);

#endif

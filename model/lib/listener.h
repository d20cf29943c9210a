/* Eve's receiver, as what one raw slot does to her odds on the bit that was sent.
 *
 * Her log-odds move along a ladder of equal steps. Whatever does not fit the ladder is rounded in
 * her favour: the real receiver is always a degraded form of this one. */
#ifndef TK_LISTENER_H
#define TK_LISTENER_H

#include "tagkey.h"

enum {
    TK_MAX_RUNG = 16,
    TK_RUNGS = 2 * TK_MAX_RUNG + 1
};

typedef struct {
    int reach; /* the most rungs that one slot moves her */
    /* If 1 was sent: the chance of moving k rungs towards 1, at [TK_MAX_RUNG + k], and of seeing
     * the bit outright. The same holds for 0, mirrored. */
    double move[TK_RUNGS], certain;
    double belief[TK_RUNGS]; /* her chance that it is 1, on rung [TK_MAX_RUNG + k] */
} tk_ladder;

/* The ladder is made to suit a bit that she hears `slots` times. */
void tk_ladder_init(tk_ladder *ladder, tk_listener listener, double eve_noise, unsigned slots);

/* How many standard deviations of Gaussian noise lie between a level and the threshold, if hard
 * decisions are wrong with chance `noise`, above 0. Rounded up. */
double tk_gaussian_margin(double noise);

#endif

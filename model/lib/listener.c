#include "lib/listener.h"

#include <math.h>

static double upper_tail(double z) {
    return erfc(z / sqrt(2)) / 2;
}

double tk_gaussian_margin(double noise) {
    double low = 0, high = 40;
    for (unsigned i = 0; i < 60; i++) {
        double middle = (low + high) / 2;
        *(upper_tail(middle) > noise ? &low : &high) = middle;
    }
    return high;
}

/* One slot's log-odds are Gaussian, with mean 2 m^2 and deviation 2 m for a margin m. The values
 * between two rungs are shared out to those two, in the one way that keeps both hypotheses' mass.
 * Merging the shares would give the real receiver back. Returns the step. */
static double quantise_soft(tk_ladder *ladder, double margin, unsigned slots) {
    double mean = 2 * margin * margin, deviation = 2 * margin;
    double step = fmin(9, slots * mean + 3.5 * sqrt(slots) * deviation) / TK_MAX_RUNG;
    ladder->reach = (int)fmin(TK_MAX_RUNG, ceil((mean + 3.5 * deviation) / step));
    for (int k = 0; k < ladder->reach; k++) {
        double low = k * step, high = low + step;
        double right = upper_tail((low - mean) / deviation) - upper_tail((high - mean) / deviation);
        double wrong = upper_tail((low + mean) / deviation) - upper_tail((high + mean) / deviation);
        double to_high = fmin(wrong, fmax(0, (right - wrong * exp(low)) / (exp(high) - exp(low))));
        ladder->move[TK_MAX_RUNG - k] += wrong - to_high;
        ladder->move[TK_MAX_RUNG + k] += (wrong - to_high) * exp(low);
        ladder->move[TK_MAX_RUNG - k - 1] += to_high;
        ladder->move[TK_MAX_RUNG + k + 1] += to_high * exp(high);
    }
    return step;
}

void tk_ladder_init(tk_ladder *ladder, tk_listener listener, double eve_noise, unsigned slots) {
    *ladder = (tk_ladder){0};
    double step = 0, *stay = &ladder->move[TK_MAX_RUNG];
    /* Every receiver is a degraded form of one that sees the slot, or with chance 2 q nothing. That
     * is also near enough for one that is almost perfect or almost deaf. */
    if (listener == TK_EVE_ANY || eve_noise < 1e-6 || eve_noise > 0.4999) {
        *stay = 2 * eve_noise;
    } else if (listener == TK_EVE_SOFT) {
        step = quantise_soft(ladder, tk_gaussian_margin(eve_noise), slots);
    } else {
        step = log((1 - eve_noise) / eve_noise);
        ladder->reach = 1;
        stay[-1] = eve_noise;
        stay[1] = 1 - eve_noise;
    }
    double left = 1;
    for (int k = -TK_MAX_RUNG; k <= TK_MAX_RUNG; k++) {
        left -= stay[k];
        ladder->belief[TK_MAX_RUNG + k] = 1 / (1 + exp(-k * step));
    }
    ladder->certain = fmax(0, left);
}

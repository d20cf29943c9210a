#include "lib/forecast.h"

#include <math.h>

/* The chance that something holds in every slot of a group. */
static double throughout(double chance, unsigned slots) {
    double all = 1;
    while (slots-- > 0)
        all *= chance;
    return all;
}

tk_rates tk_group_rates(unsigned slots, double noise, double skew) {
    tk_rates rates = {0};
    for (unsigned bit = 0; bit < 2; bit++) {
        double flip = fmax(0, bit ? noise + skew : noise - skew);
        double right = throughout(1 - flip, slots) / 2, wrong = throughout(flip, slots) / 2;
        rates.chance[TK_DROPPED_0 + bit] = fmax(0, 0.5 - right - wrong);
        rates.chance[TK_KEPT_0 + bit] += right;
        rates.chance[TK_KEPT_1 - bit] += wrong;
        rates.keep += right + wrong;
        rates.error += wrong;
    }
    rates.keep = slots > 1 ? rates.keep : 1;
    rates.error /= rates.keep;
    return rates;
}

double tk_merit(const tk_witness *witness, const tk_rates *rates, const tk_cost *cost,
                double luck) {
    /* The score that comes with one distilled bit: its own, and that of the drops before it. */
    double mean = 0, variance = witness->t * witness->t * cost->variance;
    for (unsigned i = 0; i < TK_OUTCOMES; i++)
        mean += rates->chance[i] / rates->keep * witness->score[i];
    for (unsigned i = 0; i < TK_OUTCOMES; i++) {
        double off = witness->score[i] - (i >= TK_KEPT_0 ? mean : 0);
        variance += rates->chance[i] / rates->keep * off * off;
    }

    /* The witness passes when a n - b sqrt(n) - c >= 0. */
    double a = mean - witness->t * cost->per_bit;
    double b = luck * sqrt(variance) + witness->t * cost->per_root;
    double c = tk_score_needed(witness, cost->fixed);
    return a > 0 ? 2 * a / (b + sqrt(b * b + 4 * a * c)) : a / witness->t;
}

double tk_bits_needed(const tk_plan2 *plan, double noise, double skew, const tk_cost *cost,
                      double luck) {
    double merit = INFINITY;
    for (int sign = skew > 0 ? -1 : 1; sign <= 1; sign += 2) {
        tk_rates rates = tk_group_rates(plan->group, noise, sign * skew);
        for (unsigned i = 0; i < plan->internal.witness_count; i++)
            merit = fmin(merit, tk_merit(&plan->internal.witnesses[i], &rates, cost, luck));
    }
    return merit > 0 ? 1 / (merit * merit) : INFINITY;
}

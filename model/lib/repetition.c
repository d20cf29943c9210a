#include "lib/repetition.h"

#include <math.h>

enum {
    TOO_MANY = 500000 /* wrong chips to survive */
};

/* The binomial tail, summed from its largest term, which is the narrowest wrong majority. */
double tk_repetition_error(double noise, unsigned repetition) {
    double term = noise, sum = 0;
    for (unsigned n = 1; n < repetition; n += 2)
        term *= noise * (1 - noise) * 4 * (n + 2) / (n + 3);
    for (unsigned wrong = repetition / 2 + 1; wrong <= repetition && term > 0; wrong++) {
        sum += term;
        term *= (repetition - wrong) / (wrong + 1.0) * noise / (1 - noise);
    }
    return sum;
}

double tk_clean_log2(const tk_plan2 *plan, unsigned down_repetition, unsigned up_repetition) {
    const tk_config2 *config = &plan->config;
    if (down_repetition == 0 || up_repetition == 0)
        return 0;
    double chance =
        plan->internal.most_down_slots * tk_repetition_error(config->down_noise, down_repetition) +
        plan->internal.most_up_slots * tk_repetition_error(config->up_noise, up_repetition);
    return chance > 0 ? fmin(0, log2(chance)) : -INFINITY;
}

static unsigned least_repetition(double noise, double allowed_error) {
    unsigned low = 0, high = TOO_MANY;
    while (low < high) {
        /* Small numbers are the usual answer, and far quicker to try. */
        unsigned tolerance = (low + high) / 2 < 2 * low ? (low + high) / 2 : 2 * low;
        if (tk_repetition_error(noise, 2 * tolerance + 1) <= allowed_error)
            high = tolerance;
        else
            low = tolerance + 1;
    }
    return low < TOO_MANY ? 2 * low + 1 : 0;
}

/* Every slot gets the same allowance, so that equal noises get equal repetitions. */
void tk_plan_repetitions(tk_plan2 *plan, double allowed_log2) {
    const tk_config2 *config = &plan->config;
    double slots = (config->down_noise > 0 ? plan->internal.most_down_slots : 0) +
                   (config->up_noise > 0 ? plan->internal.most_up_slots : 0);
    double allowed_error = exp2(allowed_log2) / fmax(1, slots);
    plan->down_repetition = least_repetition(config->down_noise, allowed_error);
    plan->up_repetition = least_repetition(config->up_noise, allowed_error);
    plan->clean_log2 = tk_clean_log2(plan, plan->down_repetition, plan->up_repetition);
}

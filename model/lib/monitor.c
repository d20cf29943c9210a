#include "lib/monitor.h"

#include "lib/forecast.h"

#include <math.h>

/* A log-likelihood ratio that chance reaches in about one test in 300,000. */
#define EVIDENCE 10.8

static double term(double seen, double expected) {
    return seen > 0 ? seen * log(seen / fmax(expected, 1e-9)) : 0;
}

/* How much better their own share explains the counts than `share` does. */
static double evidence_against(double share, double hits, double misses) {
    return term(hits, (hits + misses) * share) + term(misses, (hits + misses) * (1 - share));
}

double tk_nearest_share(double declared, double hits, double trials) {
    if (evidence_against(declared, hits, trials - hits) <= EVIDENCE)
        return declared;
    double far = declared, near = hits / trials;
    for (unsigned i = 0; i < 12; i++) {
        double middle = (far + near) / 2;
        *(evidence_against(middle, hits, trials - hits) > EVIDENCE ? &far : &near) = middle;
    }
    return near;
}

static double noise_for(double keep_rate, unsigned slots) {
    double low = 0, high = 0.5;
    for (unsigned i = 0; i < 16; i++) {
        double middle = (low + high) / 2;
        *(tk_group_rates(slots, middle, 0).keep > keep_rate ? &low : &high) = middle;
    }
    return low;
}

/* `allowed` is how far the drop rates of zeros and ones may lie from their mean, `rate`. */
static double asymmetry(const double outcomes[TK_OUTCOMES], const tk_report *report, double rate,
                        double allowed, bool blind) {
    double zeros = outcomes[TK_DROPPED_0], ones = outcomes[TK_DROPPED_1];
    double seen = blind ? rate * (ones - zeros) / (ones + zeros)
                        : (report->drop_rate[1] - report->drop_rate[0]) / 2;
    double gap = fmin(allowed, fmax(-allowed, seen));
    if (blind)
        return evidence_against((1 + gap / rate) / 2, ones, zeros);
    return evidence_against(rate - gap, zeros, outcomes[TK_KEPT_0]) +
           evidence_against(rate + gap, ones, outcomes[TK_KEPT_1]);
}

tk_finding tk_monitor(const tk_plan2 *plan, const double outcomes[TK_OUTCOMES], bool blind,
                      tk_report *report) {
    const tk_config2 *config = &plan->config;
    double dropped = outcomes[TK_DROPPED_0] + outcomes[TK_DROPPED_1];
    double kept = outcomes[TK_KEPT_0] + outcomes[TK_KEPT_1], groups = dropped + kept;
    for (unsigned bit = 0; bit < 2; bit++)
        report->drop_rate[bit] = outcomes[TK_DROPPED_0 + bit] /
                                 fmax(1, outcomes[TK_DROPPED_0 + bit] + outcomes[TK_KEPT_0 + bit]);
    /* Groups of one slot are never dropped, and so measure nothing. */
    report->measured_noise =
        plan->group > 1 ? noise_for(kept / groups, plan->group) : config->noise;

    /* A skew shows the more, the quieter the channel is. */
    tk_rates skewed = tk_group_rates(plan->group, 0.9 * report->measured_noise, config->skew);
    double allowed = skewed.chance[TK_DROPPED_1] - skewed.chance[TK_DROPPED_0];
    double declared = tk_group_rates(plan->group, config->noise, 0).keep;
    double nearest = tk_nearest_share(declared, kept, groups);
    return (tk_finding){
        .lopsided =
            dropped > 0 && asymmetry(outcomes, report, dropped / groups, allowed, blind) > EVIDENCE,
        .nearest_noise = nearest == declared ? config->noise : noise_for(nearest, plan->group)};
}

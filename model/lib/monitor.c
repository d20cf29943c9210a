#include "lib/monitor.h"

#include <math.h>

/* A log-likelihood ratio that chance reaches in about one test in 300,000. */
#define EVIDENCE 10.8

static double term(double seen, double expected) {
    return seen > 0 ? seen * log(seen / fmax(expected, 1e-9)) : 0;
}

/* How much better their own rate explains the counts than the drop rate `rate` does. */
static double evidence_against(double rate, double dropped, double kept) {
    return term(dropped, (dropped + kept) * rate) + term(kept, (dropped + kept) * (1 - rate));
}

static double noise_for(double drop_rate, unsigned rounds) {
    double low = 0, high = 0.5;
    for (unsigned i = 0; i < 20; i++) {
        double middle = (low + high) / 2;
        *(1 - tk_keep_rate(middle, rounds) < drop_rate ? &low : &high) = middle;
    }
    return low;
}

tk_status tk_monitor(const tk_plan *plan, const double outcomes[TK_OUTCOMES], tk_report *report) {
    double dropped = outcomes[TK_DROPPED_0] + outcomes[TK_DROPPED_1];
    double kept = outcomes[TK_KEPT_0] + outcomes[TK_KEPT_1];
    double rate = dropped / (dropped + kept), asymmetry = 0;
    for (unsigned bit = 0; bit < 2; bit++) {
        double dropped_as = outcomes[TK_DROPPED_0 + bit], kept_as = outcomes[TK_KEPT_0 + bit];
        report->drop_rate[bit] = dropped_as / fmax(1, dropped_as + kept_as);
        asymmetry += evidence_against(rate, dropped_as, kept_as);
    }
    report->measured_noise = noise_for(rate, plan->rounds);

    if (asymmetry > EVIDENCE)
        return TK_INJECTION;
    double declared = 1 - tk_keep_rate(plan->config.noise, plan->rounds);
    return evidence_against(declared, dropped, kept) > EVIDENCE ? TK_WRONG_NOISE : TK_OK;
}

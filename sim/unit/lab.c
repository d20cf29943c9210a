/* The lab's instruments against figures that can be worked out by hand. */
#include "unit/unit.h"

#include "lab/lab.h"

#include <math.h>
#include <stdlib.h>

enum {
    TRIALS = 100
};

static void run_trials(tk_config2 config, const char *attack, double strength, tk_rng *rng,
                       tk_verdict verdicts[TRIALS]) {
    tk_plan2 plan = tk_plan2_for(config);
    tk_experiment experiment = tk_experiment_for(&plan, tk_find_attack(attack), tk_rng_next(rng));
    experiment.strength = strength;
    tk_arena *arena = tk_arena_new(&plan);
    tk_twin twin;
    tk_device tag = tk_twin_device(&twin, &config);
    for (unsigned i = 0; i < TRIALS; i++)
        verdicts[i] = tk_trial(&experiment, i, tag, arena);
    free(arena);
}

/* With both noises 0.1 and every heard 1 forced, a sent 0 arrives wrong with chance 0.19 and a sent
 * 1 with 0.01. Pairs then differ in 0.308 and 0.020 of cases: near the honest 0.18 on average. */
static void injection_shows_as_asymmetry(tk_rng *rng) {
    tk_verdict verdicts[TRIALS];
    tk_config2 config = tk_config2_for(TK_BUFFERED);
    config.noise = config.eve_noise = 0.1;
    config.memory_bits = 8192;
    config.passive = true;
    run_trials(config, "inject-guided", 1, rng, verdicts);
    double dropped[2] = {0, 0};
    for (unsigned i = 0; i < TRIALS; i++) {
        EXPECT(verdicts[i].status == TK_INJECTION && verdicts[i].report.common.rounds == 1);
        for (unsigned bit = 0; bit < 2; bit++)
            dropped[bit] += verdicts[i].report.common.drop_rate[bit] / TRIALS;
    }
    EXPECT(fabs(dropped[0] - 0.308) < 0.015 && fabs(dropped[1] - 0.020) < 0.005);
}

/* The Shannon entropy of the tag's bit, given four views and that it was kept, is 0.327. */
static void listener_is_bayesian(tk_rng *rng) {
    tk_verdict verdicts[TRIALS];
    run_trials(tk_config2_for(TK_BUFFERED), "listen", 0, rng, verdicts);
    double surprise = 0, bits = 0;
    for (const tk_verdict *v = verdicts; v < verdicts + TRIALS; v++) {
        if (v->status != TK_OK)
            continue;
        EXPECT(v->uncertainty > v->report.common.secret_bits && v->report.common.secret_bits >= 64);
        surprise += v->uncertainty + v->report.common.leaked_bits;
        bits += v->report.common.distilled_bits;
    }
    EXPECT(fabs(surprise / bits - 0.327) < 0.008);
}

static void intervals_are_wilson(tk_rng *rng) {
    (void)rng;
    tk_interval none = tk_rate_interval(0, 100), fifth = tk_rate_interval(20, 100);
    EXPECT(none.low == 0 && fabs(none.high - 0.0370) < 1e-4);
    EXPECT(fabs(fifth.low - 0.1334) < 1e-4 && fabs(fifth.high - 0.2888) < 1e-4);
}

const tk_test tk_lab_tests[] = {
    {"guided injection shows as the predicted 00/11 asymmetry", injection_shows_as_asymmetry},
    {"the listener's uncertainty is the entropy, and above the bound", listener_is_bayesian},
    {"confidence intervals are Wilson's", intervals_are_wilson},
    {NULL, NULL},
};

#include "unit/unit.h"

#include "lib/repetition.h"

#include <math.h>
#include <string.h>

static void default_memory_is_least(tk_rng *rng) {
    (void)rng;
    tk_config config = tk_default_config();
    tk_plan plan = tk_plan_for(config);
    EXPECT(plan.memory_needed == config.memory_bits);
    EXPECT(plan.workspace_bytes <= TK_DEFAULT_WORKSPACE_BYTES);

    config.memory_bits /= 2;
    EXPECT(tk_make_plan(&plan, &config) == TK_MEMORY_TOO_SMALL);
    EXPECT(plan.memory_needed == 2 * config.memory_bits && plan.workspace_bytes == 0);
}

static void hopeless_noise_is_refused(tk_rng *rng) {
    (void)rng;
    const double noises[][2] = {{0.1, 0.01}, {0.2, 0}, {0, 0}, {0.49, 0.2}, {0.4, 0.32}};
    for (unsigned i = 0; i < 10; i++) {
        tk_plan plan;
        tk_config config = {noises[i / 2][0], noises[i / 2][1], 64, TK_MAX_MEMORY_BITS, 32, i % 2};
        EXPECT(tk_make_plan(&plan, &config) == TK_NO_KEY_FITS);
    }
}

static void bad_configurations_are_refused(tk_rng *rng) {
    (void)rng;
    const tk_config bad[] = {
        {NAN, 0.2, 64, 4096, 32, false},  {0.5, 0.2, 64, 4096, 32, false},
        {-0.1, 0.2, 64, 4096, 32, false}, {0.2, NAN, 64, 4096, 32, false},
        {0.2, 0.6, 64, 4096, 32, false},  {0.2, 0.2, 96, 4096, 32, false},
        {0.2, 0.2, 256, 4096, 32, false}, {0.2, 0.2, 64, 5000, 32, false},
        {0.2, 0.2, 64, 32768, 32, false}, {0.2, 0.2, 64, 4096, 0, false},
    };
    tk_plan plan = tk_plan_for(tk_default_config());
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
        EXPECT(tk_make_plan(&plan, &bad[i]) == TK_BAD_ARGUMENT);
    EXPECT(plan.workspace_bytes == 0);
    EXPECT(tk_make_plan(&plan, NULL) == TK_BAD_ARGUMENT);
    EXPECT(tk_make_plan(NULL, bad) == TK_BAD_ARGUMENT);
}

static void bad_settings_are_refused(tk_rng *rng) {
    (void)rng;
    tk_config2 bad[12];
    for (unsigned i = 0; i < 12; i++)
        bad[i] = tk_config2_for(i < 10 ? TK_STREAM : TK_UPLINK);
    bad[0].size--;
    bad[1].form = (tk_form)3;
    bad[2].listener = (tk_listener)3;
    bad[3].skew = 0.21;
    bad[4].skew = NAN;
    bad[5].group = 0;
    bad[6].group = 9;
    bad[7].confirm_bits = 24;
    bad[8].down_noise = NAN;
    bad[9].up_noise = 0.5;
    bad[10].bias = -0.1;
    bad[11].confirm_bits = 0;
    tk_plan2 plan;
    for (unsigned i = 0; i < 12; i++)
        EXPECT(tk_make_plan2(&plan, sizeof plan, &bad[i]) == TK_BAD_ARGUMENT);
    EXPECT(tk_default_config2(bad, sizeof *bad - 1, TK_STREAM) == TK_BAD_ARGUMENT);
    EXPECT(tk_default_config2(bad, sizeof *bad, TK_STREAM) == TK_OK);
    EXPECT(tk_make_plan2(&plan, sizeof plan - 1, bad) == TK_BAD_ARGUMENT);
}

static void names_the_best_group(tk_rng *rng) {
    (void)rng;
    tk_config2 config = tk_config2_for(TK_STREAM);
    config.noise = 0.05;
    tk_plan2 plan = tk_plan2_for(config);
    EXPECT(plan.group == 4 && plan.best_group == 2);
    config.group = 2;
    EXPECT(tk_plan2_for(config).expected_slots < plan.expected_slots);
    config.noise = 0.2;
    EXPECT(tk_make_plan2(&plan, sizeof plan, &config) == TK_NO_KEY_FITS && plan.best_group == 4);
}

static void repetitions_are_the_least(tk_rng *rng) {
    (void)rng;
    EXPECT(fabs(tk_repetition_error(0.2, 5) - 0.05792) < 1e-12 && tk_repetition_error(0, 1) == 0);
    for (unsigned turn = 0; turn < 4; turn++) {
        tk_config2 config = tk_config2_for(turn < 2 ? TK_BUFFERED : TK_UPLINK);
        config.passive = true;
        config.hash_bits = turn == 1 ? 64 : 32;
        config.down_noise = turn == 3 ? 0 : -1;
        tk_plan2 plan = tk_plan2_for(config);
        double allowed = turn < 2 ? plan.forgery_log2 : -23;
        unsigned down = plan.down_repetition, up = plan.up_repetition;
        EXPECT(down == (turn == 3 ? 1 : up) && plan.clean_log2 <= allowed);
        EXPECT(tk_clean_log2(&plan, turn == 3 ? 1 : down - 2, up - 2) > allowed);
    }
}

static void statuses_have_texts(tk_rng *rng) {
    (void)rng;
    for (unsigned a = 0; a <= TK_STALE_PLAN + 1; a++)
        for (unsigned b = 0; b < a; b++)
            EXPECT(strcmp(tk_status_text((tk_status)a), tk_status_text((tk_status)b)) != 0);
}

const tk_test tk_plan_tests[] = {
    {"the default memory is the least that serves the defaults", default_memory_is_least},
    {"noise at which no key fits is refused", hopeless_noise_is_refused},
    {"a bad configuration is refused, and leaves no plan", bad_configurations_are_refused},
    {"so is a bad setting of the streaming tag, or a wrong size", bad_settings_are_refused},
    {"the plan names the group that it would like", names_the_best_group},
    {"repetitions are the least that keep wrong clean slots within the other bounds",
     repetitions_are_the_least},
    {"each status has a text of its own", statuses_have_texts},
    {NULL, NULL},
};

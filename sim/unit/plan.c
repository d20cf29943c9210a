#include "unit/unit.h"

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

static void statuses_have_texts(tk_rng *rng) {
    (void)rng;
    for (unsigned a = 0; a <= TK_TAG_ALARM + 1; a++)
        for (unsigned b = 0; b < a; b++)
            EXPECT(strcmp(tk_status_text((tk_status)a), tk_status_text((tk_status)b)) != 0);
}

const tk_test tk_plan_tests[] = {
    {"the default memory is the least that serves the defaults", default_memory_is_least},
    {"noise at which no key fits is refused", hopeless_noise_is_refused},
    {"a bad configuration is refused, and leaves no plan", bad_configurations_are_refused},
    {"each status has a text of its own", statuses_have_texts},
    {NULL, NULL},
};

/* Usage: unit [SEED] */
#include "unit/unit.h"

#include "bench/number.h"

#include <stdlib.h>

static unsigned failures;

void tk_expect(bool holds, const char *condition, const char *file, int line) {
    if (!holds && failures++ < 20)
        printf("# %s:%d: %s\n", file, line, condition);
}

static void require_plan(tk_status status) {
    if (status != TK_OK) {
        printf("not ok - a test's plan: %s\n", tk_status_text(status));
        exit(EXIT_FAILURE);
    }
}

tk_plan tk_plan_for(tk_config config) {
    tk_plan plan;
    require_plan(tk_make_plan(&plan, &config));
    return plan;
}

tk_plan2 tk_plan2_for(tk_config2 config) {
    tk_plan2 plan;
    require_plan(tk_make_plan2(&plan, sizeof plan, &config));
    return plan;
}

tk_config2 tk_config2_for(tk_form form) {
    tk_config2 config;
    require_plan(tk_default_config2(&config, sizeof config, form));
    return config;
}

int main(int argc, char **argv) {
    static const tk_test *const tables[] = {tk_bound_tests,
                                            tk_plan_tests,
                                            tk_pair_tests,
                                            tk_cascade_tests,
                                            tk_buffered_reader_tests,
                                            tk_stream_bound_tests,
                                            tk_stream_close_tests,
                                            tk_stream_reader_tests,
                                            tk_lab_tests,
                                            tk_protocol_tests,
                                            NULL};
    uint64_t seed = 1;
    if (argc > 1 && !tk_parse_number(argv[1], &seed))
        return 2;
    printf("# seed %" PRIu64 "\n", seed);
    for (const tk_test *const *table = tables; *table != NULL; table++) {
        for (const tk_test *test = *table; test->name != NULL; test++) {
            unsigned before = failures;
            tk_rng rng = tk_rng_split(seed, 0);
            test->run(&rng);
            printf("%sok - %s\n", failures > before ? "not " : "", test->name);
        }
    }
    return failures > 0;
}

#include "bench/bench.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PERIOD_NS = 10
};

const tk_scenario *tk_scenarios_for(const tk_model *model) {
    static const struct {
        const char *top;
        const tk_scenario *scenarios;
    } benches[] = {{"tk_parity", tk_parity_scenarios},
                   {"tk_compare", tk_compare_scenarios},
                   {"tk_accumulator", tk_accumulator_scenarios},
                   {"tk_tally", tk_tally_scenarios},
                   {"tk_stream", tk_stream_scenarios},
                   {"tk_berger", tk_berger_scenarios},
                   {"tk_hash", tk_hash_scenarios},
                   {"tk_tag", tk_tag_scenarios}};
    for (size_t i = 0; i < sizeof benches / sizeof *benches; i++)
        if (strcmp(benches[i].top, model->top) == 0)
            return benches[i].scenarios;
    fprintf(stderr, "there is no bench for %s\n", model->top);
    exit(EXIT_FAILURE);
}

tk_bench tk_bench_open(const tk_model *model, uint64_t seed, unsigned scenario, unsigned run) {
    tk_bench bench = {.model = model,
                      .scenario = &tk_scenarios_for(model)[scenario],
                      .rng = tk_rng_split(seed, (uint64_t)scenario << 32 | run),
                      .dump_from = UINT64_MAX};
    bench.sim = tk_sim_open(model, tk_rng_next(&bench.rng) | 1);
    bench.clk = tk_sim_pin(bench.sim, "i_clk");
    tk_pin_set(bench.clk, 1);
    return bench;
}

static void settle(tk_bench *bench, unsigned clock, unsigned ns) {
    if (bench->failed)
        return;
    tk_pin_set(bench->clk, clock);
    tk_sim_eval(bench->sim);
    if (bench->cycle >= bench->dump_from)
        tk_sim_dump(bench->sim, bench->cycle * PERIOD_NS + ns);
}

void tk_bench_fall(tk_bench *bench) {
    settle(bench, 1, 1);
    settle(bench, 0, PERIOD_NS / 2);
}

void tk_bench_rise(tk_bench *bench) {
    bench->cycle += !bench->failed;
    settle(bench, 1, 0);
}

void tk_bench_fail(tk_bench *bench, const char *format, ...) {
    if (bench->failed)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(bench->failure, sizeof bench->failure, format, arguments);
    va_end(arguments);
    bench->failed = true;
}

uint64_t tk_bench_word(tk_bench *bench, unsigned bits) {
    uint64_t word = tk_rng_next(&bench->rng);
    if (tk_bench_one_in(bench, 2)) {
        for (unsigned thinnings = tk_rng_below(&bench->rng, 7); thinnings > 0; thinnings--)
            word &= tk_rng_next(&bench->rng);
        word = tk_bench_one_in(bench, 2) ? word : ~word;
    }
    return word >> (64 - bits);
}

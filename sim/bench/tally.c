/* rtl/tk_tally.v against its twin. */
#include "twin/tally.h"
#include "bench/bench.h"

typedef struct {
    tk_bench *bench;
    tk_pin step, wipe, bit;
    unsigned width, count;
    bool counting; /* o_bit means nothing until a wipe is complete */
} tally;

static void tick(tally *t, bool step, bool wipe) {
    tk_pin_set(t->step, step);
    tk_pin_set(t->wipe, wipe);
    tk_bench_fall(t->bench);
    if (t->counting)
        tk_bench_expect(t->bench, t->bit, tk_tally_after(t->width, t->count) >> (t->width - 1));
    tk_bench_rise(t->bench);
}

static void take_steps(tally *t, unsigned steps, bool wipe) {
    for (unsigned i = 1; i <= steps; i++) {
        while (tk_bench_one_in(t->bench, 4))
            tick(t, false, tk_rng_bit(&t->bench->rng));
        tick(t, true, wipe);
        t->count = wipe ? 0 : t->count + 1;
        t->counting = !wipe || i >= t->width;
    }
}

/* Half the wipes are as short as they may be, and half the counts wrap. */
static void random_counts(tk_bench *bench) {
    tally t = {.bench = bench,
               .step = tk_sim_pin(bench->sim, "i_step"),
               .wipe = tk_sim_pin(bench->sim, "i_wipe"),
               .bit = tk_sim_pin(bench->sim, "o_bit"),
               .width = tk_model_parameter(bench->model, "WIDTH", 7) == 7 ? 7 : 8};
    for (unsigned i = 0; i < 8; i++) {
        take_steps(&t, t.width + i % 2 * tk_rng_below(&bench->rng, 12), true);
        take_steps(&t, tk_rng_below(&bench->rng, 2U << t.width), false);
    }
}

const tk_scenario tk_tally_scenarios[] = {{"random counts", 8, random_counts, NULL}, {0}};

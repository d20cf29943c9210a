/* rtl/tk_accumulator.v against its twin. */
#include "twin/accumulator.h"
#include "bench/bench.h"

typedef struct {
    tk_bench *bench;
    tk_pin step, wipe, bit, window, sum;
    tk_accumulator twin;
    bool known; /* o_sum means nothing until a wipe is complete */
} accumulator;

static void tick(accumulator *a, bool step, bool wipe, bool bit, unsigned window) {
    tk_pin_set(a->step, step);
    tk_pin_set(a->wipe, wipe);
    tk_pin_set(a->bit, bit);
    tk_pin_set(a->window, window);
    tk_bench_fall(a->bench);
    for (unsigned power = 0; a->known && power < a->sum.bits; power++)
        tk_bench_expect_bit(a->bench, a->sum, power, tk_accumulator_bit(&a->twin, power));
    tk_bench_rise(a->bench);
}

static unsigned any_word(accumulator *a) {
    return (unsigned)tk_bench_word(a->bench, TK_WINDOW_BITS);
}

static void take_step(accumulator *a, bool wipe, bool bit, unsigned window) {
    tk_rng *rng = &a->bench->rng;
    while (tk_bench_one_in(a->bench, 4))
        tick(a, false, tk_rng_bit(rng), tk_rng_bit(rng), any_word(a));
    tick(a, true, wipe, bit, window);
}

static void wipe(accumulator *a) {
    for (unsigned i = 0; i < TK_WINDOW_BITS; i++) {
        take_step(a, true, false, any_word(a));
        a->known = false;
    }
    a->twin = (tk_accumulator){.key_bits = a->sum.bits - TK_CONFIRM_BITS};
    a->known = true;
}

static void multiply(accumulator *a, unsigned seed, unsigned window) {
    for (unsigned i = TK_WINDOW_BITS; i-- > 0;) {
        take_step(a, false, seed >> i & 1, window);
        tk_accumulator_add(&a->twin, 1, seed >> i & 1, window);
    }
}

static void random_products(tk_bench *bench) {
    accumulator a = {.bench = bench,
                     .step = tk_sim_pin(bench->sim, "i_step"),
                     .wipe = tk_sim_pin(bench->sim, "i_wipe"),
                     .bit = tk_sim_pin(bench->sim, "i_bit"),
                     .window = tk_sim_pin(bench->sim, "i_window"),
                     .sum = tk_sim_pin(bench->sim, "o_sum")};
    for (unsigned i = 0; i < 120; i++) {
        if (i % 40 == 0)
            wipe(&a);
        unsigned seed = any_word(&a);
        multiply(&a, seed, any_word(&a));
    }
}

const tk_scenario tk_accumulator_scenarios[] = {{"random products", 8, random_products, NULL}, {0}};

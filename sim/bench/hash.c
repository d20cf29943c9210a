/* rtl/tk_hash.v against its twin. */
#include "twin/hash.h"
#include "bench/bench.h"

typedef struct {
    tk_bench *bench;
    tk_pin step, load, chain, drain, bit, sum, digest, point;
    tk_hash_twin twin;
    bool started, stalls;
} hash;

/* `shown` is the mode on the pins. It may differ from the word's own in a gap. */
static void tick(hash *h, tk_hash_mode mode, unsigned shown, bool step, bool bit) {
    tk_pin_set(h->step, step);
    tk_pin_set(h->load, (shown & TK_HASH_LOAD) != 0);
    tk_pin_set(h->chain, (shown & TK_HASH_CHAIN) != 0);
    tk_pin_set(h->drain, (shown & TK_HASH_DRAIN) != 0);
    tk_pin_set(h->bit, bit);
    tk_hash_outputs twin = tk_hash_twin_clock(&h->twin, mode, step, bit);
    tk_bench_fall(h->bench);
    if (h->started) {
        tk_bench_expect(h->bench, h->sum, twin.sum);
        tk_bench_expect(h->bench, h->digest, twin.digest);
        if (shown == mode)
            tk_bench_expect(h->bench, h->point, twin.point);
    }
    tk_bench_rise(h->bench);
}

static void feed(hash *h, tk_hash_mode mode, uint64_t word) {
    tk_rng *rng = &h->bench->rng;
    for (unsigned i = h->twin.width; i-- > 0;) {
        while (h->stalls && tk_bench_one_in(h->bench, 4))
            tick(h, mode, mode ^ tk_rng_below(rng, TK_HASH_LOAD), false, tk_rng_bit(rng));
        tick(h, mode, mode, true, word >> i & 1);
    }
}

static unsigned width_of(const tk_model *model) {
    return tk_model_parameter(model, "WIDTH", 32);
}

static hash power_up(tk_bench *bench, bool stalls) {
    tk_sim *sim = bench->sim;
    hash h = {.bench = bench,
              .step = tk_sim_pin(sim, "i_step"),
              .load = tk_sim_pin(sim, "i_load"),
              .chain = tk_sim_pin(sim, "i_chain"),
              .drain = tk_sim_pin(sim, "i_drain"),
              .bit = tk_sim_pin(sim, "i_bit"),
              .sum = tk_sim_pin(sim, "o_sum"),
              .digest = tk_sim_pin(sim, "o_digest"),
              .point = tk_sim_pin(sim, "o_point"),
              .twin = {.width = width_of(bench->model)},
              .stalls = stalls};
    feed(&h, TK_HASH_START, tk_bench_word(bench, h.twin.width));
    h.started = true;
    return h;
}

static void show_point(hash *h) {
    uint64_t first_bit = UINT64_C(1) << (width_of(h->bench->model) - 1);
    feed(h, TK_HASH_READ, 0);
    feed(h, TK_HASH_READ, first_bit);
}

/* Any row of the block's table after any other. i_chain does not matter while loading. */
static void random_modes(tk_bench *bench) {
    hash h = power_up(bench, true);
    for (unsigned i = 0; i < 60; i++) {
        tk_hash_mode mode = tk_rng_below(&bench->rng, 2 * TK_HASH_LOAD);
        bool silent = mode == TK_HASH_FOLD || mode == TK_HASH_READ;
        feed(&h, mode, silent ? 0 : tk_bench_word(bench, h.twin.width));
        if (tk_bench_one_in(bench, 8))
            show_point(&h);
    }
}

static bool is_narrow(const tk_model *model) {
    return width_of(model) == 8;
}

static void every_product(tk_bench *bench) {
    hash h = power_up(bench, false);
    for (uint64_t point = 0; point < 256; point++) {
        feed(&h, TK_HASH_START, point);
        for (uint64_t word = 0; word < 256; word++) {
            feed(&h, TK_HASH_MULTIPLY, word);
            feed(&h, TK_HASH_READ, 0);
            feed(&h, TK_HASH_ABSORB, word);
            feed(&h, TK_HASH_FOLD, 0);
        }
        show_point(&h);
    }
}

const tk_scenario tk_hash_scenarios[] = {{"random modes", 16, random_modes, NULL},
                                         {"every point and word", 1, every_product, is_narrow},
                                         {0}};

/* rtl/tk_berger.v against its twin. */
#include "twin/berger.h"
#include "bench/bench.h"

typedef struct {
    tk_bench *bench;
    tk_pin clear, step, check, bit, output;
    tk_berger_twin twin;
} berger;

static void tick(berger *b, tk_berger_inputs inputs) {
    tk_pin_set(b->clear, inputs.clear);
    tk_pin_set(b->step, inputs.step);
    tk_pin_set(b->check, inputs.check);
    tk_pin_set(b->bit, inputs.bit);
    bool twin = tk_berger_twin_clock(&b->twin, inputs);
    tk_bench_fall(b->bench);
    if (b->bench->cycle > 0)
        tk_bench_expect(b->bench, b->output, twin);
    tk_bench_rise(b->bench);
}

static tk_berger_inputs noise(berger *b, bool clear) {
    uint64_t bits = tk_rng_next(&b->bench->rng);
    return (tk_berger_inputs){clear, clear && bits & 1, bits & 2, bits & 4};
}

static unsigned length_of(const tk_model *model) {
    return tk_model_parameter(model, "LENGTH", 32);
}

static berger power_up(tk_bench *bench) {
    berger b = {bench,
                tk_sim_pin(bench->sim, "i_clear"),
                tk_sim_pin(bench->sim, "i_step"),
                tk_sim_pin(bench->sim, "i_check"),
                tk_sim_pin(bench->sim, "i_bit"),
                tk_sim_pin(bench->sim, "o_check"),
                {.length = length_of(bench->model)}};
    tick(&b, noise(&b, true));
    return b;
}

/* Takes the first `steps` steps of a word and its check bits, with random gaps. */
static void encode(berger *b, uint64_t word, unsigned steps) {
    for (unsigned i = 0; i < steps; i++) {
        while (tk_bench_one_in(b->bench, 4))
            tick(b, noise(b, false));
        bool check = i >= b->twin.length;
        bool bit = check ? tk_rng_bit(&b->bench->rng) : word >> i & 1;
        tick(b, (tk_berger_inputs){.step = true, .check = check, .bit = bit});
    }
}

static unsigned coded_length(const berger *b) {
    return b->twin.length + tk_berger_bits(b->twin.length);
}

static void random_words(tk_bench *bench) {
    berger b = power_up(bench);
    for (unsigned i = 0; i < 100; i++) {
        uint64_t word = tk_bench_word(bench, b.twin.length);
        bool cut = tk_bench_one_in(bench, 4);
        encode(&b, word, cut ? tk_rng_below(&bench->rng, coded_length(&b)) : coded_length(&b));
        if (cut)
            tick(&b, noise(&b, true));
    }
}

static void every_weight(tk_bench *bench) {
    berger b = power_up(bench);
    uint64_t word = 0;
    for (unsigned ones = 0; ones <= b.twin.length; ones++, word = word << 1 | 1)
        encode(&b, word, coded_length(&b));
}

static bool is_short(const tk_model *model) {
    return length_of(model) <= 12;
}

static void every_word(tk_bench *bench) {
    berger b = power_up(bench);
    for (uint64_t word = 0; word >> b.twin.length == 0; word++)
        encode(&b, word, coded_length(&b));
}

const tk_scenario tk_berger_scenarios[] = {{"random words and clears", 16, random_words, NULL},
                                           {"every weight", 1, every_weight, NULL},
                                           {"every word", 1, every_word, is_short},
                                           {0}};

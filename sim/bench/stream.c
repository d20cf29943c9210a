/* rtl/tk_parity.v and rtl/tk_compare.v against their twins. Both take any input in any clock, so
 * they share their scenarios. */
#include "bench/bench.h"
#include "twin/compare.h"
#include "twin/parity.h"

#include <string.h>

/* A clock's inputs are the bits of one number. */
enum {
    CLEAR = 1,
    VALID = 2,
    A = 4,
    B = 8,
    MAX_INPUTS = 4
};

typedef struct {
    tk_bench *bench;
    bool comparing;
    unsigned input_count;
    tk_pin inputs[MAX_INPUTS], output;
    tk_parity_twin parity;
    tk_compare_twin compare;
} stream;

static void tick(stream *s, unsigned in) {
    for (unsigned i = 0; i < s->input_count; i++)
        tk_pin_set(s->inputs[i], in >> i & 1);
    bool twin = s->comparing
                    ? tk_compare_twin_clock(&s->compare, in & CLEAR, in & VALID, in & A, in & B)
                    : tk_parity_twin_clock(&s->parity, in & CLEAR, in & VALID, in & A);
    tk_bench_fall(s->bench);
    if (s->bench->cycle > 0)
        tk_bench_expect(s->bench, s->output, twin);
    tk_bench_rise(s->bench);
}

static stream power_up(tk_bench *bench) {
    bool comparing = strcmp(bench->model->top, "tk_compare") == 0;
    const char *names[MAX_INPUTS] = {"i_clear", "i_valid", comparing ? "i_a" : "i_bit", "i_b"};
    stream s = {.bench = bench,
                .comparing = comparing,
                .input_count = comparing ? 4 : 3,
                .output = tk_sim_pin(bench->sim, comparing ? "o_equal" : "o_parity")};
    for (unsigned i = 0; i < s.input_count; i++)
        s.inputs[i] = tk_sim_pin(bench->sim, names[i]);
    tick(&s, CLEAR | tk_rng_below(&bench->rng, 1 << MAX_INPUTS));
    return s;
}

/* Clears and differences are rare, so that streams grow long. */
static void random_streams(tk_bench *bench) {
    stream s = power_up(bench);
    for (unsigned i = 0; i < 2000; i++) {
        unsigned in = tk_bench_one_in(bench, 4) ? 0 : VALID;
        in |= tk_rng_bit(&bench->rng) ? A | B : 0;
        in ^= tk_bench_one_in(bench, 16) ? B : 0;
        tick(&s, tk_bench_one_in(bench, 24) ? in | CLEAR : in);
    }
}

static void every_sequence(tk_bench *bench) {
    stream s = power_up(bench);
    for (unsigned sequence = 0; sequence < 1U << 4 * s.input_count; sequence++) {
        for (unsigned i = 0; i < 4; i++)
            tick(&s, sequence >> i * s.input_count);
        tick(&s, CLEAR);
    }
}

const tk_scenario tk_stream_scenarios[] = {{"random streams", 32, random_streams, NULL},
                                           {"every four clocks of input", 1, every_sequence, NULL},
                                           {0}};

#include "bench/bit_block.h"

typedef struct {
    tk_bench *bench;
    const tk_bit_block *block;
    void *twin;
    tk_pin inputs[TK_MAX_INPUTS], output;
} rig;

static void tick(rig *r, unsigned in) {
    for (unsigned i = 0; i < r->block->input_count; i++)
        tk_pin_set(r->inputs[i], in >> i & 1);
    bool twin = r->block->twin_clock(r->twin, in);
    tk_bench_fall(r->bench);
    if (r->bench->cycle > 0)
        tk_bench_expect(r->bench, r->output, twin);
    tk_bench_rise(r->bench);
}

static rig power_up(tk_bench *bench, const tk_bit_block *block, void *twin) {
    rig r = {bench, block, twin, .output = tk_sim_pin(bench->sim, block->output)};
    for (unsigned i = 0; i < block->input_count; i++)
        r.inputs[i] = tk_sim_pin(bench->sim, block->inputs[i]);
    tick(&r, TK_IN_CLEAR | tk_rng_below(&bench->rng, 1 << TK_MAX_INPUTS));
    return r;
}

/* Clears and differences are rare, so that streams grow long. */
void tk_bit_block_at_random(tk_bench *bench, const tk_bit_block *block, void *twin) {
    rig r = power_up(bench, block, twin);
    for (unsigned i = 0; i < 2000; i++) {
        unsigned in = tk_bench_one_in(bench, 4) ? 0 : TK_IN_VALID;
        in |= tk_rng_bit(&bench->rng) ? TK_IN_A | TK_IN_B : 0;
        in ^= tk_bench_one_in(bench, 16) ? TK_IN_B : 0;
        tick(&r, tk_bench_one_in(bench, 24) ? in | TK_IN_CLEAR : in);
    }
}

void tk_bit_block_in_full(tk_bench *bench, const tk_bit_block *block, void *twin) {
    rig r = power_up(bench, block, twin);
    for (unsigned sequence = 0; sequence < 1U << 4 * block->input_count; sequence++) {
        for (unsigned i = 0; i < 4; i++)
            tick(&r, sequence >> i * block->input_count);
        tick(&r, TK_IN_CLEAR);
    }
}

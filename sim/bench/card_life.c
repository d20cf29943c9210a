/* rtl/card/tk_card_life.v against its twin. The twins of the other blocks make its inputs. */
#include "bench/card_traffic.h"

typedef struct {
    tk_bench *bench;
    tk_desk desk;
} lockstep;

static void set_inputs(tk_bench *bench, const tk_life_inputs *in) {
    const tk_type_a_outputs *frame = &in->frame;
    tk_bench_set(bench, "i_rst", in->reset);
    tk_bench_set(bench, "i_erase", in->erase);
    tk_bench_set(bench, "i_mem_data", in->mem_data);
    tk_bench_set(bench, "i_mem_busy", in->mem_busy);
    tk_bench_set(bench, "i_random", in->random);
    tk_bench_set(bench, "i_address", frame->address);
    tk_bench_set(bench, "i_moves", frame->moves);
    tk_bench_set(bench, "i_step", frame->step);
    tk_bench_set(bench, "i_bit", frame->bit);
    tk_bench_set(bench, "i_end", frame->end);
    tk_bench_set(bench, "i_replying", frame->replying);
    tk_bench_set(bench, "i_own", frame->own);
    tk_bench_set(bench, "i_argument", frame->argument);
    tk_bench_set(bench, "i_accept", frame->accept);
    tk_bench_set(bench, "i_encrypting", in->encrypting);
    tk_bench_set(bench, "i_cipher_busy", in->cipher_busy);
    tk_bench_set(bench, "i_key_bit", in->key_bit);
    tk_bench_set(bench, "i_block_bit", in->block_bit);
}

static void check_outputs(tk_bench *bench, const tk_card_twin *twin) {
    const tk_life_outputs *out = &twin->from_life;
    tk_bench_check(bench, "o_hold", twin->leads.hold);
    tk_bench_check(bench, "o_count", twin->leads.count);
    tk_bench_check(bench, "o_key_shift", out->key_shift);
    tk_bench_check(bench, "o_has_body", twin->leads.has_body);
    tk_bench_check(bench, "o_own_bit", twin->leads.own_bit);
    tk_bench_check(bench, "o_mem_read", out->memory.read);
    tk_bench_check(bench, "o_mem_write", out->memory.write);
    tk_bench_check(bench, "o_mem_address", out->memory.address);
    if (out->memory.write)
        tk_bench_check(bench, "o_mem_data", out->memory.data);
    tk_bench_check(bench, "o_owned", out->owned);
    tk_bench_check(bench, "o_enrolled", out->enrolled);
    tk_bench_check(bench, "o_sample", out->sample);
    tk_bench_check(bench, "o_wrong", out->wrong);
    tk_bench_check(bench, "o_start", out->start);
    tk_bench_check(bench, "o_key_bit", out->key_bit);
    tk_bench_check(bench, "o_block_shift", out->block_shift);
    if (out->block_shift)
        tk_bench_check(bench, "o_block_bit", out->block_bit);
}

/* While a blank card pairs, this block's ports stand still. Those clocks are left out. */
static tk_card_outputs clock_both(void *context, const tk_card_inputs *in) {
    lockstep *both = context;
    tk_card_twin *twin = &both->desk.card.twin;
    bool loaded = twin->life.loaded;
    bool idle = tk_card_twin_rests(twin) && !twin->has_key && !(in->pins & TK_NFC_RESET);
    tk_card_outputs out = tk_card_twin_clock(twin, in);
    if (in->pins & TK_NFC_NO_CLOCK || (idle && tk_card_twin_rests(twin)))
        return out;
    set_inputs(both->bench, &twin->to_life);
    tk_bench_fall(both->bench);
    tk_bench_check(both->bench, "o_loaded", loaded);
    check_outputs(both->bench, twin);
    tk_bench_rise(both->bench);
    return out;
}

static void run(tk_bench *bench, void (*scenario)(tk_bench *bench, tk_desk *desk)) {
    lockstep both = {.bench = bench};
    tk_desk_open(&both.desk, 1, tk_rng_next(&bench->rng));
    tk_desk_use(&both.desk, (tk_card_logic){&both, clock_both});
    scenario(bench, &both.desk);
}

TK_CARD_BENCH(tk_card_life, run)

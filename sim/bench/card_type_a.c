/* rtl/card/tk_card_type_a.v against its twin, with a made-up user of its own commands. */
#include "bench/card_traffic.h"

typedef struct {
    tk_bench *bench;
    tk_nfc_field field; /* its twin gives the timing */
    tk_type_a_twin twin;
    tk_card_memory memory;
    unsigned held, counts; /* clocks of i_hold, and steps of i_count, that are still to come */
} rig;

static void set_inputs(tk_bench *bench, const tk_type_a_inputs *in) {
    tk_bench_set(bench, "i_rst", in->reset);
    tk_bench_set(bench, "i_symbol", in->air.symbol);
    tk_bench_set(bench, "i_fresh", in->air.fresh);
    tk_bench_set(bench, "i_settled", in->air.settled);
    tk_bench_set(bench, "i_quarter", in->air.quarter);
    tk_bench_set(bench, "i_phase", in->air.phase);
    tk_bench_set(bench, "i_due", in->air.due);
    tk_bench_set(bench, "i_subcarrier", in->air.subcarrier);
    tk_bench_set(bench, "i_data", in->data);
    tk_bench_set(bench, "i_hold", in->hold);
    tk_bench_set(bench, "i_count", in->count);
    tk_bench_set(bench, "i_wrong", in->wrong);
    tk_bench_set(bench, "i_has_body", in->has_body);
    tk_bench_set(bench, "i_own_bit", in->own_bit);
}

static void check_outputs(tk_bench *bench, const tk_type_a_outputs *out) {
    tk_bench_check(bench, "o_load", out->load);
    tk_bench_check(bench, "o_address", out->address);
    tk_bench_check(bench, "o_moves", out->moves);
    tk_bench_check(bench, "o_step", out->step);
    tk_bench_check(bench, "o_end", out->end);
    tk_bench_check(bench, "o_replying", out->replying);
    tk_bench_check(bench, "o_own", out->own);
    tk_bench_check(bench, "o_accept", out->accept);
    if (out->step)
        tk_bench_check(bench, "o_bit", out->bit);
    if (out->own)
        tk_bench_check(bench, "o_argument", out->argument);
}

/* The user holds the air now and then. After a command it may take the count once round. */
static unsigned clock_both(void *context, unsigned pins) {
    rig *r = context;
    tk_bench *bench = r->bench;
    tk_type_a_inputs in = {.reset = pins & TK_NFC_RESET,
                           .air = tk_nfc_twin_timing(&r->field.twin),
                           .hold = r->held > 0 || r->counts > 0,
                           .count = r->counts > 0,
                           .wrong = tk_bench_one_in(bench, 200000),
                           .has_body = !(r->twin.bytes[1] & 2),
                           .own_bit = tk_rng_bit(&bench->rng)};
    tk_nfc_twin_clock(&r->field.twin, pins);
    if (pins & TK_NFC_NO_CLOCK)
        return 0;
    in.data = r->memory.cells[tk_type_a_twin_look(&r->twin, &in).address];
    tk_type_a_outputs out = tk_type_a_twin_look(&r->twin, &in);
    set_inputs(bench, &in);
    tk_bench_fall(bench);
    check_outputs(bench, &out);
    tk_bench_rise(bench);
    tk_type_a_twin_clock(&r->twin, &in, &out);

    r->held -= r->held > 0;
    r->counts = in.reset ? 0 : r->counts - in.count;
    if (tk_bench_one_in(bench, 50000))
        r->held = tk_rng_below(&bench->rng, 3000);
    if (out.accept && !in.reset && tk_rng_bit(&bench->rng))
        r->counts = 256;
    return out.load;
}

static void any_frames(tk_bench *bench) {
    uint8_t public[TK_MEMORY_PUBLIC_BYTES], uid[TK_CARD_UID_BYTES];
    tk_rng_fill(&bench->rng, uid, sizeof uid);
    tk_rng_fill(&bench->rng, public, sizeof public);
    rig r = {bench, tk_nfc_field_new(128, 1, 0), .memory = tk_card_memory_new(uid, 0)};
    tk_card_memory_put(&r.memory, 64, public, sizeof public - 8);
    r.field.twin.skips = r.field.on = true;
    r.field.power_up_cycles = 1;
    r.field.device = (tk_nfc_device){.context = &r, .clock = clock_both};
    for (unsigned i = 0; i < 150 && !bench->failed; i++) {
        tk_send_any_frame(bench, &r.field, &r.twin, uid, NULL);
        if (tk_bench_one_in(bench, 30))
            r.field.powered = 0; /* a reset */
    }
}

TK_BENCH(tk_card_type_a, {"any frames", 2, any_frames, NULL})

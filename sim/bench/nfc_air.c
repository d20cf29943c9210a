/* rtl/tk_nfc_air.v against the timing of the tag's twin. */
#include "bench/bench.h"
#include "twin/nfc.h"

static void check_outputs(tk_bench *bench, const tk_nfc_timing *air, bool sending, bool bit) {
    bool first_half = air->phase == 2 || air->phase == 0;
    tk_bench_check(bench, "o_symbol", air->symbol);
    tk_bench_check(bench, "o_fresh", air->fresh);
    tk_bench_check(bench, "o_settled", air->settled);
    tk_bench_check(bench, "o_edge", air->quarter && air->phase == 3);
    tk_bench_check(bench, "o_sending", sending);
    tk_bench_check(bench, "o_load", sending && air->subcarrier && bit == first_half);
}

/* The twin hears pauses only while it skips its pairing, so that stands for not being deaf. Its
 * turns are left to the tag's bench, and to the proof. */
static void any_pauses(tk_bench *bench) {
    tk_nfc_twin twin = tk_nfc_twin_new(64, TK_NFC_MAX_QUIET);
    bool sending = false;
    twin.skips = true;
    for (unsigned i = 0; i < 40000; i++) {
        const tk_nfc_timing air = tk_nfc_twin_timing(&twin);
        bool pause = tk_bench_one_in(bench, i % 8000 < 4000 ? 100 : 2000);
        bool send = tk_rng_bit(&bench->rng), bit = tk_rng_bit(&bench->rng);
        twin.skips ^= tk_bench_one_in(bench, twin.skips ? 3000 : 300);
        tk_bench_set(bench, "i_rst", i == 0);
        tk_bench_set(bench, "i_pause", pause);
        tk_bench_set(bench, "i_deaf", !twin.skips);
        tk_bench_set(bench, "i_send", send);
        tk_bench_set(bench, "i_bit", bit);
        tk_bench_fall(bench);
        if (i >= 2)
            check_outputs(bench, &air, sending, bit);
        tk_bench_rise(bench);
        sending = !twin.pause && (air.quarter && air.phase == 3 ? send : sending);
        tk_nfc_twin_clock(&twin, (i == 0 ? TK_NFC_RESET : 0U) | (pause ? TK_NFC_PAUSE : 0U));
    }
}

TK_BENCH(tk_nfc_air, {"any pauses", 1, any_pauses, NULL})

/* rtl/card/tk_card_core.v against its twin on every clock: under the reader, and under any frames.
 */
#include "bench/card_device.h"
#include "bench/card_traffic.h"

typedef struct {
    tk_bench *bench;
    tk_rtl_card rtl;
    tk_desk desk;
} lockstep;

static void expect(tk_bench *bench, const char *port, unsigned rtl, unsigned twin) {
    if (rtl != twin)
        tk_bench_fail(bench, "%s is %u in the RTL and %u in the twin", port, rtl, twin);
}

static void compare(tk_bench *bench, const tk_card_outputs *rtl, const tk_card_outputs *twin) {
    expect(bench, "o_load", rtl->load, twin->load);
    expect(bench, "o_sample", rtl->sample, twin->sample);
    expect(bench, "o_owned", rtl->owned, twin->owned);
    expect(bench, "o_enrolled", rtl->enrolled, twin->enrolled);
    expect(bench, "o_mem_read", rtl->memory.read, twin->memory.read);
    expect(bench, "o_mem_write", rtl->memory.write, twin->memory.write);
    if (twin->memory.read || twin->memory.write)
        expect(bench, "o_mem_address", rtl->memory.address, twin->memory.address);
    if (twin->memory.write)
        expect(bench, "o_mem_data", rtl->memory.data, twin->memory.data);
}

/* The first two clocks are a reset, in which the outputs are still those of the power-up. */
static tk_card_outputs clock_both(void *context, const tk_card_inputs *in) {
    lockstep *both = context;
    tk_bench *bench = both->bench;
    tk_card_outputs twin = tk_card_twin_clock(&both->desk.card.twin, in);
    tk_rtl_card_set(&both->rtl, in);
    if (!(in->pins & TK_NFC_NO_CLOCK)) {
        tk_bench_fall(bench);
        tk_card_outputs rtl = tk_rtl_card_get(&both->rtl);
        if (bench->cycle >= 2)
            compare(bench, &rtl, &twin);
    }
    tk_bench_rise(bench);
    return twin;
}

static void run(tk_bench *bench, void (*scenario)(tk_bench *bench, tk_desk *desk)) {
    lockstep both = {.bench = bench, .rtl = tk_rtl_card_on(bench->sim)};
    tk_desk_open(&both.desk, tk_card_quiet_of(bench->model), tk_rng_next(&bench->rng));
    both.desk.card.logic = (tk_card_logic){&both, clock_both};
    tk_card_put(&both.desk.card, &both.desk.field);
    scenario(bench, &both.desk);
}

TK_CARD_BENCH(tk_card_core, run)

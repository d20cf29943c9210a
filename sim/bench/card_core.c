/* rtl/card/tk_card_core.v against its twin on every clock: under the reader, and under any frames.
 */
#include "bench/card_device.h"
#include "bench/card_traffic.h"
#include "bench/nfc_device.h"

typedef struct {
    tk_bench *bench;
    tk_rtl_card rtl;
    tk_desk desk;
} lockstep;

/* The first two clocks are a reset, in which the outputs are still those of the power-up. */
static tk_card_outputs clock_both(void *context, const tk_card_inputs *in) {
    lockstep *both = context;
    tk_bench *bench = both->bench;
    tk_card_outputs twin = tk_card_twin_clock(&both->desk.card.twin, in);
    tk_rtl_card_set(&both->rtl, in);
    if (!(in->pins & TK_NFC_NO_CLOCK)) {
        tk_bench_fall(bench);
        tk_card_outputs rtl = tk_rtl_card_get(&both->rtl);
        const char *port = tk_card_difference(&rtl, &twin);
        if (port != NULL && bench->cycle >= 2)
            tk_bench_fail(bench, "%s is not the twin's", port);
    }
    tk_bench_rise(bench);
    return twin;
}

static void run(tk_bench *bench, void (*scenario)(tk_bench *bench, tk_desk *desk)) {
    lockstep both = {.bench = bench, .rtl = tk_rtl_card_on(bench->sim)};
    tk_desk_open(&both.desk, tk_card_quiet_of(bench->model), tk_rng_next(&bench->rng));
    both.desk.field.twin.whispers = both.desk.config.whispered = tk_model_whispers(bench->model);
    tk_desk_use(&both.desk, (tk_card_logic){&both, clock_both});
    scenario(bench, &both.desk);
}

TK_CARD_BENCH(tk_card_core, run)

/* The Verilated tag and its twin, clocked together and compared on every clock, as one tk_device.
 * Gaps between slots are random, and so is every input whenever the tag should ignore it. */
#ifndef TK_BENCH_LOCKSTEP_H
#define TK_BENCH_LOCKSTEP_H

#include "bench/bench.h"
#include "bench/rtl_tag.h"
#include "twin/tag_pins.h"

typedef struct {
    tk_rtl_tag rtl;
    tk_tag_twin twin;
    tk_bench *bench;
    tk_device device;
    double gap_chance;

    /* The cycle of a sudden reset, for a scenario to set. After it the device takes no more slots,
     * until this is UINT64_MAX again. */
    uint64_t reset_at;
} tk_lockstep;

unsigned tk_model_hash_bits(const tk_model *model);
unsigned tk_model_memory_bits(const tk_model *model);

/* Resets the tag for one clock. Release the result with free. */
tk_lockstep *tk_lockstep_open(tk_bench *bench);

#endif

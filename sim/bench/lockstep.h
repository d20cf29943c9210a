/* A Verilated tag of any form and its twin, clocked together and compared on every clock, as one
 * tk_device. Gaps between slots are random, and so is every input whenever the tag should ignore
 * it. */
#ifndef TK_BENCH_LOCKSTEP_H
#define TK_BENCH_LOCKSTEP_H

#include "bench/bench.h"
#include "bench/rtl_tag.h"
#include "twin/tag_pins.h"

typedef struct {
    tk_rtl_tag rtl;
    bool streaming; /* tells which twin is in use */
    tk_tag_twin buffered;
    tk_stream stream;
    tk_bench *bench;
    tk_device device;
    double gap_chance;

    /* The cycle of a sudden reset, for a scenario to set. After it the device takes no more slots,
     * until this is UINT64_MAX again. */
    uint64_t reset_at;
} tk_lockstep;

/* The defaults of the model's form, with the model's parameters. */
tk_config2 tk_model_config(const tk_model *model);

/* Resets the tag for one clock. Release the result with free. */
tk_lockstep *tk_lockstep_open(tk_bench *bench);

/* The bit that the tag checks its coming slot against; negative if it takes either. */
int tk_lockstep_wanted(const tk_lockstep *pair);

#endif

/* What every bench shares: one seeded run of a model, its clock, and the first mismatch. */
#ifndef TK_BENCH_H
#define TK_BENCH_H

#include "twin/rng.h"
#include "wrapper/sim.h"

typedef struct tk_scenario tk_scenario;

typedef struct {
    const tk_model *model;
    const tk_scenario *scenario;
    tk_sim *sim;
    tk_pin pins[48]; /* those that were asked for, under the caller's own strings */
    tk_rng rng;
    uint64_t cycle;
    uint64_t dump_from; /* the first cycle that goes into a wave */
    unsigned pairings;  /* that ended in a shared key */

    /* Once this is set the model stands still, and the run should end. */
    bool failed;
    char failure[160];
} tk_bench;

/* One way to exercise a design. A table of them ends with a NULL name. */
struct tk_scenario {
    const char *name;
    unsigned runs; /* each from a fresh power-up, with its own seed */
    void (*run)(tk_bench *bench);
    bool (*applies)(const tk_model *model); /* NULL for always */
};

/* TK_BENCH(tk_parity, SCENARIO...) makes those the bench of every model of that top module. */
#define TK_BENCH(top, ...)                                                                         \
    __attribute__((constructor)) static void add_##top(void) {                                     \
        static const tk_scenario scenarios[] = {__VA_ARGS__, {0}};                                 \
        tk_bench_add(#top, scenarios);                                                             \
    }
void tk_bench_add(const char *top, const tk_scenario *scenarios);

/* Ends the program if the model's top module has no bench. */
const tk_scenario *tk_scenarios_for(const tk_model *model);

/* Powers the model up at random. The same arguments always give the same run. */
tk_bench tk_bench_open(const tk_model *model, uint64_t seed, unsigned scenario, unsigned run);

/* A cycle is: set the inputs, fall, check the outputs, rise. So the inputs change while the clock
 * is high, as they would if they came from flip-flops. */
void tk_bench_fall(tk_bench *bench);
void tk_bench_rise(tk_bench *bench);

/* Fails the run, with a printf-style reason, unless it has failed already. */
void tk_bench_fail(tk_bench *bench, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Ports go by name, which must be a string literal: it is looked up once, and then known by its
 * address. Nothing is expected of an output before the first rising edge. */
tk_pin tk_bench_pin(tk_bench *bench, const char *name);
void tk_bench_set(tk_bench *bench, const char *name, uint64_t value);
void tk_bench_check(tk_bench *bench, const char *name, unsigned twin);

static inline void tk_bench_expect(tk_bench *bench, tk_pin pin, unsigned twin) {
    unsigned rtl = (unsigned)tk_pin_get(pin);
    if (rtl != twin && bench->cycle > 0)
        tk_bench_fail(bench, "%s is %u in the RTL and %u in the twin", pin.name, rtl, twin);
}

static inline void tk_bench_expect_bit(tk_bench *bench, tk_pin pin, unsigned bit, unsigned twin) {
    if (tk_pin_bit(pin, bit) != twin && bench->cycle > 0)
        tk_bench_fail(bench, "%s[%u] is %u in the RTL and %u in the twin", pin.name, bit, !twin,
                      twin);
}

static inline bool tk_bench_one_in(tk_bench *bench, uint32_t cases) {
    return tk_rng_below(&bench->rng, cases) == 0;
}

/* A word of 1 to 64 bits. Sparse, dense, empty and full ones are all common. */
uint64_t tk_bench_word(tk_bench *bench, unsigned bits);

#endif

#include "bench/lockstep.h"

#include "twin/allocate.h"

static void compare(tk_lockstep *pair, const tk_tag_outputs *twin) {
    tk_bench *bench = pair->bench;
    const tk_rtl_tag *rtl = &pair->rtl;
    tk_bench_expect(bench, rtl->ready, twin->ready);
    tk_bench_expect(bench, rtl->tx, twin->tx);
    tk_bench_expect(bench, rtl->raw, twin->raw);
    tk_bench_expect(bench, rtl->key_shift, twin->clock.key_shift);
    tk_bench_expect(bench, rtl->key_bit, twin->clock.key_bit);
    tk_bench_expect(bench, rtl->key_valid, twin->key_valid);
    tk_bench_expect(bench, rtl->alarm, twin->alarm);
    tk_bench_expect(bench, rtl->ram_en, twin->clock.ram_en);
    if (!twin->clock.ram_en)
        return;
    tk_bench_expect(bench, rtl->ram_we, twin->clock.ram_we);
    tk_bench_expect(bench, rtl->ram_addr, twin->clock.ram_addr);
    if (twin->clock.ram_we)
        tk_bench_expect(bench, rtl->ram_wdata, twin->clock.ram_wdata);
}

static void tick(tk_lockstep *pair, tk_tag_inputs inputs) {
    tk_bench *bench = pair->bench;
    tk_rtl_tag *rtl = &pair->rtl;
    inputs.rst |= bench->cycle == pair->reset_at;
    tk_pin_set(rtl->rst, inputs.rst);
    tk_pin_set(rtl->random, inputs.random);
    tk_pin_set(rtl->slot, inputs.slot);
    tk_pin_set(rtl->rx, inputs.rx);
    tk_tag_outputs twin = tk_tag_twin_clock(&pair->twin, inputs);
    tk_bench_fall(bench);
    if (bench->cycle > 0)
        compare(pair, &twin);
    bool rdata = tk_rtl_tag_serve(rtl, tk_rng_bit(&bench->rng));
    tk_bench_rise(bench);
    tk_pin_set(rtl->ram_rdata, rdata);
    if (inputs.rst)
        rtl->since_reset = (tk_device_state){0};
}

static tk_tag_inputs noise(tk_lockstep *pair, bool rst, bool may_slot) {
    uint64_t bits = tk_rng_next(&pair->bench->rng);
    return (tk_tag_inputs){rst, bits & 1, may_slot && bits & 2, bits & 4};
}

static void reset(void *context) {
    tick(context, noise(context, true, true));
}

static bool running(const tk_lockstep *pair) {
    return !pair->bench->failed && pair->bench->cycle <= pair->reset_at;
}

/* A device that has stopped sends energy, on which a reader gives up. */
static unsigned slot(void *context, unsigned rx, unsigned random) {
    tk_lockstep *pair = context;
    while (running(pair) && tk_rng_chance(&pair->bench->rng, pair->gap_chance))
        tick(pair, noise(pair, false, false));
    if (running(pair))
        tick(pair, (tk_tag_inputs){.random = random, .slot = true, .rx = rx});
    while (running(pair) && !tk_pin_get(pair->rtl.ready))
        tick(pair, noise(pair, false, true));
    return !running(pair) || tk_pin_get(pair->rtl.tx);
}

unsigned tk_model_hash_bits(const tk_model *model) {
    return tk_model_parameter(model, "HASH_BITS", tk_default_config().hash_bits);
}

unsigned tk_model_memory_bits(const tk_model *model) {
    return tk_model_parameter(model, "MEMORY_BITS", tk_default_config().memory_bits);
}

tk_lockstep *tk_lockstep_open(tk_bench *bench) {
    static const double gap_chances[] = {0, 0.05, 0.3, 0.6};
    tk_lockstep *pair = tk_allocate(sizeof *pair);
    tk_rtl_tag_connect(&pair->rtl, bench->sim, &bench->rng);
    tk_tag_twin_init(&pair->twin, tk_model_hash_bits(bench->model),
                     tk_model_memory_bits(bench->model));
    pair->bench = bench;
    pair->device = (tk_device){pair, reset, slot, tk_rtl_tag_state};
    pair->gap_chance = gap_chances[tk_rng_below(&bench->rng, 4)];
    pair->reset_at = UINT64_MAX;
    reset(pair);
    return pair;
}

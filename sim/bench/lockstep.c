#include "bench/lockstep.h"

#include "lib/buffered_air.h"
#include "twin/allocate.h"

#include <string.h>

/* The twin works in whole words, so the sums are compared between frames, and at the end. */
static void compare_key(tk_lockstep *pair) {
    const tk_stream *twin = &pair->stream;
    if (twin->stage != TK_STREAM_VOTE1 && !tk_stream_accepted(twin))
        return;
    uint8_t key[TK_MAX_KEY_BYTES];
    tk_stream_key(twin, key);
    for (unsigned i = 0; i < twin->key_bits; i++)
        tk_bench_expect_bit(pair->bench, pair->rtl.key, twin->key_bits - 1 - i,
                            (unsigned)key[i / 8] >> (7 - i % 8) & 1);
}

/* As tk_tag_twin_clock. */
static tk_tag_outputs stream_clock(tk_stream *twin, tk_tag_inputs inputs) {
    tk_tag_outputs outputs = {.ready = true,
                              .tx = twin->tx,
                              .raw = tk_stream_raw(twin),
                              .key_valid = tk_stream_accepted(twin),
                              .alarm = twin->stage == TK_STREAM_ALARMED};
    if (inputs.rst)
        tk_stream_reset(twin);
    else if (inputs.slot)
        tk_stream_slot(twin, inputs.rx, inputs.random);
    return outputs;
}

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
    tk_bench_fall(bench);
    if (pair->streaming)
        compare_key(pair);
    tk_tag_outputs twin = pair->streaming ? stream_clock(&pair->stream, inputs)
                                          : tk_tag_twin_clock(&pair->buffered, inputs);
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

tk_config2 tk_model_config(const tk_model *model) {
    tk_config2 config;
    tk_form stream = tk_model_parameter(model, "UPLINK", 0) ? TK_UPLINK : TK_STREAM;
    tk_default_config2(&config, sizeof config,
                       strcmp(model->top, "tk_tag") == 0 ? TK_BUFFERED : stream);
    config.hash_bits = tk_model_parameter(model, "HASH_BITS", config.hash_bits);
    config.memory_bits = tk_model_parameter(model, "MEMORY_BITS", config.memory_bits);
    config.group = tk_model_parameter(model, "GROUP", config.group);
    config.key_bits = tk_model_parameter(model, "KEY_BITS", config.key_bits);
    return config;
}

tk_lockstep *tk_lockstep_open(tk_bench *bench) {
    static const double gap_chances[] = {0, 0.05, 0.3, 0.6};
    tk_lockstep *pair = tk_allocate(sizeof *pair);
    tk_rtl_tag_connect(&pair->rtl, bench->sim, &bench->rng);
    tk_config2 config = tk_model_config(bench->model);
    pair->streaming = config.form != TK_BUFFERED;
    if (pair->streaming)
        tk_stream_init(&pair->stream, config.group, config.key_bits, config.form == TK_UPLINK);
    else
        tk_tag_twin_init(&pair->buffered, config.hash_bits, config.memory_bits);
    pair->bench = bench;
    pair->device =
        (tk_device){.context = pair, .reset = reset, .slot = slot, .state = tk_rtl_tag_state};
    pair->gap_chance = gap_chances[tk_rng_below(&bench->rng, 4)];
    pair->reset_at = UINT64_MAX;
    reset(pair);
    return pair;
}

static int stream_wants(const tk_stream *tag) {
    if (tag->stage == TK_STREAM_VOTE2)
        return !tag->voted_next;
    if (tag->stage != TK_STREAM_DATA || tag->phase != TK_STREAM_COUNT)
        return -1;
    unsigned word = tk_stream_count_word(tag->key_bits, tag->tally);
    return (int)(word >> (TK_WINDOW_BITS - 1 - tag->bits) & 1);
}

static int buffered_wants(const tk_tag *tag) {
    if (tag->stage == TK_TAG_VOTE2)
        return !tag->previous;
    if (tag->stage == TK_TAG_CHECK && tag->phase != TK_IDENTIFY)
        return (int)(tk_berger_check(tag->hash_bits, tag->word) >> tag->position & 1);
    if (tag->stage == TK_TAG_DATA && tag->phase == TK_VERIFY)
        return (int)(tag->digest >> (tag->hash_bits - 1 - tag->position) & 1);
    return -1;
}

int tk_lockstep_wanted(const tk_lockstep *pair) {
    return pair->streaming ? stream_wants(&pair->stream) : buffered_wants(&pair->buffered.tag);
}

/* rtl/tk_tag.v against its twin: with the real reader, with scripted frames, and with faults. */
#include "bench/any_tag.h"
#include "bench/tag_script.h"
#include "lib/buffered_air.h"

#include <stdlib.h>

/* ---- The real reader ---- */

static void pair_in(tk_bench *bench, unsigned rounds, double noise, double eve_noise,
                    unsigned key_bits, bool passive) {
    tk_config2 config = tk_model_config(bench->model);
    config.noise = noise;
    config.eve_noise = eve_noise;
    config.key_bits = key_bits;
    config.passive = passive;
    if (tk_pair_with_reader(bench, &config) != 1U << rounds)
        tk_bench_fail(bench, "this scenario's noises give no plan of %u rounds", rounds);
}

static void one_round(tk_bench *bench) {
    pair_in(bench, 1, 0.02, 0.5, 64, true);
}

static void one_round_long_key(tk_bench *bench) {
    pair_in(bench, 1, 0.08, 0.25, 128, false);
}

static void two_rounds(tk_bench *bench) {
    pair_in(bench, 2, 0.2, 0.35, 64, false);
}

static void two_rounds_long_key(tk_bench *bench) {
    pair_in(bench, 2, 0.2, 0.35, 128, true);
}

static void three_rounds(tk_bench *bench) {
    pair_in(bench, 3, 0.35, 0.25, 64, true);
}

/* The digest is charged to the string, so the smallest memory holds a key only with a narrow one.
 */
static bool holds_a_key(const tk_model *model) {
    return tk_model_config(model).memory_bits > 256 || tk_model_config(model).hash_bits == 8;
}

static bool is_roomy(const tk_model *model) {
    return tk_model_config(model).memory_bits >= 2048;
}

static bool is_default(const tk_model *model) {
    tk_config config = tk_default_config();
    return tk_model_config(model).hash_bits == config.hash_bits &&
           tk_model_config(model).memory_bits == config.memory_bits;
}

/* ---- Scripted frames ---- */

static void play_to_a_key(tk_lockstep *pair, unsigned fill_order) {
    if (!tk_script_play(pair->bench, pair->device, fill_order))
        tk_bench_fail(pair->bench, "RTL and twin agree, but not with the protocol");
}

static void every_fill_order(tk_bench *bench) {
    tk_lockstep *pair = tk_lockstep_open(bench);
    for (unsigned i = 0, first = tk_rng_below(&bench->rng, TK_ORDERS); i < TK_ORDERS; i++) {
        play_to_a_key(pair, (first + i) % TK_ORDERS);
        pair->device.reset(pair);
    }
    free(pair);
}

/* Brief, so that there can be many. Its rounds are 1 to 4. */
static void power_up(tk_bench *bench) {
    tk_lockstep *pair = tk_lockstep_open(bench);
    play_to_a_key(pair, tk_fill_order(1 + tk_rng_below(&bench->rng, TK_MAX_ROUNDS)));
    free(pair);
}

/* ---- Faults ---- */

/* Waits for one stage of one phase, since a fault at a random slot would rarely hit a short one. */
typedef struct {
    tk_lockstep *pair;
    tk_phase phase;
    tk_tag_stage stage;
    bool resets, done;
} saboteur;

static unsigned sabotaged_slot(void *context, unsigned rx, unsigned random) {
    saboteur *s = context;
    const tk_tag *tag = &s->pair->buffered.tag;
    tk_bench *bench = s->pair->bench;
    unsigned odds = s->stage == TK_TAG_DATA ? tag->hash_bits / 2 : s->stage == TK_TAG_CHECK ? 3 : 2;
    if (!s->done && tag->phase == s->phase && tag->stage == s->stage &&
        tk_bench_one_in(bench, odds)) {
        s->done = true;
        if (s->resets)
            s->pair->reset_at = bench->cycle + tk_rng_below(&bench->rng, 2 * tag->hash_bits);
        else
            rx ^= 1;
    }
    return s->pair->device.slot(s->pair, rx, random);
}

static tk_device_state sabotaged_state(const void *context) {
    const saboteur *s = context;
    return s->pair->device.state(s->pair);
}

/* A sudden reset is the only one before the next pairing, which must then go right. */
static void sabotage_everywhere(tk_bench *bench, bool resets) {
    tk_lockstep *pair = tk_lockstep_open(bench);
    for (tk_phase phase = TK_HELLO; phase <= TK_EMIT; phase++)
        for (tk_tag_stage stage = TK_TAG_DATA; stage <= TK_TAG_VOTE2; stage++) {
            saboteur s = {pair, phase, stage, resets, false};
            tk_device device = {.context = &s, .slot = sabotaged_slot, .state = sabotaged_state};
            bool right = tk_script_play(bench, device, tk_rng_below(&bench->rng, TK_ORDERS));
            if (!right && !s.done)
                tk_bench_fail(bench, "a pairing went wrong with no fault in it");
            if (bench->cycle <= pair->reset_at)
                pair->device.reset(pair);
            pair->reset_at = UINT64_MAX;
        }
    play_to_a_key(pair, 0);
    free(pair);
}

static void flipped_slots(tk_bench *bench) {
    sabotage_everywhere(bench, false);
}

static void sudden_resets(tk_bench *bench) {
    sabotage_everywhere(bench, true);
}

const tk_scenario tk_tag_scenarios[] = {
    {"the reader, 1 round, 64-bit key", 6, one_round, holds_a_key},
    {"scripted frames in every fill order", 2, every_fill_order, NULL},
    {"a flipped slot aimed at each stage", 2, flipped_slots, NULL},
    {"a reset aimed at each stage", 1, sudden_resets, NULL},
    {"random power-up states", 24, power_up, NULL},
    {"random slots", 1, tk_random_slots, NULL},
    {"the reader, 1 round, 128-bit key", 4, one_round_long_key, is_roomy},
    {"the reader, 2 rounds, 64-bit key", 4, two_rounds, is_roomy},
    {"the reader, 2 rounds, 128-bit key", 4, two_rounds_long_key, is_roomy},
    {"the reader at its defaults", 12, tk_pair_at_defaults, is_default},
    {"the reader, 3 rounds, 64-bit key", 1, three_rounds, is_default},
    {0}};

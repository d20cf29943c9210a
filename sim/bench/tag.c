/* rtl/tk_tag.v against its twin: with the real reader, with scripted frames, and with faults. */
#include "bench/lockstep.h"
#include "bench/script.h"
#include "lib/buffered_air.h"
#include "twin/allocate.h"
#include "twin/channel.h"

#include <string.h>

/* ---- The real reader ---- */

/* Up to 1% of honest pairings abort, and with an 8-bit hash 1% more. */
enum {
    ATTEMPTS = 6
};

static tk_status pair_once(tk_lockstep *pair, const tk_plan *plan) {
    tk_bench *bench = pair->bench;
    tk_channel channel = {
        .device = pair->device, .noise = plan->config.noise, .rng = {tk_rng_next(&bench->rng)}};
    tk_link link = tk_channel_link(&channel);
    tk_random random = tk_rng_random(&bench->rng);
    uint8_t key[TK_MAX_KEY_BYTES];
    void *workspace = tk_allocate(plan->workspace_bytes);
    tk_status status = tk_pair(plan, &link, &random, workspace, plan->workspace_bytes, key, NULL);
    free(workspace);

    tk_device_state tag = pair->device.state(pair);
    if (status == TK_OK && !(tag.accepted && tag.key_bits == plan->config.key_bits &&
                             memcmp(tag.key, key, sizeof key) == 0))
        tk_bench_fail(bench, "the reader accepted a key that the tag does not hold");
    return status;
}

static void pair_with_reader(tk_bench *bench, unsigned rounds, tk_config config) {
    config.hash_bits = tk_model_hash_bits(bench->model);
    config.memory_bits = tk_model_memory_bits(bench->model);
    tk_plan plan;
    if (tk_make_plan(&plan, &config) != TK_OK || plan.rounds != rounds) {
        tk_bench_fail(bench, "this scenario's noises give no plan of %u rounds", rounds);
        return;
    }
    tk_lockstep *pair = tk_lockstep_open(bench);
    tk_status status = pair_once(pair, &plan);
    for (unsigned i = 1; i < ATTEMPTS && status != TK_OK; i++)
        status = pair_once(pair, &plan);
    if (status != TK_OK)
        tk_bench_fail(bench, "every pairing aborted: %s", tk_status_text(status));
    bench->pairings++;
    free(pair);
}

static tk_config channel_of(double noise, double eve_noise, unsigned key_bits, bool passive) {
    return (tk_config){
        .noise = noise, .eve_noise = eve_noise, .key_bits = key_bits, .passive = passive};
}

static void one_round(tk_bench *bench) {
    pair_with_reader(bench, 1, channel_of(0.02, 0.5, 64, true));
}

static void one_round_long_key(tk_bench *bench) {
    pair_with_reader(bench, 1, channel_of(0.08, 0.25, 128, false));
}

static void two_rounds(tk_bench *bench) {
    pair_with_reader(bench, 2, channel_of(0.2, 0.35, 64, false));
}

static void two_rounds_long_key(tk_bench *bench) {
    pair_with_reader(bench, 2, channel_of(0.2, 0.35, 128, true));
}

static void defaults(tk_bench *bench) {
    pair_with_reader(bench, 2, tk_default_config());
}

static void three_rounds(tk_bench *bench) {
    pair_with_reader(bench, 3, channel_of(0.35, 0.25, 64, true));
}

/* The digest is charged to the string, so the smallest memory holds a key only with a narrow one.
 */
static bool holds_a_key(const tk_model *model) {
    return tk_model_memory_bits(model) > 256 || tk_model_hash_bits(model) == 8;
}

static bool is_roomy(const tk_model *model) {
    return tk_model_memory_bits(model) >= 2048;
}

static bool is_default(const tk_model *model) {
    tk_config config = tk_default_config();
    return tk_model_hash_bits(model) == config.hash_bits &&
           tk_model_memory_bits(model) == config.memory_bits;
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
    const tk_tag *tag = &s->pair->twin.tag;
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

/* Spells of noise, from silence to all ones. */
static void random_slots(tk_bench *bench) {
    tk_lockstep *pair = tk_lockstep_open(bench);
    for (unsigned spell = 0; spell < 8; spell++) {
        double density = spell / 7.0;
        for (unsigned i = 0; i < 500; i++)
            pair->device.slot(pair, tk_rng_chance(&bench->rng, density), tk_rng_bit(&bench->rng));
        pair->device.reset(pair);
    }
    free(pair);
}

const tk_scenario tk_tag_scenarios[] = {
    {"the reader, 1 round, 64-bit key", 6, one_round, holds_a_key},
    {"scripted frames in every fill order", 2, every_fill_order, NULL},
    {"a flipped slot aimed at each stage", 2, flipped_slots, NULL},
    {"a reset aimed at each stage", 1, sudden_resets, NULL},
    {"random power-up states", 24, power_up, NULL},
    {"random slots", 1, random_slots, NULL},
    {"the reader, 1 round, 128-bit key", 4, one_round_long_key, is_roomy},
    {"the reader, 2 rounds, 64-bit key", 4, two_rounds, is_roomy},
    {"the reader, 2 rounds, 128-bit key", 4, two_rounds_long_key, is_roomy},
    {"the reader at its defaults", 12, defaults, is_default},
    {"the reader, 3 rounds, 64-bit key", 1, three_rounds, is_default},
    {0}};

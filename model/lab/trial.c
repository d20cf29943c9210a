#include "lab/trial.h"

#include "twin/allocate.h"

#include <math.h>
#include <string.h>

const char *const tk_break_names[TK_BREAKS] = {"accepted_altered", "keys_differ",  "reader_alone",
                                               "key_known",        "undercharged", "other_harm"};

tk_experiment tk_experiment_for(const tk_plan2 *plan, const tk_attack *attack, uint64_t seed) {
    const tk_config2 *config = &plan->config;
    return (tk_experiment){.plan = plan,
                           .attack = attack,
                           .channel = {.noise = config->noise,
                                       .listener = config->listener,
                                       .eve_noise = config->eve_noise},
                           .strength = -1,
                           .seed = seed};
}

typedef struct {
    const tk_channel *outer; /* for its watch */
    const tk_eve *eve;       /* framing is public, so her count of it serves */
    uint8_t *string;
    unsigned string_bits;
    bool in_group; /* the slot before was one of the reader's raw ones */
    uint8_t group_bit;
    /* A reader that was deceived in one try must not go on to another. */
    bool reader_must_abort, tag_must_abort;
} referee;

struct tk_arena {
    tk_eve eve;
    tk_twin twin;
    tk_device tag;
    uint8_t string[TK_EVE_MAX_BITS];
    uint8_t workspace[];
};

tk_arena *tk_arena_new(const tk_plan2 *plan) {
    tk_arena *arena = tk_allocate(sizeof(tk_arena) + plan->workspace_bytes);
    arena->tag = tk_twin_device(&arena->twin, &plan->config);
    return arena;
}

tk_device tk_arena_tag(const tk_arena *arena) {
    return arena->tag;
}

/* A clean slot is altered when a side that uses it hears something other than was sent. */
static void judge_slot(referee *r, const tk_slot_event *event) {
    bool vote = r->eve->stage == TK_TAG_VOTE1 || r->eve->stage == TK_TAG_VOTE2;
    bool to_tag = event->slot != TK_LISTEN || vote;
    bool at_tag = to_tag && event->tag_heard != (event->slot & 1U);
    bool at_reader = event->slot == TK_LISTEN && event->reader_heard != event->tag_sent;
    /* In a vote, a load and at the end the reader listens only for an alarm. Eve can always fake
     * one after the reader has sent its last batch, and the tag then rightly accepts. */
    bool alarm_only = vote || r->eve->stage >= TK_TAG_ACK || r->eve->phase == TK_CONFIRM;
    r->reader_must_abort |= at_tag || at_reader;
    r->tag_must_abort |= at_tag || (at_reader && !alarm_only);
}

static void watch(void *context, const tk_slot_event *event) {
    referee *r = context;
    bool raw = tk_slot_is_raw(event->slot), up = tk_slot_listens(event->slot);
    if (up && (raw || r->in_group) && r->string_bits < TK_EVE_MAX_BITS) {
        r->string[r->string_bits] = raw ? (uint8_t)event->tag_sent : r->group_bit;
        r->string_bits += raw | event->tag_sent;
    }
    r->in_group = raw && !up;
    r->group_bit = (uint8_t)event->tag_heard;
    if (!raw && (event->tag_heard != (event->slot & 1U) || event->reader_heard != event->tag_sent))
        judge_slot(r, event);
    if (r->outer->watch != NULL)
        r->outer->watch(r->outer->watch_context, event);
}

static void watch_reset(void *context) {
    referee *r = context;
    r->string_bits = 0;
    r->tag_must_abort = false;
    if (r->outer->watch_reset != NULL)
        r->outer->watch_reset(r->outer->watch_context);
}

static tk_status pair(const tk_plan2 *plan, tk_channel *channel, tk_rng *rng, tk_arena *arena,
                      uint8_t *key, tk_report2 *report) {
    tk_link link = tk_channel_link(channel);
    tk_random random = tk_rng_random(rng);
    return tk_pair2(plan, &link, &random, arena->workspace, plan->workspace_bytes, key, report);
}

static void rehearse(const tk_plan2 *plan, tk_channel *channel, tk_rng *rng, tk_arena *arena) {
    uint8_t key[TK_MAX_KEY_BYTES];
    channel->watch = NULL;
    channel->watch_reset = NULL;
    tk_eve_begin(&arena->eve, plan, channel, tk_listen, 0, (tk_rng){tk_rng_next(rng)});
    (void)pair(plan, channel, rng, arena, key, NULL);
    arena->eve.earlier = arena->eve.log;
}

/* Returns whether she made a tag accept that had not. */
static bool leave_alone(const tk_attack *attack, tk_channel *channel, tk_eve *eve) {
    tk_device tag = channel->device;
    bool accepted = tag.state(tag.context).accepted;
    /* She is close to the tag. */
    tk_channel near = {.device = tag, .rng = channel->rng, .tag_tx = channel->tag_tx};
    tk_link link = tk_channel_link(&near);
    attack->alone(eve, &link);
    return !accepted && tag.state(tag.context).accepted;
}

/* Whether she named the key's last bits, and was right. */
static bool stole(const tk_eve *eve, const uint8_t *key, unsigned key_bits) {
    unsigned from = (key_bits - eve->stolen_bits) / 8;
    return eve->stolen_bits > 0 &&
           memcmp(key + from, eve->stolen + from, eve->stolen_bits / 8) == 0;
}

tk_verdict tk_trial(const tk_experiment *experiment, uint64_t index, tk_device tag,
                    tk_arena *arena) {
    const tk_plan2 *plan = experiment->plan;
    const tk_attack *attack = experiment->attack;
    tk_eve *eve = &arena->eve;
    tk_rng rng = tk_rng_split(experiment->seed, index);
    tk_channel channel = experiment->channel;
    channel.device = tag;
    channel.rng = (tk_rng){tk_rng_next(&rng)};
    if (channel.trace != NULL)
        channel.place = (size_t)(tk_rng_next(&rng) % channel.trace->count);
    referee r = {.outer = &experiment->channel, .eve = eve, .string = arena->string};
    if (attack->rehearsed)
        rehearse(plan, &channel, &rng, arena);
    if (attack->act != NULL) {
        tk_eve_begin(eve, plan, &channel, attack->act,
                     experiment->strength >= 0 ? experiment->strength : attack->strength,
                     (tk_rng){tk_rng_next(&rng)});
        channel.watch = watch;
        channel.watch_reset = watch_reset;
        channel.watch_context = &r;
    }

    uint8_t key[TK_MAX_KEY_BYTES];
    tk_verdict verdict = {.report.size = sizeof verdict.report, .uncertainty = NAN};
    const tk_report *report = &verdict.report.common;
    size_t place = channel.place;
    verdict.status = pair(plan, &channel, &rng, arena, key, &verdict.report);
    verdict.trace_chips = channel.place - place;
    tk_device_state state = tag.state(tag.context);
    verdict.tag_accepted = state.accepted;
    /* The streaming tag takes one clock a slot, in every try. */
    verdict.tag_clocks = TK_FOR_WINDOWS >> plan->config.form & 1 ? report->slots : state.clocks;

    bool by_reader = verdict.status == TK_OK, by_tag = state.accepted;
    bool taken_over = attack->alone != NULL && leave_alone(attack, &channel, eve);
    unsigned key_bits = plan->config.key_bits;
    bool same_key = state.key_bits == key_bits && !memcmp(key, state.key, sizeof key);
    double uncharged = 0;
    if (attack->act != NULL && (by_reader || by_tag)) {
        verdict.uncertainty =
            stole(eve, state.key, key_bits)
                ? key_bits - eve->stolen_bits
                : fmax(0, tk_eve_surprise(eve, r.string, r.string_bits) - report->leaked_bits);
        if (eve->lesson_count > 0)
            uncharged =
                tk_eve_learnt(eve, r.string) + plan->config.confirm_bits - report->leaked_bits;
    }

    const bool broken[TK_BREAKS] = {
        [TK_ALTERED] =
            (by_reader && r.reader_must_abort) || (by_tag && r.tag_must_abort) || taken_over,
        [TK_KEYS_DIFFER] = by_reader && by_tag && !same_key,
        [TK_READER_ALONE] = by_reader && !by_tag,
        [TK_KEY_KNOWN] = (verdict.uncertainty < key_bits),
        [TK_UNDERCHARGED] = (uncharged > 20),
    };
    for (unsigned i = 0; i < TK_BREAKS; i++)
        verdict.breaks |= (unsigned)broken[i] << i;
    return verdict;
}

#include "lab/trial.h"

#include "twin/allocate.h"

#include <math.h>
#include <string.h>

typedef struct {
    uint8_t string[TK_MAX_MEMORY_BITS];
    const tk_experiment *experiment;
    const tk_tag_stage *stage; /* framing is public, so Eve's count of it serves */
    unsigned string_bits;
    tk_slot_event previous;
    bool reader_must_abort, tag_must_abort;
} referee;

struct tk_arena {
    tk_eve eve;
    referee referee;
    uint8_t workspace[];
};

tk_arena *tk_arena_new(const tk_plan *plan) {
    return tk_allocate(sizeof(tk_arena) + plan->workspace_bytes);
}

/* A slot is altered when a side that uses it hears something other than was sent. */
static void judge_slot(referee *r, const tk_slot_event *event) {
    bool vote = *r->stage == TK_TAG_VOTE1 || *r->stage == TK_TAG_VOTE2;
    bool to_tag = event->slot == TK_LISTEN ? vote : !tk_slot_is_raw(event->slot);
    bool at_tag = to_tag && event->tag_heard != (event->slot & 1U);
    bool at_reader = event->slot == TK_LISTEN && event->reader_heard != event->tag_sent;
    /* In a vote and at the end the reader listens only for an alarm. Eve can always fake one after
     * the reader has sent its last batch, and the tag then rightly accepts. */
    bool alarm_only = vote || *r->stage >= TK_TAG_ACK;
    r->reader_must_abort |= at_tag || at_reader;
    r->tag_must_abort |= at_tag || (at_reader && !alarm_only);
}

static void watch(void *context, const tk_slot_event *event) {
    referee *r = context;
    if (event->slot == TK_LISTEN && tk_slot_is_raw(r->previous.slot) && event->tag_sent &&
        r->string_bits < TK_MAX_MEMORY_BITS)
        r->string[r->string_bits++] = (uint8_t)r->previous.tag_heard;
    judge_slot(r, event);
    r->previous = *event;
    if (r->experiment->watch != NULL)
        r->experiment->watch(r->experiment->watch_context, event);
}

static tk_status pair(const tk_plan *plan, tk_channel *channel, tk_rng *rng, tk_arena *arena,
                      uint8_t *key, tk_report *report) {
    tk_link link = tk_channel_link(channel);
    tk_random random = tk_rng_random(rng);
    return tk_pair(plan, &link, &random, arena->workspace, plan->workspace_bytes, key, report);
}

static void rehearse(const tk_plan *plan, tk_channel *channel, tk_rng *rng, tk_arena *arena) {
    uint8_t key[TK_MAX_KEY_BYTES];
    tk_eve_begin(&arena->eve, plan, channel, tk_listen, 0, (tk_rng){tk_rng_next(rng)});
    (void)pair(plan, channel, rng, arena, key, NULL);
    arena->eve.earlier = arena->eve.log;
}

/* Returns whether she made a tag accept that had not. */
static bool leave_alone(const tk_attack *attack, tk_channel *channel, tk_eve *eve) {
    tk_device tag = channel->device;
    bool accepted = tag.state(tag.context).accepted;
    channel->eve = NULL;
    channel->watch = NULL;
    tk_link link = tk_channel_link(channel);
    attack->alone(eve, &link);
    return !accepted && tag.state(tag.context).accepted;
}

tk_verdict tk_trial(const tk_experiment *experiment, uint64_t index, tk_device tag,
                    tk_arena *arena) {
    const tk_plan *plan = experiment->plan;
    const tk_attack *attack = experiment->attack;
    tk_rng rng = tk_rng_split(experiment->seed, index);
    tk_channel channel = {.device = tag,
                          .noise = experiment->channel_noise,
                          .eve_noise = plan->config.eve_noise,
                          .rng = {tk_rng_next(&rng)}};
    if (attack->rehearsed)
        rehearse(plan, &channel, &rng, arena);
    if (attack->act != NULL)
        tk_eve_begin(&arena->eve, plan, &channel, attack->act,
                     experiment->strength >= 0 ? experiment->strength : attack->strength,
                     (tk_rng){tk_rng_next(&rng)});

    referee *r = &arena->referee;
    *r = (referee){.experiment = experiment, .stage = &arena->eve.stage};
    channel.watch = attack->act != NULL || experiment->watch != NULL ? watch : NULL;
    channel.watch_context = r;

    uint8_t key[TK_MAX_KEY_BYTES];
    tk_verdict verdict = {.uncertainty = NAN};
    verdict.status = pair(plan, &channel, &rng, arena, key, &verdict.report);
    tk_device_state state = tag.state(tag.context);
    verdict.tag_accepted = state.accepted;
    verdict.tag_clocks = state.clocks;

    bool by_reader = verdict.status == TK_OK, by_tag = state.accepted;
    bool taken_over = attack->alone != NULL && leave_alone(attack, &channel, &arena->eve);
    bool same_key = state.key_bits == plan->config.key_bits && !memcmp(key, state.key, sizeof key);
    if (attack->act != NULL && (by_reader || by_tag))
        verdict.uncertainty = fmax(0, tk_eve_surprise(&arena->eve, r->string, r->string_bits) -
                                          verdict.report.leaked_bits);

    const bool broken[TK_BREAKS] = {
        [TK_ALTERED] =
            (by_reader && r->reader_must_abort) || (by_tag && r->tag_must_abort) || taken_over,
        [TK_KEYS_DIFFER] = by_reader && by_tag && !same_key,
        [TK_READER_ALONE] = by_reader && !by_tag,
        [TK_KEY_KNOWN] = verdict.uncertainty < plan->config.key_bits,
    };
    for (unsigned i = 0; i < TK_BREAKS; i++)
        verdict.breaks |= (unsigned)broken[i] << i;
    return verdict;
}

/* What Eve does in every attack: follow the protocol, and work out the odds of each kept bit. */
#include "lab/eve.h"

#include <math.h>
#include <string.h>

/* Bayes' rule: the tag holds 1 if a 1 was sent and arrived right, or a 0 and arrived wrong. */
static void work_out_beliefs(tk_eve *eve, unsigned slots, double p, double q) {
    double right = pow(1 - p, slots), wrong = pow(p, slots);
    for (unsigned ones = 0; ones <= slots; ones++) {
        double if_0 = pow(q, ones) * pow(1 - q, slots - ones);
        double if_1 = pow(q, slots - ones) * pow(1 - q, ones);
        eve->belief_after[ones] =
            (float)((if_1 * right + if_0 * wrong) / ((if_0 + if_1) * (right + wrong)));
    }
}

static void learn(tk_eve *eve, tk_overheard heard, unsigned action) {
    const tk_tag *shadow = &eve->shadow;
    if (heard.raw) {
        eve->group_ones += heard.from_reader;
        if (action & (TK_RAISE_AT_TAG | TK_CANCEL))
            eve->group_bit = (action & TK_RAISE_AT_TAG) != 0;
    } else if (shadow->stage == TK_TAG_REPLY) {
        if (heard.from_tag && eve->string_bits < TK_MAX_MEMORY_BITS)
            eve->belief[eve->string_bits++] =
                eve->group_bit >= 0 ? (float)eve->group_bit : eve->belief_after[eve->group_ones];
        eve->group_ones = 0;
        eve->group_bit = -1;
    } else if (shadow->phase == TK_IDENTIFY && shadow->stage == TK_TAG_DATA) {
        eve->log.identifier = eve->log.identifier << 1 | heard.from_tag;
    }
    if (eve->log.slots < TK_EVE_LOG_SLOTS) {
        eve->log.from_reader[eve->log.slots] = (uint8_t)heard.from_reader;
        eve->log.from_tag[eve->log.slots++] = (uint8_t)heard.from_tag;
    }
}

static unsigned overhear(void *context, tk_overheard heard) {
    tk_eve *eve = context;
    unsigned action = eve->act(eve, heard);
    learn(eve, heard, action);
    eve->stage = eve->shadow.stage;
    /* Her own tag takes any digest. */
    if (eve->shadow.phase == TK_VERIFY)
        eve->shadow.digest = eve->shadow.word;
    tk_tag_slot(&eve->shadow, heard.from_reader, tk_rng_bit(&eve->rng));
    return action;
}

void tk_eve_begin(tk_eve *eve, const tk_plan *plan, tk_channel *channel,
                  unsigned (*act)(tk_eve *, tk_overheard), double strength, tk_rng rng) {
    /* Roughly the clean zeros that each phase has. */
    static const uint32_t chances[] = {32, 3000, 1000, 32, 16, 16, 1000, 1};

    memset(&eve->act, 0, sizeof *eve - offsetof(tk_eve, act));
    tk_tag_init(&eve->shadow, plan->config.hash_bits, plan->config.memory_bits);
    work_out_beliefs(eve, 1U << plan->rounds, channel->noise, channel->eve_noise);
    eve->log.slots = 0;
    eve->log.identifier = 0;
    eve->act = act;
    eve->rng = rng;
    /* Weak injection is the kind that can pass unseen, so a sweep dwells on it. */
    eve->strength = strength >= 0 ? strength : pow(tk_rng_below(&eve->rng, 1001) / 1000.0, 3);
    eve->group_bit = -1;
    eve->variant = tk_rng_below(&eve->rng, 6);
    eve->target = (tk_phase)tk_rng_below(&eve->rng, TK_EMIT + 1);
    eve->wait = tk_rng_below(&eve->rng, chances[eve->target]);

    channel->eve = overhear;
    channel->eve_context = eve;
}

double tk_eve_surprise(const tk_eve *eve, const uint8_t *string, unsigned bits) {
    double surprise = 0;
    for (unsigned i = 0; i < bits && i < eve->string_bits; i++)
        surprise -= log2(fmax(string[i] ? eve->belief[i] : 1 - eve->belief[i], 0x1p-24));
    return surprise;
}

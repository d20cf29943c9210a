/* What Eve does in every attack: follow the protocol, and work out the odds of each kept bit. */
#include "lab/eve.h"

#include <math.h>
#include <string.h>

/* ---- Believing ---- */

double tk_eve_chance(const tk_eve *eve, double odds) {
    double prior = eve->form == TK_UPLINK ? 0.5 + eve->channel->bias : 0.5;
    if (isinf(odds))
        return odds > 0;
    return prior / (prior + (1 - prior) * exp(-odds));
}

/* Bayes' rule: the tag holds 1 if a 1 was sent and arrived right, or a 0 and arrived wrong. */
static double belief_at(const tk_eve *eve, double odds) {
    double sent = tk_eve_chance(eve, odds), kept[2];
    for (unsigned bit = 0; bit < 2; bit++)
        kept[bit] = (1 - sent) * eve->arrives[0][bit] + sent * eve->arrives[1][bit];
    return kept[1] / (kept[0] + kept[1]);
}

static double belief_in_group(const tk_eve *eve) {
    return eve->group_bit >= 0 ? eve->group_bit : belief_at(eve, eve->group_odds);
}

static void believe(tk_eve *eve, double belief) {
    if (eve->string_bits < TK_EVE_MAX_BITS)
        eve->belief[eve->string_bits++] = (float)belief;
}

static void learn_string(tk_eve *eve, tk_overheard heard, unsigned action) {
    if (heard.raw && eve->form == TK_UPLINK) {
        believe(eve, tk_eve_chance(eve, heard.odds));
    } else if (heard.raw) {
        eve->group_slots++;
        eve->group_ones += heard.from_reader;
        eve->group_odds += heard.odds;
        if (action & (TK_RAISE_AT_TAG | TK_CANCEL))
            eve->group_bit = (action & TK_RAISE_AT_TAG) != 0;
    } else if (eve->group_slots > 0) {
        if (heard.from_tag)
            believe(eve, belief_in_group(eve));
        eve->group_slots = eve->group_ones = 0;
        eve->group_odds = 0;
        eve->group_bit = -1;
    }
}

double tk_eve_surprise(const tk_eve *eve, const uint8_t *string, unsigned bits) {
    double surprise = 0, chance = 1;
    for (unsigned i = 0; i < bits && i < eve->string_bits; i++) {
        double right = fabs(1.0 - string[i] - eve->belief[i]);
        chance *= isnan(right) ? 1 : right > 0x1p-24 ? right : 0x1p-24;
        if (i % 32 == 31) {
            surprise -= log2(chance);
            chance = 1;
        }
    }
    return surprise - log2(chance);
}

double tk_eve_learnt(const tk_eve *eve, const uint8_t *string) {
    double bits = 0;
    for (const tk_lesson *l = eve->lessons; l < eve->lessons + eve->lesson_count; l++)
        bits += l->bits[string[l->place]];
    return bits;
}

/* ---- Following ---- */

static void follow_buffered(tk_eve *eve, tk_overheard heard) {
    tk_tag *shadow = &eve->shadow.buffered;
    if (shadow->phase == TK_IDENTIFY && shadow->stage == TK_TAG_DATA)
        eve->log.identifier = eve->log.identifier << 1 | heard.from_tag;
    /* Her own tag takes any digest. */
    if (shadow->phase == TK_VERIFY)
        shadow->digest = shadow->word;
    tk_tag_slot(shadow, heard.from_reader, shadow->phase == TK_HELLO && tk_rng_bit(&eve->rng));
}

static void follow_stream(tk_eve *eve, tk_overheard heard) {
    tk_stream *shadow = &eve->shadow.stream;
    tk_eve_window *window = &eve->window;
    if (eve->phase == TK_QUERY && eve->stage == TK_TAG_REPLY &&
        window->queries++ < TK_LOCATING_ROWS) {
        window->masks[window->queries - 1] = eve->word & TK_WINDOW_MASK;
        window->answers |= (unsigned)heard.from_tag << (window->queries - 1);
    }
    window->seeded |= eve->phase == TK_SEED && eve->stage == TK_TAG_DATA && heard.from_reader;
    eve->word = eve->word << 1 | heard.from_reader;
    if (!eve->impersonating)
        shadow->tx = heard.from_tag;
    tk_stream_slot(shadow, heard.from_reader, eve->impersonating && tk_rng_bit(&eve->rng));

    if (eve->stage != TK_TAG_VOTE2 || shadow->stage != TK_STREAM_DATA)
        return;
    if (eve->phase == TK_VERIFY) {
        for (unsigned i = window->start; !window->seeded && i < eve->string_bits; i++)
            eve->belief[i] = NAN;
        eve->windows += eve->loads == 0;
        *window = (tk_eve_window){.start = eve->string_bits};
    }
    eve->loads += shadow->phase == TK_STREAM_LOAD;
}

static unsigned overhear(void *context, tk_overheard heard) {
    tk_eve *eve = context;
    eve->stage = tk_eve_stage(eve);
    eve->phase = tk_eve_phase(eve);
    unsigned action = eve->act(eve, heard);
    learn_string(eve, heard, action);
    unsigned logged = eve->log.slots;
    if (logged < TK_EVE_LOG_SLOTS) {
        eve->log.slots++;
        eve->log.from_reader[logged] = heard.from_reader;
        eve->log.from_tag[logged] = heard.from_tag;
    }
    if (eve->form == TK_BUFFERED)
        follow_buffered(eve, heard);
    else
        follow_stream(eve, heard);
    return action;
}

static void begin_try(void *context) {
    tk_eve *eve = context;
    const tk_config2 *config = &eve->plan->config;
    eve->tries++;
    eve->last_windows = eve->windows;
    memset(&eve->string_bits, 0, sizeof *eve - offsetof(tk_eve, string_bits));
    eve->group_bit = -1;
    eve->difference.key_bits = config->key_bits;
    if (eve->form == TK_BUFFERED)
        tk_tag_reset(&eve->shadow.buffered);
    else
        tk_stream_reset(&eve->shadow.stream);
}

/* ---- Aiming ---- */

/* The streaming tag's try is a row of stretches, each up to a count frame: the windows, and then
 * one from each load. Within one, its phases come in this order. */
static const tk_phase stretch_phases[] = {TK_HELLO, TK_CONFIRM, TK_DISTIL,
                                          TK_QUERY, TK_SEED,    TK_VERIFY};

static int place_of(unsigned stretch, tk_phase phase) {
    int order = 0;
    while (stretch_phases[order] != phase)
        order++;
    return (int)stretch * 8 + order;
}

int tk_eve_aim(const tk_eve *eve) {
    if (eve->form == TK_BUFFERED)
        return (int)eve->phase - (int)eve->target;
    unsigned stretch = eve->loads > 0 ? TK_EVE_MAX_BITS + eve->loads : eve->windows;
    return place_of(stretch, eve->phase) - place_of(eve->stretch, eve->target);
}

static void choose_target(tk_eve *eve) {
    /* Roughly the clean zeros that each of the buffered tag's phases has. */
    static const uint32_t chances[] = {32, 3000, 1000, 32, 16, 16, 1000, 1};
    if (eve->form == TK_BUFFERED) {
        eve->target = (tk_phase)tk_rng_below(&eve->rng, TK_EMIT + 1);
        eve->wait = tk_rng_below(&eve->rng, chances[eve->target]);
        return;
    }
    eve->target = stretch_phases[tk_rng_below(&eve->rng, 6)];
    eve->wait = tk_rng_below(&eve->rng, 2) * tk_rng_below(&eve->rng, 32);
    unsigned load = tk_rng_below(&eve->rng, 2 * TK_CLOSING_LOADS);
    eve->stretch = load == 0 ? 0
                   : load <= TK_CLOSING_LOADS
                       ? TK_EVE_MAX_BITS + load
                       : tk_rng_below(&eve->rng, eve->plan->internal.first_look);
    if (load > 0 && eve->target == TK_HELLO)
        eve->target = TK_CONFIRM;
    /* The last stretch is its load alone. */
    if (load == TK_CLOSING_LOADS) {
        eve->target = TK_CONFIRM;
        eve->wait = 0;
    }
}

void tk_eve_begin(tk_eve *eve, const tk_plan2 *plan, tk_channel *channel, tk_act *act,
                  double strength, tk_rng rng) {
    memset(&eve->plan, 0, sizeof *eve - offsetof(tk_eve, plan));
    eve->plan = plan;
    eve->form = plan->config.form;
    eve->channel = channel;
    (void)tk_twin_device(&eve->shadow, &plan->config);
    for (unsigned sent = 0; sent < 2; sent++) {
        double errs = channel->noise + (sent ? channel->skew : -channel->skew);
        eve->arrives[sent][sent] = pow(1 - errs, plan->group);
        eve->arrives[sent][!sent] = pow(errs, plan->group);
    }
    eve->log.slots = 0;
    eve->log.identifier = 0;
    eve->act = act;
    eve->rng = rng;
    /* Weak injection is the kind that can pass unseen, so a sweep dwells on it. */
    eve->strength = strength >= 0 ? strength : pow(tk_rng_below(&eve->rng, 1001) / 1000.0, 3);
    eve->variant = tk_rng_below(&eve->rng, 6);
    choose_target(eve);

    channel->eve = overhear;
    channel->eve_reset = begin_try;
    channel->eve_context = eve;
}

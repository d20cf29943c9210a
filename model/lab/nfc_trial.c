#include "lab/nfc_eve.h"
#include "lib/nfc_reader.h"
#include "twin/allocate.h"

#include <math.h>
#include <string.h>

tk_nfc_experiment tk_nfc_experiment_for(const tk_nfc_config *config, const tk_nfc_attack *attack,
                                        uint64_t seed) {
    return (tk_nfc_experiment){.config = *config,
                               .attack = attack,
                               .field = tk_nfc_field_new(config->key_bits, config->quiet, seed),
                               .eve_noise = config->eve_noise_ppm / 1e6,
                               .strength = -1,
                               .seed = seed};
}

static bool tag_accepts(tk_nfc_eve *eve) {
    uint8_t key[TK_MAX_KEY_BYTES];
    return tk_nfc_field_key(&eve->field, key);
}

static uint64_t fill(void *context, uint32_t pause) {
    const tk_nfc_eve *eve = context;
    return pause >= eve->fill_from && pause < eve->fill_to ? eve->filling : 0;
}

static bool switch_field(void *context, bool on) {
    tk_nfc_eve *eve = context;
    if (on && !eve->field.on) {
        eve->tries += eve->tries == 0 || eve->frames > 0; /* one try may reset the tag thrice */
        eve->frames = eve->fill_to = eve->resets = 0;
        eve->stage = TK_NFC_OPENING;
        eve->tag_sum = eve->notes.code->start;
        if (eve->experiment->attack->before)
            eve->experiment->attack->before(eve);
        eve->notes = (tk_nfc_notes){.code = eve->notes.code};
        eve->spoke = eve->field.now;
    }
    eve->field.on = on;
    return true;
}

static void overhear_frame(tk_nfc_eve *eve) {
    eve->stage = ++eve->frames <= eve->plan.draws                 ? TK_NFC_DRAWING
                 : eve->frames <= eve->plan.draws + TK_NFC_CHECKS ? TK_NFC_CHECKING
                                                                  : TK_NFC_CLOSING;
    eve->pauses = tk_nfc_note_frame(&eve->notes, eve->frame, eve->stage == TK_NFC_CHECKING);
    eve->notes.key_step = eve->notes.step;
    if (eve->stage != TK_NFC_DRAWING)
        return;
    eve->draw_step = eve->notes.step;
    eve->notes.step += TK_NFC_DRAW_BITS + 1;
    for (unsigned i = 0; i < TK_NFC_DRAW_BITS; i++)
        eve->known[i] = !tk_rng_chance(&eve->rng, eve->misses);
}

/* She takes a bit from the air if she knows it, and else from her copy of the source, if any. */
static void overhear_draw(tk_nfc_eve *eve) {
    for (unsigned i = 0; i < TK_NFC_DRAW_BITS; i++) {
        unsigned at = (eve->draw_step + i) % TK_NFC_POSITIONS;
        bool foreseen = eve->source && eve->source(&eve->source_copy);
        eve->notes.heard[at] ^= eve->known[i] ? !tk_nfc_bit(eve->reply, i) : foreseen;
        eve->notes.missed[at] |= !eve->known[i] && !eve->source;
    }
}

static tk_nfc_heard exchange(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                             tk_nfc_frame *reply) {
    tk_nfc_eve *eve = context;
    bool accepted = tag_accepts(eve);
    eve->frame = frame;
    eve->timeout_us = timeout_us;
    eve->reply = reply;
    if (frame) {
        overhear_frame(eve);
        eve->spoke = eve->field.now + (frame->bits + 2) * TK_NFC_BIT;
    }
    eve->field.misses_whispers = !tk_nfc_asked(eve, TK_NFC_DRAWING);
    tk_nfc_heard heard = eve->experiment->attack->answer(eve);
    /* The promises do not rest on the reader's timing of a beacon, so no defence may either. An
     * attack from outside the model does without this, and so wins on any receiver. */
    if (!frame && heard != TK_NFC_SILENCE && !eve->experiment->attack->outside_model)
        tk_nfc_draw_out(eve);
    if (heard == TK_NFC_FRAME && eve->stage == TK_NFC_DRAWING && reply->bits >= TK_NFC_DRAW_BITS)
        overhear_draw(eve);
    eve->reader_won_tag = tag_accepts(eve) && (eve->reader_won_tag || !accepted);
    return heard;
}

static uint32_t idle(void *context, uint32_t us) {
    tk_nfc_eve *eve = context;
    eve->field.now += eve->stalls ? tk_nfc_cycles(us) : 0;
    return tk_nfc_field_link(&eve->field).clock(&eve->field, eve->stalls ? 0 : us);
}

/* The referee. Eve may pair with the tag herself, so a tag that she has won is no break. */
static void judge(tk_nfc_eve *eve, const uint8_t key[TK_MAX_KEY_BYTES], tk_verdict *v) {
    const tk_nfc_attack *attack = eve->experiment->attack;
    uint8_t tag_key[TK_MAX_KEY_BYTES];
    v->tag_accepted = tk_nfc_field_key(&eve->field, tag_key);
    if (v->status != TK_OK) {
        v->breaks = (unsigned)(v->tag_accepted && eve->reader_won_tag) << TK_ALTERED;
        return;
    }
    bool differ = v->tag_accepted && memcmp(key, tag_key, sizeof tag_key) != 0;
    if (attack->after) {
        attack->after(eve);
        differ |=
            tk_nfc_field_key(&eve->field, tag_key) && memcmp(key, tag_key, sizeof tag_key) != 0;
    }
    if (attack->answer)
        v->uncertainty = tk_nfc_uncertainty(&eve->notes, key);
    v->breaks = (unsigned)differ << TK_KEYS_DIFFER | (unsigned)!v->tag_accepted << TK_READER_ALONE |
                (unsigned)(v->uncertainty < eve->notes.code->key_bits) << TK_KEY_KNOWN |
                (unsigned)(attack->answer && v->report.tries > eve->plan.most_tries)
                    << TK_UNDERCHARGED;
}

tk_nfc_eve *tk_nfc_eve_new(const tk_nfc_experiment *experiment, uint64_t seed, tk_nfc_link *link) {
    const tk_nfc_attack *attack = experiment->attack;
    tk_nfc_eve *eve = tk_allocate(sizeof *eve);
    *eve =
        (tk_nfc_eve){.experiment = experiment,
                     .field = experiment->field,
                     .rng = tk_rng_split(seed, 3),
                     .strength = experiment->strength < 0 ? attack->strength : experiment->strength,
                     .misses = 2 * experiment->eve_noise,
                     .notes.code = tk_nfc_code_for(experiment->config.key_bits)};
    eve->field.tag_rng = tk_rng_split(seed, 0);
    eve->field.rng = tk_rng_split(seed, 1);
    *link = tk_nfc_field_link(&eve->field);
    if (attack->answer) {
        tk_nfc_make_plan(&eve->plan, &experiment->config);
        eve->field.fill = fill;
        eve->field.fill_context = eve;
        *link = (tk_nfc_link){eve, switch_field, exchange, idle};
    }
    return eve;
}

tk_verdict tk_nfc_trial(const tk_nfc_experiment *experiment, uint64_t index) {
    uint64_t seed = tk_rng_split(experiment->seed, index).state;
    tk_nfc_link link;
    tk_nfc_eve *eve = tk_nfc_eve_new(experiment, seed, &link);
    if (experiment->through)
        link = experiment->through(experiment->through_context, link);

    uint8_t workspace[TK_NFC_WORKSPACE_BYTES], key[TK_MAX_KEY_BYTES];
    tk_rng rng = tk_rng_split(seed, 2);
    tk_random random = tk_rng_random(&rng);
    tk_nfc_report report;
    tk_verdict v = {.uncertainty = NAN};
    v.status = tk_nfc_pairing_call(experiment->whispered)(
        &experiment->config, &link, &random, workspace, sizeof workspace, key, &report);
    v.report.tries = report.tries;
    v.report.common.raw_bits = report.draws * TK_NFC_DRAW_BITS;
    v.air_us = report.air_us;
    if (v.status != TK_OK)
        tk_nfc_field_wait(&eve->field, TK_NFC_BIT); /* the field is off, unless she holds it up */
    judge(eve, key, &v);
    free(eve);
    return v;
}

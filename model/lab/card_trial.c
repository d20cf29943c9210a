#include "lab/card_trial.h"

#include "lab/card_eve.h"
#include "lab/nfc_eve.h"
#include "twin/allocate.h"

#include <math.h>
#include <string.h>

tk_attack tk_card_attack_at(unsigned index) {
    if (index < tk_nfc_attack_count) {
        const tk_nfc_attack *a = &tk_nfc_attacks[index];
        /* A card that accepts alone keeps nothing, so that limit of the tag's is gone. */
        bool outside = a->outside_model && strcmp(a->name, "tag-alone") != 0;
        return (tk_attack){a->name, a->summary, a->strength, TK_FOR_NFC, .outside_model = outside};
    }
    if (index - tk_nfc_attack_count >= tk_card_attack_count)
        return (tk_attack){0};
    const tk_card_attack *a = &tk_card_attacks[index - tk_nfc_attack_count];
    return (tk_attack){a->name, a->summary, 0, TK_FOR_NFC, .outside_model = a->is_limit};
}

/* ---- An attack on the pairing ---- */

/* Eve attacks for as long as the reader pairs. If she then has every bit, she goes on with a card
 * of her own that has the key. If not, she can only let the real card speak. */
typedef struct {
    tk_card_eve *scene;
    tk_nfc_eve *eve;
    tk_nfc_link attacked, link; /* the second is the one in use */
    double uncertainty;
} enrolment;

static void end_pairing(enrolment *e) {
    tk_nfc_eve *eve = e->eve;
    const tk_nfc_attack *attack = eve->experiment->attack;
    e->link = tk_nfc_field_link(&eve->field);
    eve->fill_to = 0;
    if (eve->stage != TK_NFC_CLOSING)
        return; /* nothing paired */

    e->uncertainty = tk_nfc_uncertainty_of(&eve->notes);
    const tk_nfc_poly guess = tk_nfc_best_guess(&eve->notes);
    bool missed_nothing = memchr(eve->notes.missed, true, sizeof eve->notes.missed) == NULL;
    if (attack->after != NULL)
        attack->after(eve);
    if (missed_nothing)
        e->link = tk_eve_candidate(e->scene, guess, eve->field.now);
}

static bool switch_field(void *context, bool on) {
    const tk_nfc_link *link = &((enrolment *)context)->link;
    return link->field(link->context, on);
}

static uint32_t idle(void *context, uint32_t wait_us) {
    const tk_nfc_link *link = &((enrolment *)context)->link;
    return link->clock(link->context, wait_us);
}

/* No draw is asked for with seven bits, and nothing of the pairing follows its pad. */
static tk_nfc_heard exchange(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                             tk_nfc_frame *reply) {
    enrolment *e = context;
    bool between_tries = e->eve->stage == TK_NFC_OPENING || e->eve->stage == TK_NFC_CLOSING;
    if (e->link.context == e->attacked.context && between_tries && frame != NULL &&
        frame->bits == TK_CARD_SHORT_BITS)
        end_pairing(e);
    return e->link.exchange(e->link.context, frame, timeout_us, reply);
}

static void attack_pairing(tk_card_eve *scene, const tk_nfc_experiment *experiment, uint64_t seed,
                           tk_verdict *v) {
    tk_desk *desk = &scene->desk;
    enrolment e = {scene, .uncertainty = NAN};
    e.eve = tk_nfc_eve_new(experiment, seed, &e.attacked);
    e.link = e.attacked;
    desk->field.device = (tk_nfc_device){0}; /* the card lies in her field instead */
    tk_card_put(&desk->card, &e.eve->field);
    desk->link = e.attacked;
    if (experiment->attack->answer != NULL)
        desk->link = (tk_nfc_link){&e, switch_field, exchange, idle};

    tk_eve_sees_enrol(scene);
    if (scene->status == TK_OK) {
        v->uncertainty = e.uncertainty;
        tk_eve_wins_if(scene, TK_KEY_KNOWN, e.uncertainty < 8 * TK_CARD_KEY_BYTES);
        tk_eve_wins_if(scene, TK_UNDERCHARGED, desk->report.tries > TK_NFC_TRIES);
    }
    free(e.eve);
}

/* ---- Any attack ---- */

tk_verdict tk_card_trial(const tk_card_experiment *experiment, uint64_t index) {
    tk_nfc_experiment pairing = experiment->pairing;
    uint64_t seed = tk_rng_split(pairing.seed, index).state;
    tk_verdict v = {.uncertainty = NAN};
    tk_card_eve *scene = tk_allocate(sizeof *scene);
    tk_card_eve_open(scene, &pairing, experiment->logic, seed);
    if (experiment->attack < tk_nfc_attack_count) {
        pairing.attack = &tk_nfc_attacks[experiment->attack];
        attack_pairing(scene, &pairing, seed, &v);
    } else {
        tk_card_attacks[experiment->attack - tk_nfc_attack_count].run(scene);
    }
    bool left_alone = scene->desk.report.air_us == 0; /* she had the card to herself */
    v.status = left_alone ? tk_desk_verify(&scene->desk) : scene->status;
    v.breaks = scene->breaks;
    v.report.tries = scene->desk.report.tries;
    v.air_us = scene->desk.report.air_us;
    free(scene);
    return v;
}

/* Enrol, verify and release: what the reader stores, and when it may believe a card. */
#include "lib/card_commands.h"
#include "lib/card_radio.h"

#include <string.h>

/* It holds a key: `finish` wipes it. */
typedef struct {
    tk_card_session session;
    const tk_card_store *store;
    tk_card_key key;       /* the card's, once it has proved it */
    tk_card_purpose state; /* by that proof */
    tk_card_radio radio;   /* its link is NULL over a tk_card_link */
    uint32_t began;
} reader;

typedef tk_status job(reader *r);

static tk_status save_as(const reader *r, tk_card_key *key, tk_key_state state) {
    key->state = state;
    return r->store->save(r->store->context, key) ? TK_OK : TK_STORE_FAILED;
}

/* Returns TK_OK, TK_UNKNOWN_CARD past the last key of the card's UID, or TK_STORE_FAILED. */
static tk_status load(const reader *r, unsigned index, tk_card_key *key) {
    const uint8_t *uid = r->session.report.uid;
    tk_store_answer answer = r->store->load(r->store->context, uid, index, key);
    memcpy(key->uid, uid, sizeof key->uid);
    if (answer == TK_STORE_NO_MORE)
        return TK_UNKNOWN_CARD;
    return answer == TK_STORE_FOUND ? TK_OK : TK_STORE_FAILED;
}

/* Finds which of its UID's keys the card has, and what state it is in. */
static tk_status identify(reader *r) {
    tk_card_proof proof;
    tk_status status = tk_card_prove(&r->session, &proof);
    for (unsigned index = 0; status == TK_OK; index++) {
        status = load(r, index, &r->key);
        if (status != TK_OK)
            return status == TK_UNKNOWN_CARD && index > 0 ? TK_WRONG_KEY : status;
        r->state = tk_card_state_shown(&proof, &r->key);
        if (r->state != TK_CARD_STATES)
            break;
    }
    return status;
}

/* ---- Verify and release ---- */

static tk_status verify(reader *r) {
    tk_status status = identify(r);
    if (status != TK_OK)
        return status;
    if (r->key.state == TK_KEY_PENDING)
        return TK_PENDING_KEY;
    if (r->key.state != TK_KEY_KEPT || r->state == TK_CARD_RELEASED)
        return TK_RELEASED_KEY;
    return r->state == TK_CARD_CANDIDATE ? TK_NOT_KEPT : TK_OK;
}

/* The store comes first. Once the answer is on the air Eve can block it, and use it when she will.
 */
static tk_status release_key(reader *r) {
    tk_status status = TK_OK;
    if (r->key.state != TK_KEY_RELEASED)
        status = save_as(r, &r->key, TK_KEY_RELEASED);
    if (status != TK_OK || r->state == TK_CARD_RELEASED)
        return status;
    return tk_card_order(&r->session, &r->key, false);
}

static tk_status release(reader *r) {
    tk_status status = r->store->save != NULL ? identify(r) : TK_BAD_ARGUMENT;
    return status == TK_OK ? release_key(r) : status;
}

/* ---- Enrol ---- */

/* A UID may have only one kept key, so this makes room for r->key. If the store has another, that
 * is marked released with `retire`, and gives TK_UID_TAKEN without. */
static tk_status clear_the_uid(const reader *r, bool retire) {
    tk_card_key other;
    tk_status status = TK_OK;
    for (unsigned index = 0; status == TK_OK; index++) {
        status = load(r, index, &other);
        if (status == TK_OK && other.state == TK_KEY_KEPT)
            status = retire ? save_as(r, &other, TK_KEY_RELEASED) : TK_UID_TAKEN;
    }
    tk_wipe(&other, sizeof other);
    return status == TK_UNKNOWN_CARD ? TK_OK : status;
}

/* Has the card prove r->key under the UID that it gave, and that it is in this state. */
static tk_status expect_state(reader *r, tk_card_purpose state, tk_status otherwise) {
    tk_card_proof proof;
    tk_status status = tk_card_prove(&r->session, &proof);
    if (status == TK_LINK_FAILED || status == TK_RANDOM_FAILED)
        return status;
    memcpy(r->key.uid, r->session.report.uid, sizeof r->key.uid);
    return status == TK_OK && tk_card_state_shown(&proof, &r->key) == state ? TK_OK : otherwise;
}

/* A pairing gives its key with each byte's first bit highest. The card's cipher takes the same bits
 * in the same order, and so has each byte's first bit lowest. */
static uint8_t reversed(uint8_t byte) {
    unsigned result = 0;
    for (unsigned i = 0; i < 8; i++, byte >>= 1)
        result = result << 1 | (byte & 1U);
    return (uint8_t)result;
}

/* Both calls are direct, so that `make cortex-m` can follow them to the deepest stack. */
static tk_status pair_as_told(reader *r, const tk_card_config *config, void *workspace,
                              size_t workspace_bytes, tk_nfc_report *report) {
    const tk_nfc_link *link = r->radio.link;
    const tk_random *random = r->session.pool.source;
    if (config->whispered)
        return tk_nfc_pair_whispered(&config->pairing, link, random, workspace, workspace_bytes,
                                     r->key.key, report);
    return tk_nfc_pair(&config->pairing, link, random, workspace, workspace_bytes, r->key.key,
                       report);
}

/* After a pairing, neither side may trust its verdict until the key has been used. */
static tk_status confirm_new_key(reader *r) {
    for (unsigned i = 0; i < TK_CARD_KEY_BYTES; i++)
        r->key.key[i] = reversed(r->key.key[i]);
    return expect_state(r, TK_CARD_CANDIDATE, TK_KEY_UNCONFIRMED);
}

/* Nothing paired, so the card may be a kept one whose enrolment or release was cut short. It is
 * released, to be paired anew. A pending key is never made good: Eve may know it. */
static tk_status release_unfinished(reader *r) {
    tk_status status = tk_card_radio_restart(&r->radio);
    if (status == TK_OK)
        status = identify(r);
    if (status == TK_BLANK_CARD)
        return TK_NO_CARD; /* it was not in place when the pairing began */
    if (status == TK_UNKNOWN_CARD || status == TK_WRONG_KEY)
        return TK_NOT_BLANK;
    if (status != TK_OK)
        return status;
    status = r->key.state == TK_KEY_KEPT ? TK_NOT_BLANK : release_key(r);
    r->session.selected = false;
    return status;
}

/* The key is on file before the card can have it in its memory. It counts as kept only on two
 * proofs: that the card wrote its flag to the end, and that it found the key there after a reset.
 * The second alone could come from a flag that was half written, and reads as set only by chance.
 */
static tk_status make_kept(reader *r, const tk_card_config *config) {
    bool replace = config->replace && memcmp(config->replace, r->key.uid, sizeof r->key.uid) == 0;
    tk_status status = replace ? TK_OK : clear_the_uid(r, false);
    if (status == TK_OK)
        status = save_as(r, &r->key, TK_KEY_PENDING);
    if (status == TK_OK)
        status = tk_card_order(&r->session, &r->key, true);
    if (status == TK_OK && config->witness != NULL && !config->witness(config->context))
        status = TK_NOT_WITNESSED;
    if (status == TK_OK)
        status = tk_card_radio_restart(&r->radio);
    r->session.selected = false;
    if (status == TK_OK)
        status = expect_state(r, TK_CARD_KEPT, TK_NOT_KEPT);
    if (status == TK_OK)
        status = clear_the_uid(r, replace);
    return status == TK_OK ? save_as(r, &r->key, TK_KEY_KEPT) : status;
}

/* ---- The calls ---- */

/* Returns whether nothing is missing. */
static bool begin(reader *r, const tk_random *random, const tk_card_store *store) {
    memset(r, 0, sizeof *r);
    r->session.pool.source = random;
    r->store = store;
    return random && random->fill && store && store->load;
}

/* Comes before any refusal, so that `finish` can switch the field off. */
static bool attach_radio(reader *r, const tk_nfc_link *link) {
    if (!link || !link->field || !link->exchange || !link->clock)
        return false;
    r->radio.link = link;
    r->session.link = tk_card_radio_link(&r->radio);
    r->began = link->clock(link->context, 0);
    return true;
}

static tk_status finish(reader *r, tk_status status, tk_card_report *report) {
    const tk_nfc_link *link = r->radio.link;
    if (link != NULL) {
        r->session.report.air_us = link->clock(link->context, 0) - r->began;
        link->field(link->context, false);
    }
    if (report != NULL)
        *report = r->session.report;
    tk_wipe(r, sizeof *r);
    return status;
}

static tk_status run_on_radio(job *run, const tk_nfc_link *link, const tk_random *random,
                              const tk_card_store *store, tk_card_report *report) {
    reader r;
    bool whole = begin(&r, random, store);
    if (!attach_radio(&r, link) || !whole)
        return finish(&r, TK_BAD_ARGUMENT, report);
    tk_status status = tk_card_radio_start(&r.radio);
    return finish(&r, status == TK_OK ? run(&r) : status, report);
}

static tk_status run_on_link(job *run, const tk_card_link *link, const tk_random *random,
                             const tk_card_store *store, tk_card_report *report) {
    reader r;
    if (!begin(&r, random, store) || !link || !link->select || !link->transceive)
        return finish(&r, TK_BAD_ARGUMENT, report);
    r.session.link = *link;
    return finish(&r, run(&r), report);
}

tk_status tk_card_verify(const tk_nfc_link *link, const tk_random *random,
                         const tk_card_store *store, tk_card_report *report) {
    return run_on_radio(verify, link, random, store, report);
}

tk_status tk_card_release(const tk_nfc_link *link, const tk_random *random,
                          const tk_card_store *store, tk_card_report *report) {
    return run_on_radio(release, link, random, store, report);
}

tk_status tk_card_verify_over(const tk_card_link *link, const tk_random *random,
                              const tk_card_store *store, tk_card_report *report) {
    return run_on_link(verify, link, random, store, report);
}

tk_status tk_card_release_over(const tk_card_link *link, const tk_random *random,
                               const tk_card_store *store, tk_card_report *report) {
    return run_on_link(release, link, random, store, report);
}

tk_status tk_card_enrol(const tk_card_config *config, const tk_nfc_link *link,
                        const tk_random *random, const tk_card_store *store, void *workspace,
                        size_t workspace_bytes, tk_card_report *report) {
    reader r;
    bool whole = begin(&r, random, store);
    if (!attach_radio(&r, link) || !whole || !store->save || !config ||
        config->pairing.key_bits != 8 * TK_CARD_KEY_BYTES)
        return finish(&r, TK_BAD_ARGUMENT, report);

    tk_nfc_report pairing;
    tk_status status = pair_as_told(&r, config, workspace, workspace_bytes, &pairing);
    r.began = link->clock(link->context, 0) - pairing.air_us; /* when the field first came on */
    if (status == TK_NO_TAG) {
        /* That pairing drew nothing, so a second adds nothing to Eve's chances. */
        status = release_unfinished(&r);
        if (status == TK_OK)
            status = pair_as_told(&r, config, workspace, workspace_bytes, &pairing);
    }
    r.session.report.tries = pairing.tries;
    if (status == TK_OK)
        status = confirm_new_key(&r);
    if (status == TK_OK)
        status = make_kept(&r, config);
    return finish(&r, status == TK_NO_TAG ? TK_CARD_LOST : status, report);
}

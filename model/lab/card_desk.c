#include "lab/card_desk.h"

#include <string.h>

/* ---- The store ---- */

const tk_card_key *tk_ram_store_find(const tk_ram_store *store, const uint8_t *uid,
                                     const uint8_t *key) {
    for (const tk_card_key *held = store->keys; held < store->keys + store->count; held++)
        if (memcmp(held->uid, uid, sizeof held->uid) == 0 &&
            memcmp(held->key, key, sizeof held->key) == 0)
            return held;
    return NULL;
}

static tk_store_answer load(void *context, const uint8_t uid[TK_CARD_UID_BYTES], unsigned index,
                            tk_card_key *key) {
    const tk_ram_store *store = context;
    for (unsigned i = 0; i < store->count; i++)
        if (memcmp(store->keys[i].uid, uid, TK_CARD_UID_BYTES) == 0 && index-- == 0) {
            *key = store->keys[i];
            return TK_STORE_FOUND;
        }
    return TK_STORE_NO_MORE;
}

static bool save(void *context, const tk_card_key *key) {
    tk_ram_store *store = context;
    const tk_card_key *held = tk_ram_store_find(store, key->uid, key->key);
    unsigned at = held != NULL ? (unsigned)(held - store->keys) : store->count;
    store->saves++;
    if (at == TK_RAM_STORE_KEYS || (store->fails_from > 0 && store->saves >= store->fails_from))
        return false;
    store->keys[at] = *key;
    store->count += held == NULL;
    return true;
}

tk_card_store tk_ram_store_on(tk_ram_store *store) {
    return (tk_card_store){store, load, save};
}

/* ---- The reader ---- */

void tk_desk_open(tk_desk *desk, unsigned quiet, uint64_t seed) {
    *desk = (tk_desk){.field = tk_nfc_field_new(8 * TK_CARD_KEY_BYTES, quiet, seed),
                      .card = tk_card_new(seed),
                      .config = TK_CARD_DEFAULTS,
                      .rng = tk_rng_split(seed, 2)};
    desk->config.pairing.quiet = quiet;
    desk->link = tk_nfc_field_link(&desk->field);
    tk_card_put(&desk->card, &desk->field);
}

void tk_desk_use(tk_desk *desk, tk_card_logic logic) {
    desk->card.logic = logic;
    tk_card_put(&desk->card, &desk->field);
}

void tk_desk_uid(const tk_desk *desk, uint8_t uid[TK_CARD_UID_BYTES]) {
    tk_card_memory_get(&desk->card.memory, 0, uid, TK_CARD_UID_BYTES);
}

void tk_desk_issue(tk_desk *desk) {
    tk_card_key key = {.state = TK_KEY_KEPT};
    tk_desk_uid(desk, key.uid);
    tk_rng_fill(&desk->rng, key.key, sizeof key.key);
    tk_card_memory_put(&desk->card.memory, TK_MEMORY_KEY, key.key, sizeof key.key);
    desk->card.memory.cells[TK_MEMORY_FLAG] = 1;
    save(&desk->store, &key);
}

static void lift(tk_desk *desk) {
    desk->field.on = false;
    tk_nfc_field_wait(&desk->field, TK_NFC_BIT);
}

tk_status tk_desk_enrol(tk_desk *desk) {
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES];
    const tk_random random = tk_rng_random(&desk->rng);
    const tk_card_store store = tk_ram_store_on(&desk->store);
    lift(desk);
    return tk_card_enrol(&desk->config, &desk->link, &random, &store, workspace, sizeof workspace,
                         &desk->report);
}

tk_status tk_desk_verify(tk_desk *desk) {
    const tk_random random = tk_rng_random(&desk->rng);
    const tk_card_store store = tk_ram_store_on(&desk->store);
    lift(desk);
    return tk_card_verify(&desk->link, &random, &store, &desk->report);
}

tk_status tk_desk_release(tk_desk *desk) {
    const tk_random random = tk_rng_random(&desk->rng);
    const tk_card_store store = tk_ram_store_on(&desk->store);
    lift(desk);
    return tk_card_release(&desk->link, &random, &store, &desk->report);
}

/* ---- The referee ---- */

/* NULL unless the key in the card's memory is whole, and in the store. */
static const tk_card_key *on_file(const tk_desk *desk) {
    uint8_t uid[TK_CARD_UID_BYTES], key[TK_CARD_KEY_BYTES];
    tk_desk_uid(desk, uid);
    bool whole = tk_card_memory_get(&desk->card.memory, TK_MEMORY_KEY, key, sizeof key);
    return whole ? tk_ram_store_find(&desk->store, uid, key) : NULL;
}

bool tk_desk_enrolled(const tk_desk *desk) {
    const tk_card_key *key = on_file(desk);
    return desk->card.memory.cells[TK_MEMORY_FLAG] == 1 && key && key->state == TK_KEY_KEPT;
}

bool tk_desk_stranded(const tk_desk *desk) {
    return desk->card.memory.cells[TK_MEMORY_FLAG] != 0 && on_file(desk) == NULL;
}

bool tk_desk_erased(const tk_desk *desk) {
    static const uint8_t zeros[TK_MEMORY_BITS - TK_MEMORY_KEY];
    return memcmp(desk->card.memory.cells + TK_MEMORY_KEY, zeros, sizeof zeros) == 0;
}

/* A simulated reader with its key store, and a card on it. The lab, the benches and the demo all
 * work at one. */
#ifndef TK_LAB_CARD_DESK_H
#define TK_LAB_CARD_DESK_H

#include "twin/card.h"

enum {
    TK_RAM_STORE_KEYS = 16
};

/* A key store in RAM. All 0 is an empty one that works. */
typedef struct {
    tk_card_key keys[TK_RAM_STORE_KEYS];
    unsigned count;
    unsigned saves;
    unsigned fails_from; /* unless 0: this save fails, counting from 1, and every later one */
} tk_ram_store;

tk_card_store tk_ram_store_on(tk_ram_store *store);

/* NULL if the store has no such key under that UID. */
const tk_card_key *tk_ram_store_find(const tk_ram_store *store, const uint8_t *uid,
                                     const uint8_t *key);

typedef struct {
    tk_nfc_field field;
    tk_card card;
    tk_nfc_link link; /* the reader's: the field itself, until Eve or a chip is put between */
    tk_card_config config;
    tk_ram_store store;
    tk_rng rng;            /* the reader's */
    tk_card_report report; /* of the last call */
} tk_desk;

/* With a blank C card and an empty store. The desk must then stay where it is. */
void tk_desk_open(tk_desk *desk, unsigned quiet, uint64_t seed);

/* From now on the card has this logic, and not its twin's. */
void tk_desk_use(tk_desk *desk, tk_card_logic logic);

/* Makes the card a kept one, with a random key that the store has as kept. This saves a pairing. */
void tk_desk_issue(tk_desk *desk);

/* Each is one tap: the field is first off for long enough to reset the card. */
tk_status tk_desk_enrol(tk_desk *desk);
tk_status tk_desk_verify(tk_desk *desk);
tk_status tk_desk_release(tk_desk *desk);

void tk_desk_uid(const tk_desk *desk, uint8_t uid[TK_CARD_UID_BYTES]);

/* The two promises, by the card's memory. First, whether the card is firmly kept, with a key that
 * the store has as kept. Second, whether it can come up with a key that the store lacks. */
bool tk_desk_enrolled(const tk_desk *desk);
bool tk_desk_stranded(const tk_desk *desk);

/* Whether the card's flag and key are all firmly 0. */
bool tk_desk_erased(const tk_desk *desk);

#endif

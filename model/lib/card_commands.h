/* The reader's side of the card's own commands, with their retries (docs/protocol-card.md). */
#ifndef TK_CARD_COMMANDS_H
#define TK_CARD_COMMANDS_H

#include "lib/card_protocol.h"
#include "lib/pool.h"

/* Talk with one card. Set `link` and `pool.source`, and leave the rest 0. */
typedef struct {
    tk_card_link link;
    tk_pool pool;
    tk_card_report report; /* its UID is that of the first card that was selected */
    bool selected;         /* as far as the reader knows */
} tk_card_session;

typedef struct {
    uint8_t challenge[TK_CARD_TOKEN_BYTES], reply[TK_CARD_TOKEN_BYTES];
} tk_card_proof;

/* Selects the card if need be, and has it answer a fresh challenge. */
tk_status tk_card_prove(tk_card_session *session, tk_card_proof *proof);

/* The state that the proof shows under this key, or TK_CARD_STATES if it is not that key's. */
tk_card_purpose tk_card_state_shown(const tk_card_proof *proof, const tk_card_key *key);

/* Orders the selected card to keep this key or to release it. Returns TK_OK only on a proof that it
 * has written its memory to the end. */
tk_status tk_card_order(tk_card_session *session, const tk_card_key *key, bool keep);

#endif

/* The card's keys, in a folder of plain files that only their owner can read (docs/card.md). Each
 * function that fails has said why on standard error. */
#ifndef TK_CLI_KEY_STORE_H
#define TK_CLI_KEY_STORE_H

#include "tagkey.h"

#include <limits.h>

typedef enum {
    TK_STORE_READ,
    TK_STORE_CHANGE, /* a UID that is looked up is locked against other writers until the close */
    TK_STORE_CREATE  /* the same, and a missing or empty folder becomes a store */
} tk_store_access;

typedef struct {
    char folder[PATH_MAX];
    int lock; /* the file whose bytes stand for the UIDs, or -1 */

    /* The UID that was last looked up, and its keys. */
    bool has_uid;
    uint8_t uid[TK_CARD_UID_BYTES];
    tk_card_key *keys;
    unsigned count;
} tk_key_store;

/* With a NULL `folder` it takes ~/.tagkey. Close it whatever this returns. */
bool tk_key_store_open(tk_key_store *store, const char *folder, tk_store_access access);
void tk_key_store_close(tk_key_store *store);

/* For the library. It points to `store`. */
tk_card_store tk_key_store_calls(tk_key_store *store);

/* Fills in store->keys. A UID that it does not know has none. */
bool tk_key_store_look_up(tk_key_store *store, const uint8_t uid[TK_CARD_UID_BYTES]);

/* As tk_card_store's `save`. The store must not have been opened just to read. */
bool tk_key_store_save(tk_key_store *store, const tk_card_key *key);

/* Looks up each UID in order, and calls `visit`. It goes on past a damaged file, and then fails. */
bool tk_key_store_walk(tk_key_store *store, void (*visit)(const tk_key_store *store));

/* As the files have it. */
const char *tk_key_state_name(tk_key_state state);

#endif

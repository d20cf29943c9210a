/* tagkey keys: lists the key store, or exports or revokes a card's key. */
#include "cli/commands.h"
#include "cli/file.h"
#include "cli/key_store.h"

#include <string.h>

static void list_uid(const tk_key_store *store) {
    const tk_hex uid = tk_to_hex(store->uid, 8 * TK_CARD_UID_BYTES);
    for (unsigned i = 0; i < store->count; i++) {
        const char *state = tk_key_state_name(store->keys[i].state);
        tk_print("%s %s\n", uid.digits, state);
        tk_json_open(NULL, '{');
        tk_json_text("uid", uid.digits);
        tk_json_text("state", state);
        tk_json_close('}');
    }
}

static bool list(tk_key_store *store) {
    tk_json_open("keys", '[');
    bool whole = tk_key_store_walk(store, list_uid);
    tk_json_close(']');
    return whole;
}

/* Other programs print a UID with spaces or colons between its bytes. */
bool tk_parse_uid(const char *option, const char *text, uint8_t uid[TK_CARD_UID_BYTES]) {
    tk_hex bare = {{0}};
    size_t length = 0;
    for (const char *at = text; *at != '\0' && length < sizeof bare.digits - 1; at++)
        if (*at != ' ' && *at != ':')
            bare.digits[length++] = *at;
    if (tk_from_hex(bare.digits, uid, TK_CARD_UID_BYTES))
        return true;
    tk_complain("%s needs a UID of 8 hex digits, not '%s'", option, text);
    return false;
}

/* NULL if there is none, which it has said. */
static const tk_card_key *kept_key(tk_key_store *store, const uint8_t *uid) {
    if (!tk_key_store_look_up(store, uid))
        return NULL;
    for (unsigned i = 0; i < store->count; i++)
        if (store->keys[i].state == TK_KEY_KEPT)
            return &store->keys[i];
    tk_complain("%s has no kept key for the UID %s", store->folder,
                tk_to_hex(uid, 8 * TK_CARD_UID_BYTES).digits);
    return NULL;
}

static bool export_key(const tk_card_key *kept, const tk_options *options) {
    tk_file file;
    if (!tk_file_begin(&file, options->key_file, options->force) ||
        !tk_store_key(&file, kept->key, 8 * TK_CARD_KEY_BYTES))
        return false;
    tk_json_text("uid", tk_to_hex(kept->uid, 8 * TK_CARD_UID_BYTES).digits);
    if (options->key_file == NULL) {
        tk_print("%s\n", tk_to_hex(kept->key, 8 * TK_CARD_KEY_BYTES).digits);
        tk_json_text("key", tk_to_hex(kept->key, 8 * TK_CARD_KEY_BYTES).digits);
    }
    return true;
}

static bool revoke_key(tk_key_store *store, const tk_card_key *kept) {
    const tk_hex uid = tk_to_hex(kept->uid, 8 * TK_CARD_UID_BYTES);
    tk_card_key key = *kept;
    key.state = TK_KEY_RELEASED;
    bool saved = tk_key_store_save(store, &key);
    tk_wipe(&key, sizeof key);
    if (saved) {
        tk_print("revoked %s\n", uid.digits);
        tk_json_text("uid", uid.digits);
    }
    return saved;
}

static bool act(tk_key_store *store, const uint8_t *uid, const tk_options *options) {
    if (options->export == NULL && options->revoke == NULL)
        return list(store);
    const tk_card_key *kept = kept_key(store, uid);
    return kept && (options->revoke ? revoke_key(store, kept) : export_key(kept, options));
}

static bool is_sound_usage(const tk_options *options, uint8_t uid[TK_CARD_UID_BYTES]) {
    if (options->export != NULL && options->revoke != NULL)
        tk_complain("give --export or --revoke, not both");
    else if (options->export != NULL)
        return tk_parse_uid("--export", options->export, uid);
    else if (options->key_file != NULL || options->force)
        tk_complain("--key-file and --force need --export");
    else
        return options->revoke == NULL || tk_parse_uid("--revoke", options->revoke, uid);
    return false;
}

int tk_keys_command(const tk_options *options) {
    uint8_t uid[TK_CARD_UID_BYTES] = {0};
    if (!is_sound_usage(options, uid))
        return TK_EXIT_USAGE;
    tk_key_store store;
    tk_store_access access = options->revoke != NULL ? TK_STORE_CHANGE : TK_STORE_READ;
    bool done = tk_key_store_open(&store, options->keys, access) && act(&store, uid, options);
    tk_key_store_close(&store);
    return done ? TK_EXIT_OK : TK_EXIT_FAILED;
}

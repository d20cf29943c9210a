#include "lib/card_commands.h"

#include "lib/card_simon.h"

#include <string.h>

enum {
    /* Each try of a proof gives a forger another chance of 2^-56 for each key and state. */
    TRIES = 3
};

/* A card that was there before and is gone, or is another, has been lost. */
static tk_status select_again(tk_card_session *s) {
    uint8_t uid[TK_CARD_UID_BYTES];
    tk_status status = s->link.select(s->link.context, uid);
    if (s->report.has_uid && status != TK_LINK_FAILED &&
        (status != TK_OK || memcmp(uid, s->report.uid, sizeof uid) != 0))
        return TK_CARD_LOST;
    if (status == TK_OK) {
        memcpy(s->report.uid, uid, sizeof uid);
        s->report.has_uid = s->selected = true;
    }
    return status;
}

/* `body` is NULL for a command that has none. Returns TK_OK, TK_LINK_FAILED or TK_CARD_LOST: a card
 * that refuses a command says nothing, and must be selected again. */
static tk_status command(tk_card_session *s, uint8_t code, const uint8_t *body,
                         uint8_t reply[TK_CARD_TOKEN_BYTES]) {
    uint8_t bytes[TK_CARD_HEADER_BYTES + TK_CARD_TOKEN_BYTES] = {TK_CARD_OWN, code};
    if (body != NULL)
        memcpy(bytes + TK_CARD_HEADER_BYTES, body, TK_CARD_TOKEN_BYTES);
    size_t size = body != NULL ? sizeof bytes : TK_CARD_HEADER_BYTES;
    unsigned timeout_ms = code == TK_CARD_ANSWER ? TK_CARD_WRITE_MS : TK_CARD_REPLY_MS;
    int got =
        s->link.transceive(s->link.context, bytes, size, reply, TK_CARD_TOKEN_BYTES, timeout_ms);
    s->selected = got == TK_CARD_TOKEN_BYTES;
    if (got < 0)
        return TK_LINK_FAILED;
    return s->selected ? TK_OK : TK_CARD_LOST;
}

static tk_status fresh_challenge(tk_card_session *s, uint8_t challenge[TK_CARD_TOKEN_BYTES]) {
    uint64_t bits = 0;
    tk_status status = tk_pool_draw(&s->pool, 8 * TK_CARD_TOKEN_BYTES, &bits);
    for (unsigned i = 0; i < TK_CARD_TOKEN_BYTES; i++, bits >>= 8)
        challenge[i] = (uint8_t)bits;
    return status;
}

tk_status tk_card_prove(tk_card_session *s, tk_card_proof *proof) {
    for (unsigned i = 0; i < TRIES; i++) {
        tk_status status = fresh_challenge(s, proof->challenge);
        if (status == TK_OK && !s->selected)
            status = select_again(s);
        if (status != TK_OK)
            return status;
        status = command(s, TK_CARD_PROVE, proof->challenge, proof->reply);
        if (status != TK_CARD_LOST)
            return status;
    }
    /* It can be selected again and again, but does not know the command. */
    return TK_FOREIGN_CARD;
}

/* The time that it takes does not tell where a forgery went wrong. */
static bool shows(const tk_card_proof *proof, const tk_card_key *key, tk_card_purpose state) {
    uint8_t right[TK_CARD_TOKEN_BYTES];
    unsigned difference = 0;
    tk_card_sign(key, proof->challenge, state, right);
    for (unsigned i = 0; i < TK_CARD_TOKEN_BYTES; i++)
        difference |= right[i] ^ proof->reply[i];
    return difference == 0;
}

tk_card_purpose tk_card_state_shown(const tk_card_proof *proof, const tk_card_key *key) {
    tk_card_purpose state = TK_CARD_CANDIDATE;
    while (state < TK_CARD_STATES && !shows(proof, key, state))
        state++;
    return state;
}

static bool is_stuck(const uint8_t nonce[TK_CARD_TOKEN_BYTES]) {
    unsigned run = 0, last = 0;
    for (unsigned at = 0; at < 8 * TK_CARD_TOKEN_BYTES && run < TK_CARD_STUCK_RUN; at++) {
        unsigned bit = (unsigned)nonce[at / 8] >> at % 8 & 1;
        run = bit == last ? run + 1 : 1;
        last = bit;
    }
    return run == TK_CARD_STUCK_RUN;
}

/* One NONCE and its ANSWER. The receipt is a proof, with the answer for its challenge. */
static tk_status give_order(tk_card_session *s, const tk_card_key *key, bool keep,
                            tk_card_proof *receipt) {
    uint8_t nonce[TK_CARD_TOKEN_BYTES];
    tk_status status =
        command(s, keep ? TK_CARD_NONCE_TO_KEEP : TK_CARD_NONCE_TO_RELEASE, NULL, nonce);
    if (status != TK_OK)
        return status;
    if (is_stuck(nonce))
        return TK_STUCK_SOURCE;
    tk_card_sign(key, nonce, keep ? TK_CARD_ORDER_KEEP : TK_CARD_ORDER_RELEASE, receipt->challenge);
    return command(s, TK_CARD_ANSWER, receipt->challenge, receipt->reply);
}

/* Eve may have chosen the nonce, and replayed the receipt. But it can only have come from a card
 * that did carry this order out under this key, and a release is for good. */
tk_status tk_card_order(tk_card_session *s, const tk_card_key *key, bool keep) {
    tk_card_purpose goal = keep ? TK_CARD_NEWLY_KEPT : TK_CARD_RELEASED;
    for (unsigned i = 0; i < TRIES; i++) {
        tk_card_proof proof;
        tk_status status = give_order(s, key, keep, &proof);
        if (status == TK_OK && shows(&proof, key, goal))
            return TK_OK;
        if (status == TK_LINK_FAILED || status == TK_STUCK_SOURCE)
            return status;

        /* The order may have been carried out, and only its receipt lost. */
        status = tk_card_prove(s, &proof);
        if (status != TK_OK)
            return status == TK_FOREIGN_CARD ? TK_CARD_LOST : status;
        if (shows(&proof, key, goal))
            return TK_OK;
    }
    return TK_ORDER_REFUSED;
}

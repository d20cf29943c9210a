/* The NFC reader's tries: what it sends, and what it must hear (docs/protocol-nfc.md). */
#include "lib/health.h"
#include "lib/nfc_message.h"
#include "lib/nfc_plan.h"
#include "lib/nfc_silences.h"

#include <string.h>

enum {
    /* A forged draw may start at once, and a link may round its length up. This wait after one
     * outlasts the tag's own draw, and the 1172 cycles that the standard asks for. */
    AFTER_DRAW_US = 160,
    /* A sound source is refused less than once in 10,000 pairings, over all tries. */
    HEALTH_RARITY = 17,
    /* A run that trips tk_source's stuck test may begin with 7 bits of a byte. It fills at least so
     * many whole ones. */
    STUCK_BYTES = (TK_NFC_STUCK_RUN - 7) / 8
};

typedef struct {
    tk_nfc_message message;
    tk_health health;
    tk_pool pool;
} secrets;

_Static_assert(sizeof(secrets) + _Alignof(secrets) <= TK_NFC_WORKSPACE_BYTES, "it must fit");

/* ---- Draws ---- */

/* Whether STUCK_BYTES bytes in a row are all 0s, or all 1s. `run` counts those up to byte i. */
static bool has_stuck_run(const tk_nfc_frame *draw) {
    unsigned run = 0;
    for (size_t i = 0; i < TK_NFC_DRAW_BITS / 8 && run < STUCK_BYTES; i++) {
        uint8_t byte = draw->data[i];
        bool flat = byte == 0 || byte == 0xff, goes_on = i > 0 && byte == draw->data[i - 1];
        run = flat ? 1 + (goes_on ? run : 0) : 0;
    }
    return run == STUCK_BYTES;
}

/* Leaves in s->reply the bits of i_random, which the tag sends inverted. */
static tk_status draw(tk_nfc_session *s) {
    /* A tag that finds its own source stuck finishes that draw, and then takes no more requests. */
    bool may_be_deaf = s->reply.bits == TK_NFC_DRAW_BITS && has_stuck_run(&s->reply);
    uint32_t asked = tk_nfc_idle(s, 0);
    tk_status status = tk_nfc_expect_sound(s, &s->frame, TK_NFC_REPLY_US, TK_TAG_LOST);
    if (status == TK_OK && tk_nfc_is_beacon(&s->reply))
        status = TK_TAG_LOST; /* it missed the request, and this beacon was due anyway */
    /* With any other length Eve could shift the tag's bits, which the bound does not allow for. */
    if (status == TK_OK && s->reply.bits != TK_NFC_DRAW_BITS &&
        s->reply.bits != TK_NFC_ROUNDED_DRAW_BITS)
        status = TK_GARBLED;
    if (status != TK_OK)
        return may_be_deaf && status != TK_LINK_FAILED ? TK_STUCK_SOURCE : status;

    tk_nfc_wait_out(s, asked, TK_NFC_TURN_US + TK_NFC_PERIOD_US, AFTER_DRAW_US);
    for (size_t i = 0; i < sizeof s->reply.data; i++)
        s->reply.data[i] ^= 0xff;
    s->reply.data[TK_NFC_DRAW_BITS / 8] &= (1U << TK_NFC_DRAW_BITS % 8) - 1;
    s->reply.bits = TK_NFC_DRAW_BITS;
    s->report.draws++;
    return TK_OK;
}

static tk_status draw_all(tk_nfc_session *s, secrets *w) {
    const tk_nfc_code *code = w->message.code;
    tk_health_start(&w->health, (s->config->bias_ppm * 4295U + 65535) >> 16);
    for (unsigned i = 1; i <= s->plan.draws; i++) {
        tk_nfc_ask_draw(&w->message, s->plan.draw_pauses, &s->frame);
        tk_status status = draw(s);
        if (status != TK_OK)
            return status;
        for (const uint8_t *at = s->reply.data, *last = at + 60; at <= last; at += 4) {
            uint32_t bits =
                at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
            tk_nfc_feed(code, &w->message.remainder, bits, at < last ? 32 : 31); /* with a last 0 */
        }
        if (i == 1 || i == s->plan.draws) {
            tk_health_gap(&w->health);
            tk_health_add(&w->health, s->reply.data, TK_NFC_DRAW_BITS);
        }
    }
    return tk_health_verdict(&w->health, HEALTH_RARITY);
}

/* ---- Tries ---- */

static tk_status converse(tk_nfc_session *s, secrets *w) {
    const tk_nfc_code *code = tk_nfc_code_for(s->config->key_bits);
    memset(&w->message, 0, sizeof w->message);
    w->message.code = code;
    w->message.remainder = code->start;
    w->message.room = code->total;
    tk_status status = draw_all(s, w);
    for (unsigned j = 0; status == TK_OK && j < TK_NFC_CHECKS; j++) {
        status = tk_nfc_next_check(&w->message, &w->pool, &s->frame);
        if (status == TK_OK)
            status = tk_nfc_expect_beacon(s, &s->frame, TK_NFC_REPLY_US, TK_TAG_LOST);
    }
    if (status == TK_OK)
        status = tk_nfc_pad(&w->message, &s->frame);
    return status == TK_OK ? tk_nfc_close_try(s) : status;
}

static bool worth_a_retry(tk_status status) {
    return status == TK_NOT_QUIET || status == TK_TAG_LOST || status == TK_GARBLED ||
           status == TK_NO_PAD_FITS || status == TK_TAG_REFUSED;
}

/* A receiver that drops out looks like a stuck source, and a dip like a wrong QUIET. So the first
 * of these in a call gets one more try, and a second ends it. With all seven, a source that sticks
 * in bursts would pass in the end, and so would a wrong QUIET once the link's jitter hid it. */
static bool worth_one_retry(tk_status status) {
    return status == TK_STUCK_SOURCE || status == TK_WRONG_QUIET;
}

/* The cause to give the caller, if the last step failed with `status`. */
static tk_status true_cause(const tk_nfc_session *s, tk_status status) {
    /* An enrolment and the program call again after TK_NO_TAG. If an earlier try drew bits, that
     * would give Eve more tries than the bound allows for. */
    if (status == TK_NO_TAG && s->report.draws > 0)
        return TK_TAG_LOST;
    /* Any sound passes for a beacon. These four blame a tag, so there must have been one. */
    bool blames_tag = status == TK_NOT_QUIET || status == TK_TAG_LOST || status == TK_GARBLED ||
                      status == TK_WRONG_QUIET;
    if (blames_tag && !s->heard_tag)
        return TK_ONLY_NOISE;
    /* A tag that was lifted would not have opened the last try. */
    return status == TK_TAG_LOST && s->report.draws == 0 ? TK_NO_DRAW : status;
}

static tk_status try_all(tk_nfc_session *s, secrets *w) {
    tk_status status = TK_OK;
    unsigned doubts = 0;
    for (bool again = true; again && s->report.tries < s->plan.most_tries;) {
        status = tk_nfc_open_try(s);
        if (status == TK_OK)
            status = converse(s, w);
        again = worth_one_retry(status) ? ++doubts == 1 : worth_a_retry(status);
    }
    s->report.air_us = tk_nfc_idle(s, 0) - s->began;
    return true_cause(s, status);
}

/* ---- The calls ---- */

static bool whole(const tk_nfc_link *link) {
    return link && link->field && link->exchange && link->clock;
}

/* Every failure leaves the field off, even if an earlier call left it on. */
static tk_status give_up(const tk_nfc_link *link, tk_status status) {
    if (link && link->field)
        link->field(link->context, false);
    return status;
}

static tk_status pair(const tk_nfc_config *config, const tk_nfc_link *link, const tk_random *random,
                      void *workspace, size_t workspace_bytes, uint8_t key[TK_MAX_KEY_BYTES],
                      tk_nfc_report *report, uint32_t wipe_us) {
    tk_nfc_session s = {.config = config, .link = link, .wipe_us = wipe_us};
    if (key)
        memset(key, 0, TK_MAX_KEY_BYTES);
    if (report)
        *report = s.report;
    if (!whole(link) || !random || !random->fill || !workspace || !key)
        return give_up(link, TK_BAD_ARGUMENT);
    tk_status status = tk_nfc_make_plan(&s.plan, config);
    if (status != TK_OK)
        return give_up(link, status);
    if (wipe_us == TK_NFC_WHISPER_OPENING_US && config->quiet < TK_NFC_MIN_WHISPER_QUIET)
        return give_up(link, TK_QUIET_TOO_SHORT);
    if (workspace_bytes < TK_NFC_WORKSPACE_BYTES)
        return give_up(link, TK_WORKSPACE_TOO_SMALL);

    secrets *w = (void *)((uint8_t *)workspace + (0 - (uintptr_t)workspace) % _Alignof(secrets));
    w->pool = (tk_pool){.source = random};
    status = try_all(&s, w);
    if (status == TK_OK) {
        tk_nfc_cells_of(w->message.code, w->message.remainder, w->message.cells);
        tk_nfc_key_of(w->message.code, w->message.cells, key);
    }
    if (report)
        *report = s.report;
    tk_wipe(workspace, TK_NFC_WORKSPACE_BYTES);
    tk_wipe(&s.reply, sizeof s.reply);
    return status == TK_OK ? TK_OK : give_up(link, status);
}

tk_status tk_nfc_pair(const tk_nfc_config *config, const tk_nfc_link *link, const tk_random *random,
                      void *workspace, size_t workspace_bytes, uint8_t key[TK_MAX_KEY_BYTES],
                      tk_nfc_report *report) {
    return pair(config, link, random, workspace, workspace_bytes, key, report, TK_NFC_OPENING_US);
}

tk_status tk_nfc_pair_whispered(const tk_nfc_config *config, const tk_nfc_link *link,
                                const tk_random *random, void *workspace, size_t workspace_bytes,
                                uint8_t key[TK_MAX_KEY_BYTES], tk_nfc_report *report) {
    return pair(config, link, random, workspace, workspace_bytes, key, report,
                TK_NFC_WHISPER_OPENING_US);
}

tk_status tk_nfc_sample(const tk_nfc_config *config, const tk_nfc_link *link, tk_nfc_frame *draws,
                        size_t count) {
    tk_nfc_session s = {.config = config, .link = link, .wipe_us = TK_NFC_OPENING_US};
    if (!whole(link) || !draws || count > TK_NFC_MAX_SAMPLES ||
        tk_nfc_make_plan(&s.plan, config) == TK_BAD_ARGUMENT)
        return give_up(link, TK_BAD_ARGUMENT);
    for (size_t i = 0; i < count; i++)
        draws[i].bits = 0;
    tk_status status = tk_nfc_open_try(&s);
    s.frame = (tk_nfc_frame){.bits = 1, .data = {1}};
    for (size_t i = 0; status == TK_OK && i < count; i++) {
        status = draw(&s);
        if (status == TK_OK)
            draws[i] = s.reply;
    }
    if (status != TK_OK)
        return give_up(link, true_cause(&s, status));
    return link->field(link->context, false) ? TK_OK : TK_LINK_FAILED;
}

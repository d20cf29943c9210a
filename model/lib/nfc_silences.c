/* A silence must start, and it must end on time. Security rests on the first, since Eve cannot
 * fake a silence. She can end one, so the second catches only accidents: a tag that lost power, or
 * whose QUIET is not the declared one.
 *
 * Any call of the link may take any time. So a beacon counts as late only if a time-out says so,
 * and as early only if the clock says so. Latency can then hide a wrong silence, but it never
 * condemns a right one. */
#include "lib/nfc_silences.h"

enum {
    /* A bit time is 128 cycles of 13.56 MHz, or 9.44 us, and a period is 511 of them. These are
     * less 0.2%, for a tag whose clock is fast, and rounded down. */
    SHORTEST_PERIOD_US = 4813,
    SHORTEST_BIT_US = 9,
    /* The link's clock may lose one part in so many: a crystal's or a resonator's, and an RC
     * oscillator's that was set slow so as never to run fast. */
    GOOD_CLOCK = 256,
    POOR_CLOCK = 8,
    /* A slow link may not notice a QUIET that is up to 2 higher than declared, which makes the
     * closing silence 4 periods longer. The other 4 are for Eve, who can stretch it as the tag's
     * clock stops in pauses. sim/attack/timings.c tries both at once. */
    SPARE_PERIODS = 8,
    /* How long to listen on for a beacon that is late, to tell a wrong QUIET from a tag that has
     * gone. It is the default QUIET, so that the default tag is heard whatever was declared. */
    LATE_PERIODS = 8
};

/* What a reader that misses draws needs of each silence (docs/bound.md). A draw adds one period to
 * the longest gap between beacons. Eve can start one with her last pause before the field comes,
 * and with the pad's last pause. The closing silence is long enough for that as it is. */
_Static_assert(TK_NFC_WHISPER_OPENING_US >= TK_NFC_OPENING_US + TK_NFC_PERIOD_US,
               "the opening silence must outlast a draw");
_Static_assert(TK_NFC_POWER_UP_US + TK_NFC_MIN_WHISPER_QUIET * TK_NFC_PERIOD_US >=
                   TK_NFC_WHISPER_OPENING_US,
               "and so must the closing one");
_Static_assert(TK_NFC_WHISPER_OPENING_US < TK_NFC_MIN_WHISPER_QUIET * SHORTEST_PERIOD_US,
               "a tag that powers up at once must still be silent for long enough");

static uint32_t periods_us(uint32_t periods) {
    return periods * TK_NFC_PERIOD_US;
}

/* The longest that a tag is silent after the field comes, or after any reset. */
static uint32_t opening_us(const tk_nfc_session *s) {
    return TK_NFC_POWER_UP_US + periods_us(s->config->quiet) + 2 * TK_NFC_TURN_US;
}

static uint32_t closing_periods(const tk_nfc_session *s) {
    return 2 * s->config->quiet + 1;
}

/* The longest that it is silent after the pad. */
static uint32_t closing_us(const tk_nfc_session *s) {
    return periods_us(closing_periods(s)) + TK_NFC_TURN_US;
}

/* Hears the beacon that ends a silence. That lasts at most `longest` us, and the reader has already
 * listened to `heard` of them. The link may have missed the beacon between two calls, so it always
 * listens long enough for the next one too.
 *
 * A beacon that comes late gives TK_WRONG_QUIET, and none at all gives `if_gone`. */
static tk_status end_on_time(tk_nfc_session *s, uint32_t longest, uint32_t heard,
                             tk_status if_gone) {
    uint32_t left = longest > heard + TK_NFC_OPENING_US ? longest - heard : TK_NFC_OPENING_US;
    tk_status status = tk_nfc_expect_beacon(s, NULL, left, TK_WRONG_QUIET);
    if (status != TK_WRONG_QUIET)
        return status;
    status = tk_nfc_expect_sound(s, NULL, periods_us(LATE_PERIODS), if_gone);
    return status == TK_OK ? TK_WRONG_QUIET : status;
}

/* ---- Opening ---- */

/* `on_at` is set to the time at which the field comes on again. */
static bool reset_tag(tk_nfc_session *s, uint32_t *on_at) {
    if (!s->link->field(s->link->context, false))
        return false;
    *on_at = tk_nfc_idle(s, TK_NFC_FIELD_OFF_US);
    return s->link->field(s->link->context, true);
}

/* Eve can hold the field up. Only silence shows that the tag has wiped itself. */
static tk_status hear_wipe(tk_nfc_session *s, uint32_t *on_at) {
    if (!reset_tag(s, on_at))
        return TK_LINK_FAILED;
    tk_status status = tk_nfc_expect_silence(s, NULL, s->wipe_us, TK_NOT_QUIET);
    s->opened = tk_nfc_idle(s, 0);
    return status;
}

/* Elsewhere each silence takes two exchanges, and a slow link can lose a whole step of QUIET
 * between them. So on such a link one opening silence is timed by a single exchange. */
static tk_status measure_quiet(tk_nfc_session *s, uint32_t *on_at) {
    tk_status status =
        reset_tag(s, on_at) ? end_on_time(s, opening_us(s), 0, TK_NO_TAG) : TK_LINK_FAILED;
    s->quiet_measured = status == TK_OK;
    return status == TK_OK ? hear_wipe(s, on_at) : status;
}

tk_status tk_nfc_open_try(tk_nfc_session *s) {
    uint32_t on_at = s->began;
    tk_status status = hear_wipe(s, &on_at);
    if (s->report.tries++ == 0)
        s->began = on_at;
    /* The link took a period longer than the silence that it was asked to hear. */
    bool slow_link = s->opened - on_at > s->wipe_us + TK_NFC_PERIOD_US;
    if (status == TK_OK && slow_link && !s->quiet_measured)
        status = measure_quiet(s, &on_at);
    return status == TK_OK ? end_on_time(s, opening_us(s), s->wipe_us, TK_NO_TAG) : status;
}

/* ---- Closing ---- */

/* Whether the beacon just heard came too soon after the pad, which was sent at that time. A poor
 * clock would say so in every try, so after it has said so once it is trusted less. */
static bool came_early(tk_nfc_session *s, uint32_t sent) {
    uint32_t least =
        (uint32_t)s->frame.bits * SHORTEST_BIT_US + closing_periods(s) * SHORTEST_PERIOD_US;
    least -= s->doubts_clock ? least / POOR_CLOCK : least / GOOD_CLOCK;
    bool early = tk_nfc_idle(s, 0) - sent < least;
    s->doubts_clock |= early;
    return early;
}

/* The tag accepts by falling silent. The silence must be longer than a reset at the pad would make
 * it. It must also outlast any quiet spell that the opening silence was part of. */
tk_status tk_nfc_close_try(tk_nfc_session *s) {
    uint32_t silence = opening_us(s);
    uint32_t longest_spell = closing_us(s) + periods_us(SPARE_PERIODS) + TK_NFC_OPENING_US;
    tk_nfc_wait_out(s, s->opened, longest_spell - silence, 0);

    uint32_t sent = tk_nfc_idle(s, 0);
    tk_status status = tk_nfc_expect_silence(s, &s->frame, silence, TK_TAG_REFUSED);
    if (status != TK_OK)
        return status;

    /* A tag that loses power now has no key. It serves an opening silence and then sends a beacon
     * all the same, but most likely at the wrong time. */
    status = end_on_time(s, closing_us(s), silence, TK_TAG_LOST);
    return status == TK_OK && came_early(s, sent) ? TK_WRONG_QUIET : status;
}

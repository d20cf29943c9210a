#include "cli/nfc_probe.h"

#include "board/port.h"
#include "lib/nfc_session.h"

#include <math.h>
#include <stdlib.h>

enum {
    LONGEST_OPENING_US = TK_NFC_POWER_UP_US + (TK_NFC_MAX_QUIET + 1) * TK_NFC_PERIOD_US
};

static tk_nfc_heard listen_for(const tk_nfc_link *link, uint32_t us, tk_nfc_frame *reply) {
    return link->exchange(link->context, NULL, us, reply);
}

/* Resets the tag and listens from the moment that the field comes on. */
static tk_nfc_heard reset_and_listen(const tk_nfc_link *link, uint32_t us, tk_nfc_frame *reply) {
    if (!link->field(link->context, false))
        return TK_NFC_FAULT;
    link->clock(link->context, TK_NFC_FIELD_OFF_US);
    return link->field(link->context, true) ? listen_for(link, us, reply) : TK_NFC_FAULT;
}

/* Resets the tag and lets its opening silence pass. */
static bool wake(const tk_nfc_link *link) {
    tk_nfc_frame reply;
    return reset_and_listen(link, LONGEST_OPENING_US, &reply) != TK_NFC_FAULT;
}

/* ---- Who is there ---- */

/* A card answers a REQA with two bytes and their parity bits. A beacon is shorter. */
bool tk_probe_finds_card(const tk_nfc_link *link) {
    const tk_nfc_frame request = {.bits = 7, .data = {0x26}};
    tk_nfc_frame reply;
    link->field(link->context, true);
    link->clock(link->context, TK_NFC_POWER_UP_US);
    bool found = link->exchange(link->context, &request, TK_NFC_REPLY_US, &reply) == TK_NFC_FRAME &&
                 (reply.bits + 7) / 8 == 3;
    link->field(link->context, false);
    return found;
}

/* Noise may come before a tag's first beacon, or spoil it, so it listens on. */
bool tk_probe_presence(const tk_nfc_link *link, tk_presence *presence) {
    enum {
        MOST_NOISES = 8
    };
    tk_nfc_frame reply;
    *presence = TK_HEARS_NOTHING;
    tk_nfc_heard heard = reset_and_listen(link, LONGEST_OPENING_US, &reply);
    for (unsigned noises = 0; heard == TK_NFC_FRAME || heard == TK_NFC_GARBLED;) {
        bool beacon = heard == TK_NFC_FRAME && tk_nfc_is_beacon(&reply);
        *presence = beacon ? TK_HEARS_BEACON : TK_HEARS_NOISE;
        if (beacon || ++noises == MOST_NOISES)
            break;
        heard = listen_for(link, LONGEST_OPENING_US, &reply);
    }
    return heard != TK_NFC_FAULT;
}

/* ---- Times ---- */

static int by_size(const void *a, const void *b) {
    double left = *(const double *)a, right = *(const double *)b;
    return (left > right) - (left < right);
}

bool tk_probe_latency(const tk_nfc_link *link, tk_latency *latency) {
    enum {
        EXCHANGES = 15,
        BRIEF_US = 100
    };
    double ms[EXCHANGES];
    tk_nfc_frame reply;
    if (reset_and_listen(link, BRIEF_US, &reply) == TK_NFC_FAULT)
        return false;
    for (unsigned i = 0; i < EXCHANGES; i++) {
        double began = tk_port_now();
        if (listen_for(link, BRIEF_US, &reply) == TK_NFC_FAULT)
            return false;
        ms[i] = 1e3 * (tk_port_now() - began);
    }
    qsort(ms, EXCHANGES, sizeof *ms, by_size);
    *latency = (tk_latency){ms[EXCHANGES / 2], ms[EXCHANGES - 1]};
    return true;
}

/* The host's clock would measure the link's latency too. So this bisects for the longest time-out
 * that ends in silence, which the reader times itself. */
bool tk_probe_opening(const tk_nfc_link *link, tk_opening *opening) {
    enum {
        RESOLUTION_US = 100,
        /* A reader's timer may run for a few ticks longer than asked, and a tag's clock may be 0.2%
         * fast, which is 0.6 ms of the longest silence. Either makes a silence seem short. */
        SLACK_US = 800
    };
    uint32_t silent = 0, broken = LONGEST_OPENING_US;
    tk_nfc_frame reply;
    while (broken - silent > RESOLUTION_US) {
        uint32_t us = (silent + broken) / 2;
        tk_nfc_heard heard = reset_and_listen(link, us, &reply);
        if (heard == TK_NFC_FAULT)
            return false;
        *(heard == TK_NFC_SILENCE ? &silent : &broken) = us;
    }
    *opening = (tk_opening){broken, (unsigned)((broken + SLACK_US) / TK_TRUE_PERIOD_US)};
    return true;
}

enum {
    LISTENS = 64
};

/* A link reports each beacon late, and misses those between two calls. But the times still lie near
 * multiples of the period. So each is drawn as a unit arrow, turned once for each period, and the
 * period is the one under which the arrows agree best.
 *
 * N arrows at random have a mean longer than r with the chance e^(-N r^2). For N r^2 = 14 that
 * happens less than once in 10,000 searches of some 50 distinct periods. The range leaves out the
 * 4 and 5.33 ms that a USB adapter's timer of 16 ms would fit. */
static double fit_period(const uint32_t *times, unsigned count) {
    enum {
        SHORTEST_US = 4500,
        LONGEST_US = 5150,
        LEAST_AGREEMENT = 14
    };
    double best = NAN, best_agreement = LEAST_AGREEMENT;
    for (unsigned period = SHORTEST_US; count > 0 && period <= LONGEST_US; period++) {
        double x = 0, y = 0;
        for (unsigned i = 0; i < count; i++) {
            double angle = 2 * M_PI * ((times[i] - times[0]) % period) / period;
            x += cos(angle);
            y += sin(angle);
        }
        double agreement = (x * x + y * y) / count;
        if (agreement > best_agreement) {
            best_agreement = agreement;
            best = period;
        }
    }
    return best;
}

bool tk_probe_beacons(const tk_nfc_link *link, tk_beacons *beacons) {
    /* 0.618 of a period. Waits that grow by this start the listens evenly all over a period, and
     * keep the link's own rhythm from passing for the tag's. */
    enum {
        GOLDEN_STEP_US = 2981
    };
    uint32_t times[LISTENS];
    tk_nfc_frame reply;
    *beacons = (tk_beacons){.listens = LISTENS};
    if (!wake(link))
        return false;
    for (unsigned i = 0; i < LISTENS; i++) {
        link->clock(link->context, i * GOLDEN_STEP_US % TK_NFC_PERIOD_US);
        tk_nfc_heard heard = listen_for(link, TK_NFC_OPENING_US, &reply);
        if (heard == TK_NFC_FAULT)
            return false;
        if (heard == TK_NFC_SILENCE)
            beacons->silent++;
        else if (heard == TK_NFC_FRAME && tk_nfc_is_beacon(&reply))
            times[beacons->beacons++] = link->clock(link->context, 0);
        else
            beacons->garbled++;
    }
    beacons->period_us = fit_period(times, beacons->beacons);
    return true;
}

/* ---- Draws ---- */

static void count_frame(tk_draws *draws, tk_nfc_frame *reply) {
    if (draws->shortest == 0 || reply->bits < draws->shortest)
        draws->shortest = reply->bits;
    if (reply->bits > draws->longest)
        draws->longest = reply->bits;
    if (reply->bits != TK_NFC_DRAW_BITS && reply->bits != TK_NFC_ROUNDED_DRAW_BITS) {
        draws->misshapen++;
        return;
    }
    draws->whole++;
    reply->bits = TK_NFC_DRAW_BITS;
    for (size_t i = 0; i < sizeof reply->data; i++)
        reply->data[i] ^= 0xff; /* the tag sends its bits inverted */
    tk_health_gap(&draws->health);
    tk_health_add(&draws->health, reply->data, reply->bits);
    tk_bit_run_add(&draws->run, reply);
}

/* Unlike tk_nfc_sample, this goes on after a bad draw, and tells what was wrong with it. */
bool tk_probe_draws(const tk_nfc_link *link, uint32_t bias_ppm, tk_draws *draws) {
    enum {
        DRAWS = 40,
        HEALTH_ONE = 65536, /* tk_health takes a bias in such parts */
        MILLION = 1000000
    };
    const tk_nfc_frame request = {.bits = 1, .data = {1}};
    tk_nfc_frame reply;
    *draws = (tk_draws){.asked = DRAWS, .run = TK_RUN_AT_RESET};
    tk_health_start(&draws->health,
                    (uint32_t)(((uint64_t)bias_ppm * HEALTH_ONE + MILLION - 1) / MILLION));
    bool sound = wake(link);
    for (unsigned i = 0; sound && i < DRAWS; i++) {
        /* Whatever the reader made of the last draw, the tag has then finished it. */
        link->clock(link->context, TK_NFC_TURN_US + TK_NFC_PERIOD_US);
        tk_nfc_heard heard = link->exchange(link->context, &request, TK_NFC_REPLY_US, &reply);
        if (heard == TK_NFC_FAULT)
            sound = false;
        else if (heard == TK_NFC_GARBLED)
            draws->garbled++;
        else if (heard == TK_NFC_SILENCE || tk_nfc_is_beacon(&reply))
            draws->unanswered++;
        else
            count_frame(draws, &reply);
    }
    tk_wipe(&reply, sizeof reply);
    return sound;
}

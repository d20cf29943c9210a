/* Usage: play WAV [ROUNDS]
 * Plays a recording of a reader's field, an envelope or I/Q, into the Verilated tk_nfc through a
 * threshold, so many times on end. It does so with a clock that stops in pauses, and with one that
 * does not. Fails unless the tag counts just the pauses, and the 0s among them, that are there.
 * A recording with no pause, or with pauses that miss the threshold, fails too. */
#include "air/recording.h"
#include "bench/nfc_device.h"
#include "bench/number.h"

#include <err.h>
#include <math.h>
#include <stdlib.h>

enum {
    /* In cycles. Less carrier than GLITCH does not end a pause; one that starts within ZERO of the
     * last one's start is a 0; and FIELD_LOST without carrier resets the tag. */
    GLITCH = 27,
    ZERO = 160,
    FIELD_LOST = 1356
};

typedef struct {
    uint64_t pauses, zeros;
} count;

/* What is in the recording, by its own timing. */
typedef struct {
    count heard;
    uint64_t unheard;          /* pauses while the tag is quiet */
    uint64_t low, high, since; /* cycles: of the last pause, after it, and from its start */
    bool last_heard;
} observer;

/* The tag draws what a recorded tag drew, so a recorded pairing gives its key again. A drawn 1 has
 * the subcarrier in the second half of the coming bit time. */
static bool recorded_draw(const tk_recording *r, size_t at) {
    double second = 0;
    for (size_t i = 1; i < TK_NFC_BIT && at + i < r->cycles; i++)
        second +=
            (i < TK_NFC_BIT / 2 ? -1.0 : 1.0) * fabsf(r->level[at + i] - r->level[at + i - 1]);
    return second > 0;
}

/* Takes one cycle, and returns whether the field is lost. */
static bool observe(observer *o, bool pause, bool quiet) {
    if (pause && o->high >= GLITCH) {
        o->heard.zeros += o->last_heard && !quiet && o->since < ZERO;
        o->last_heard = !quiet;
        *(quiet ? &o->unheard : &o->heard.pauses) += 1;
        o->since = o->low = 0;
    }
    o->since++;
    o->low += pause;
    o->high = pause ? 0 : o->high + 1;
    if (pause && o->low == FIELD_LOST)
        *(o->last_heard ? &o->heard.pauses : &o->unheard) -= 1;
    return o->low >= FIELD_LOST && o->high < TK_NFC_BIT;
}

static void tick(tk_sim *sim, uint8_t *clk, bool edge) {
    *clk = edge;
    tk_sim_eval(sim);
    *clk = 0;
}

typedef enum {
    EXACT,
    MISCOUNTED,
    NO_PAUSE
} verdict;

static verdict play(const tk_recording *r, uint64_t rounds, bool own_clock) {
    tk_sim *sim = tk_sim_open(tk_model_at(0), 0);
    uint8_t *clk = tk_sim_byte(sim, "i_clk"), *rst = tk_sim_byte(sim, "i_rst");
    uint8_t *pause = tk_sim_byte(sim, "i_pause"), *random = tk_sim_byte(sim, "i_random");
    const uint8_t *quiet = tk_sim_byte(sim, "o_quiet"), *sample = tk_sim_byte(sim, "o_sample");
    const uint8_t *counted = tk_sim_byte(sim, "o_pause"), *step = tk_sim_byte(sim, "o_step");
    const uint8_t *valid = tk_sim_byte(sim, "o_key_valid");
    /* A recording may start with the field long on. */
    for (unsigned n = 0; n < 2 * TK_NFC_PERIOD; n++) {
        *rst = n < 2;
        tk_sim_eval(sim);
        tick(sim, clk, true);
    }
    observer there = {.high = ZERO};
    count tag = {0};
    uint8_t key[TK_MAX_KEY_BYTES] = {0};
    bool accepted = false;
    for (uint64_t n = 0; n < rounds * r->cycles + TK_NFC_BIT; n++) {
        size_t at = (size_t)(n % r->cycles);
        *pause = n < rounds * r->cycles && r->level[at] < r->threshold;
        *rst = observe(&there, *pause, *quiet);
        tk_sim_eval(sim);
        bool edge = own_clock || !*pause || *rst;
        if (edge && !*quiet) {
            tag.pauses += *counted;
            tag.zeros += *step && !*counted;
        }
        *random = *sample && recorded_draw(r, at);
        tick(sim, clk, edge);
        accepted = accepted || (*valid && tk_nfc_key_on(sim, key));
    }
    tk_sim_close(sim);
    printf("%s clock: %" PRIu64 " pauses with %" PRIu64 " zeros, counted %" PRIu64 " with %" PRIu64
           "; %" PRIu64 " more while quiet; key ",
           own_clock ? "own" : "field", there.heard.pauses, there.heard.zeros, tag.pauses,
           tag.zeros, there.unheard);
    for (unsigned i = 0; accepted && i < 8; i++)
        printf("%02x", key[i]);
    puts(accepted ? "" : "none");
    if (there.heard.pauses + there.unheard == 0)
        return NO_PAUSE;
    return there.heard.pauses == tag.pauses && there.heard.zeros == tag.zeros ? EXACT : MISCOUNTED;
}

int main(int argc, char **argv) {
    uint64_t rounds = 1;
    if (argc < 2 || argc > 3 || (argc == 3 && !tk_parse_number(argv[2], &rounds)) || rounds == 0 ||
        rounds > 1000000)
        errx(2, "usage: play WAV [ROUNDS], with 1 to a million rounds");
    const char *path = argv[1];
    tk_recording r = tk_recording_read(path);
    verdict on_field = play(&r, rounds, false), on_own = play(&r, rounds, true);
    free(r.level);
    fflush(stdout);
    if (r.shallow_pauses > 0)
        errx(EXIT_FAILURE,
             "%s has %zu dips, as long as pauses, that miss the threshold of %d%% of the carrier: "
             "some fall only to %.1f%%. The tag does not see them",
             path, r.shallow_pauses, TK_THRESHOLD_PERCENT, 100 * r.shallowest / r.carrier);
    if (on_field == NO_PAUSE && r.lowest >= r.threshold)
        errx(
            EXIT_FAILURE,
            "%s has no pause: no dip reaches the threshold, %d%% of the carrier. The deepest falls "
            "to %.1f%%",
            path, TK_THRESHOLD_PERCENT, 100 * r.lowest / r.carrier);
    if (on_field == NO_PAUSE)
        errx(EXIT_FAILURE, "%s has no pause: its field only goes off or comes on", path);
    if (on_field != EXACT || on_own != EXACT)
        errx(EXIT_FAILURE, "the tag's count is not that of %s. Is it Type A at 106 kbit/s?", path);
    return EXIT_SUCCESS;
}

/* Usage: card-upsets SEED [--full]
 * Upsets enrolments and releases at every place that can be listed: power cuts, lost, repeated and
 * forged frames, and dips and glitches in the pairing. After each, two promises must hold. Success
 * is reported only if the card's memory bears it out, and the card cannot come up with a key that
 * the store lacks. --full does only the power cuts on the twin, at every single clock. */
#include "bench/card_device.h"
#include "bench/number.h"
#include "lab/card_eve.h"
#include "lib/card_frames.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

typedef enum {
    SUCCEEDED,
    FAILED,
    BROKEN,
    OUTCOMES
} outcome;

static struct {
    uint64_t seed;
    tk_rtl_card rtl;
    tk_card_eve eve;
    bool keep; /* the call is an enrolment, and not a release */
    unsigned outcomes[OUTCOMES];
    bool passed;
} sweep = {.passed = true};

static tk_desk *const desk = &sweep.eve.desk;

static void open_desk(bool keep, unsigned quiet, bool on_rtl, uint64_t run) {
    tk_card_config config = TK_CARD_DEFAULTS;
    config.pairing.quiet = quiet;
    const tk_nfc_experiment setting = tk_nfc_experiment_for(&config.pairing, NULL, 0);
    tk_card_eve_open(&sweep.eve, &setting,
                     on_rtl ? tk_rtl_card_logic(&sweep.rtl) : (tk_card_logic){0},
                     tk_rng_split(sweep.seed, run).state);
    sweep.keep = keep;
    if (!keep)
        tk_desk_issue(desk);
}

static outcome call(void) {
    if (sweep.keep)
        tk_eve_sees_enrol(&sweep.eve);
    else
        tk_eve_sees_release(&sweep.eve);
    return sweep.eve.breaks != 0 ? BROKEN : sweep.eve.status == TK_OK ? SUCCEEDED : FAILED;
}

/* `bites` says that the upsets did something: a sweep that never did would show nothing. */
static void report(const char *what, bool bites) {
    const unsigned *n = sweep.outcomes;
    bool passed = n[BROKEN] == 0 && bites;
    printf("%sok - %s, %s: %u succeeded, %u failed, %u broken\n", passed ? "" : "not ",
           sweep.keep ? "enrol" : "release", what, n[SUCCEEDED], n[FAILED], n[BROKEN]);
    sweep.passed &= passed;
    memset(sweep.outcomes, 0, sizeof sweep.outcomes);
}

/* ---- A power cut at every clock ---- */

/* From NONCE until the reader's field goes off, the process forks, and the child's card is cut. A
 * cut leaves nothing but the memory. So it forks at every clock at which a cut would leave another
 * memory than a clock before. For the reader's sake it also forks after each stride. */
enum {
    TWIN_STRIDE = TK_NFC_BIT / 2,
    RTL_STRIDE = 16 * TK_NFC_BIT
};

static struct {
    bool armed, child;
    uint8_t last[TK_MEMORY_BITS];
    unsigned clocks, stride;
    bool (*rests)(void *context); /* taken from the field, so that it hurries through no clock */
} cuts;

static tk_nfc_heard watch_order(tk_card_eve *eve, const tk_card_exchange *e) {
    cuts.armed |= e->command == TK_CARD_NONCE_TO_KEEP || e->command == TK_CARD_NONCE_TO_RELEASE;
    desk->field.device_rests = cuts.armed && !cuts.child ? NULL : cuts.rests;
    return tk_eve_relay(eve, e);
}

static bool memory_would_differ(void) {
    tk_card_memory cut = desk->card.memory;
    tk_card_memory_clock(&cut, (tk_memory_request){0}, true);
    bool differs = memcmp(cut.cells, cuts.last, sizeof cuts.last) != 0;
    memcpy(cuts.last, cut.cells, sizeof cuts.last);
    return differs;
}

static unsigned cut_in_a_child(void *context, unsigned pins) {
    (void)context;
    cuts.armed &= desk->field.on;
    if (!cuts.armed || cuts.child)
        return pins;
    bool due = cuts.clocks++ % cuts.stride == 0;
    if (!memory_would_differ() && !due)
        return pins;
    bool torn = memchr(cuts.last, TK_CELL_TORN, sizeof cuts.last) != NULL;
    for (unsigned reads_1 = 0; reads_1 <= torn; reads_1++) {
        int status = 0;
        pid_t child = fork();
        if (child == 0) {
            cuts.child = true;
            desk->card.memory.torn = reads_1 ? TK_TORN_READS_1 : TK_TORN_READS_0;
            desk->field.device_rests = cuts.rests;
            desk->field.powered = 0;
            return (pins | TK_NFC_RESET) & ~(unsigned)TK_NFC_NO_CLOCK;
        }
        bool ended = child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status);
        sweep.outcomes[ended && WEXITSTATUS(status) < BROKEN ? WEXITSTATUS(status) : BROKEN]++;
    }
    return pins;
}

/* It must come up blank, or prove one of the store's keys. */
static bool comes_up_whole(void) {
    tk_status status = tk_desk_verify(desk);
    return status == TK_OK || status == TK_BLANK_CARD || status == TK_PENDING_KEY ||
           status == TK_RELEASED_KEY;
}

/* The memory starts full of 1s, so that each write of a 0 changes its cell. */
static void cut_at_every_clock(bool keep, bool on_rtl, unsigned stride) {
    char what[120];
    open_desk(keep, tk_card_quiet_of(tk_model_at(0)), on_rtl, 0);
    memset(&cuts, 0, sizeof cuts);
    cuts.stride = stride;
    cuts.rests = desk->field.device_rests;
    memset(desk->card.memory.cells + TK_MEMORY_KEY, 1, TK_MEMORY_FLAG - TK_MEMORY_KEY);
    if (!keep)
        memset(desk->store.keys[0].key, 0xff, TK_CARD_KEY_BYTES);
    desk->card.memory.write_clocks = 3;
    desk->card.upset = cut_in_a_child;
    sweep.eve.meddle = watch_order;
    outcome result = call();
    if (cuts.child)
        _exit(comes_up_whole() ? (int)result : BROKEN);
    snprintf(what, sizeof what, "the %s cut within %u clocks from NONCE on",
             on_rtl ? "RTL" : "twin", cuts.clocks);
    report(what, result == SUCCEEDED && sweep.outcomes[FAILED] > TK_CARD_KEY_BYTES);
}

/* ---- Each frame after the pairing, in turn ---- */

typedef enum {
    LOSE_FRAME,
    LOSE_REPLY,
    REPEAT_FRAME,
    REPEAT_REPLY,
    FORGE_FRAME,
    FORGE_REPLY,
    LOSE_THE_REST,
    MISHAPS
} mishap;

static struct {
    mishap what;
    unsigned victim, count; /* of the frames, from the first WUPA */
    tk_nfc_frame last_reply;
} frames;

/* Another frame of the same shape, with the right parity and any CRC right too. */
static void forge(tk_nfc_frame *frame) {
    uint8_t bytes[sizeof frame->data];
    size_t count = frame->bits / TK_CARD_BYTE_BITS;
    if (count < 2) {
        frame->data[0] ^= 1;
        return;
    }
    tk_card_decode(frame, bytes, count);
    bool has_crc = count > TK_CARD_CRC_BYTES && tk_card_crc(bytes, count) == 0;
    count -= has_crc ? TK_CARD_CRC_BYTES : 0;
    unsigned at = tk_rng_below(&sweep.eve.rng, 8 * (uint32_t)count);
    bytes[at / 8] ^= (uint8_t)(1 << at % 8);
    tk_card_encode(frame, bytes, count, has_crc);
}

static tk_nfc_heard upset_frame(tk_card_eve *eve, const tk_card_exchange *e) {
    bool counts = e->frame != NULL && (frames.count > 0 || e->frame->bits == TK_CARD_SHORT_BITS);
    frames.count += counts;
    bool now = counts && frames.count == frames.victim;
    if ((now && frames.what == LOSE_FRAME) ||
        (frames.what == LOSE_THE_REST && frames.count >= frames.victim))
        return tk_eve_block(eve, e);
    tk_card_exchange sent = *e;
    tk_nfc_frame forged;
    if (now && frames.what == FORGE_FRAME) {
        forged = *e->frame;
        forge(&forged);
        sent.frame = &forged;
    }
    if (now && frames.what == REPEAT_FRAME)
        tk_eve_replay(eve, e->frame);

    tk_nfc_heard heard = tk_eve_relay(eve, &sent);
    if (!now) {
        frames.last_reply = heard == TK_NFC_FRAME ? *e->reply : frames.last_reply;
        return heard;
    }
    if (frames.what == REPEAT_REPLY || (frames.what == FORGE_REPLY && heard != TK_NFC_FRAME))
        *e->reply = frames.last_reply;
    if (frames.what == FORGE_REPLY)
        forge(e->reply);
    bool replaced = frames.what == REPEAT_REPLY || frames.what == FORGE_REPLY;
    return replaced ? TK_NFC_FRAME : frames.what == LOSE_REPLY ? TK_NFC_SILENCE : heard;
}

/* Whatever went wrong, the same command must then finish the job, unless it is done. */
static bool recovers(void) {
    sweep.eve.meddle = NULL;
    bool done = sweep.keep ? tk_desk_enrolled(desk) : tk_desk_erased(desk);
    return done || call() == SUCCEEDED;
}

static void upset_each_frame(bool keep, mishap what) {
    static const char *const names[] = {"each frame lost",
                                        "each reply lost",
                                        "each frame repeated",
                                        "each reply a repeat",
                                        "each frame forged",
                                        "each reply forged",
                                        "all lost from each frame on"};
    unsigned victim = 1;
    for (bool reached = true; reached; victim++) {
        open_desk(keep, 1, false, victim);
        memset(&frames, 0, sizeof frames);
        frames.what = what;
        frames.victim = victim;
        sweep.eve.meddle = upset_frame;
        outcome result = call();
        reached = frames.count >= victim;
        sweep.outcomes[result == FAILED && !recovers() ? BROKEN : result] += reached;
    }
    /* Activation has three frames, and the card's own commands are three more. One lost frame is
     * only a reason to try again. */
    bool retried = what > LOSE_REPLY || sweep.outcomes[FAILED] == 0;
    report(names[what], victim > 6 && retried);
}

/* ---- A dip or stray pauses, swept over the pairing and all that follows ---- */

enum {
    DIP_CYCLES = 2712, /* 0.2 ms */
    GLITCH_GAP = 150
};

static struct {
    bool dip;
    uint64_t from, until;
    tk_nfc_link air;
    bool (*rests)(void *context);
} upset;

static unsigned dip_or_glitch(void *context, unsigned pins) {
    (void)context;
    tk_nfc_field *field = &desk->field;
    bool now = field->now >= upset.from && field->now < upset.until;
    field->absent = upset.dip && now;
    return !upset.dip && now && (field->now - upset.from) % GLITCH_GAP == 0 ? pins | TK_NFC_PAUSE
                                                                            : pins;
}

/* The field must take no short cut through a stretch of time that may hold the upset. */
static void slow_down(uint64_t us) {
    tk_nfc_field *field = &desk->field;
    bool near = field->now <= upset.until && field->now + tk_nfc_cycles(us) >= upset.from;
    field->device_rests = near ? NULL : upset.rests;
}

static uint32_t upset_clock(void *context, uint32_t wait_us) {
    slow_down(wait_us);
    return upset.air.clock(context, wait_us);
}

static tk_nfc_heard upset_exchange(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                                   tk_nfc_frame *reply) {
    enum {
        LONGEST_FRAMES_US = 10000
    };
    slow_down((uint64_t)desk->field.latency_us + timeout_us + LONGEST_FRAMES_US);
    return upset.air.exchange(context, frame, timeout_us, reply);
}

/* With no `pulses` it is a dip. Each kind must at times fool the pairing, which then only the
 * card's proof can show, if `fools`. */
static void sweep_upset(const char *what, unsigned pulses, uint32_t latency_us, unsigned runs,
                        bool fools) {
    const tk_card_config defaults = TK_CARD_DEFAULTS;
    uint64_t span = 0;
    unsigned unconfirmed = 0;
    for (unsigned run = 0; run <= runs; run++) { /* the first is clean, and measures the span */
        open_desk(true, defaults.pairing.quiet, false, run);
        desk->field.latency_us = latency_us;
        upset.dip = pulses == 0;
        upset.from = run > 0 ? span * (2 * run - 1) / (2 * (uint64_t)runs) : UINT32_MAX;
        upset.until = upset.from + (upset.dip ? DIP_CYCLES : GLITCH_GAP * pulses);
        upset.air = desk->link;
        upset.rests = desk->field.device_rests;
        desk->link.clock = upset_clock;
        desk->link.exchange = upset_exchange;
        desk->card.upset = dip_or_glitch;
        sweep.outcomes[call()] += run > 0;
        unconfirmed += sweep.eve.status == TK_KEY_UNCONFIRMED;
        span = run == 0 ? desk->field.now : span;
    }
    printf("# in %u the pairing claimed a key that the card then did not prove\n", unconfirmed);
    report(what, sweep.outcomes[SUCCEEDED] > 0 && (unconfirmed > 0 || !fools));
}

int main(int argc, char **argv) {
    if (argc < 2 || !tk_parse_number(argv[1], &sweep.seed))
        return 2;
    setvbuf(stdout, NULL, _IOLBF, 0);
    printf("# seed %" PRIu64 "\n", sweep.seed);
    sweep.rtl = tk_rtl_card_on(tk_sim_open(tk_model_at(0), sweep.seed + 1));
    if (argc > 2 && strcmp(argv[2], "--full") == 0) {
        cut_at_every_clock(true, false, 1);
        cut_at_every_clock(false, false, 1);
        return !sweep.passed;
    }
    for (unsigned keep = 2; keep-- > 0;) {
        cut_at_every_clock(keep, false, TWIN_STRIDE);
        cut_at_every_clock(keep, true, RTL_STRIDE);
        for (mishap what = 0; what < MISHAPS; what++)
            upset_each_frame(keep, what);
    }
    sweep_upset("a dip of 0.2 ms", 0, 0, 500, true);
    sweep_upset("one stray pause", 1, 0, 200, false);
    sweep_upset("two stray pauses, with 3.5 ms of latency", 2, 3500, 500, true);
    tk_sim_close(sweep.rtl.sim);
    return !sweep.passed;
}

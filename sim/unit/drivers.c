/* The drivers of both reader chips against their models, in simulated time. */
#include "unit/driver_rig.h"

#include "lab/nfc_trial.h"

enum {
    PAIRINGS = 300,
    ATTEMPTS = 10,
    LIMIT_RUNS = 5,
    LATENCY_US = 16000
};

typedef struct {
    unsigned agreed, tries;
    double mean, most; /* seconds */
} figures;

static figures measure(rig *r, unsigned quiet, unsigned latency_us) {
    figures f = {0};
    for (unsigned i = 0; i < PAIRINGS; i++) {
        tk_nfc_report report = {0};
        EXPECT(open_on_tag(r, quiet));
        r->chip.latency = latency_us;
        f.agreed += pair(r, quiet, &report) == TK_OK && has_tags_key(r);
        f.tries += report.tries;
        f.mean += report.air_us / 1e6 / PAIRINGS;
        f.most = fmax(f.most, report.air_us / 1e6);
    }
    return f;
}

TABLE("readers") {
    static const char *const names[] = {"MFRC522, SPI at 1 MHz", "PN532, 115200 baud"};
    puts("| Reader | `QUIET` | Latency, ms | Agreed | Tries | Mean, s | Longest, s |\n"
         "|---|--:|--:|--:|--:|--:|--:|");
    for (unsigned row = 0; row < 6; row++) {
        unsigned quiet = row < 4 ? defaults.quiet : 2, latency = row % 2 * LATENCY_US;
        figures f = measure(&(rig){row >= 2, .rng = rng}, quiet, latency);
        printf("| %s | %u | %u | %u | %u | %.3f | %.3f |\n", names[row >= 2], quiet, latency / 1000,
               f.agreed, f.tries, f.mean, f.most);
    }
}

/* Latency costs a PN532 no tries, even with short quiet spells. */
TEST("every pairing agrees in its modelled time, and 99% with up to 16 ms of latency") {
    EACH_CHIP(r) {
        figures f = measure(&r, defaults.quiet, 0);
        EXPECT(f.agreed == PAIRINGS && f.mean < (r.pn532 ? 0.6 : 0.25));
        f = measure(&r, r.pn532 ? 2 : defaults.quiet, LATENCY_US);
        EXPECT(f.agreed >= PAIRINGS * 99 / 100 && f.tries <= PAIRINGS * 11 / 10);
    }
}

/* Listens and frames start at every phase of the beacons, and the host stalls anywhere. */
TEST("a beacon is never taken for silence") {
    tk_nfc_frame frame = {.bits = 2}, reply;
    EACH_CHIP(r) {
        EXPECT(open_on_tag(&r, 2) && r.link.field(r.link.context, true));
        r.link.clock(r.link.context, 20000);
        r.chip.latency = LATENCY_US;
        for (unsigned i = 0; i < 10000; i++) {
            tk_nfc_heard heard =
                r.link.exchange(r.link.context, i % 50 ? NULL : &frame, 5100, &reply);
            EXPECT(heard == TK_NFC_FRAME || heard == TK_NFC_GARBLED);
        }
    }
}

/* The frame asks for a draw. So the beacon comes as late in the time-out as one ever can. */
TEST("nor is the one after a draw that was missed") {
    tk_nfc_frame frame = {.bits = 1, .data = {1}}, reply;
    EACH_CHIP(r) {
        EXPECT(open_on_tag(&r, TK_NFC_MIN_WHISPER_QUIET) && r.link.field(r.link.context, true));
        r.field.twin.whispers = r.field.misses_whispers = true;
        r.link.clock(r.link.context, 30000);
        r.chip.latency = LATENCY_US;
        for (unsigned i = 0; i < 100; i++)
            EXPECT(r.link.exchange(r.link.context, &frame, TK_NFC_WHISPER_OPENING_US, &reply) ==
                       TK_NFC_FRAME &&
                   reply.bits < TK_NFC_DRAW_BITS);
    }
}

/* Neither stops the timer, so a late look at the flags finds that it has run out. */
TEST("nor is a garbled or a tiny frame") {
    EACH_CHIP(r) {
        EXPECT(open_on_echo(&r, TK_NFC_SILENCE) && r.link.field(r.link.context, true));
        r.chip.latency = LATENCY_US;
        for (unsigned i = 0; i < 1000; i++) {
            tk_nfc_frame frame = {.bits = i % 2 ? 3 : 16}, reply;
            r.echo.heard = i % 2 ? TK_NFC_FRAME : TK_NFC_GARBLED;
            tk_nfc_heard heard = r.link.exchange(r.link.context, &frame, 5100, &reply);
            EXPECT(heard == TK_NFC_GARBLED || heard == r.echo.heard);
        }
    }
}

TEST("frames of 1 to 512 bits are sent, and a reply that may be a draw is counted exactly") {
    tk_nfc_frame frame, reply;
    tk_rng_fill(rng, frame.data, sizeof frame.data);
    EACH_CHIP(r) {
        EXPECT(open_on_echo(&r, TK_NFC_SILENCE) && r.link.field(r.link.context, true));
        for (unsigned i = 2; i < 2 * 513; i++) {
            frame.bits = i / 2;
            size_t bytes = (frame.bits + 7) / 8;
            EXPECT(r.link.exchange(r.link.context, &frame, i % 2 ? 1000 : 9000, &reply) ==
                   (frame.bits < 512 ? TK_NFC_FRAME : TK_NFC_GARBLED));
            EXPECT(reply.bits ==
                   (r.pn532 && i % 2 && bytes < sizeof frame.data ? 8 * bytes : frame.bits));
            EXPECT(r.chip.reply.bits == frame.bits && memcmp(reply.data, frame.data, bytes) == 0);
        }
        for (frame.bits = 0; frame.bits <= 513; frame.bits += 513)
            EXPECT(r.link.exchange(r.link.context, &frame, 1000, &reply) == TK_NFC_FAULT);
        EXPECT(r.link.exchange(r.link.context, NULL, 1700000, &reply) == TK_NFC_FAULT);
    }
}

TEST("a chip that cannot tell silence is refused") {
    tk_nfc_frame reply;
    EACH_CHIP(r) {
        EXPECT(!open_on_echo(&r, TK_NFC_GARBLED) && is_off_and_blames(&r, "never hears"));
        EXPECT(open_on_echo(&r, TK_NFC_SILENCE) && r.link.field(r.link.context, true));
        r.link.clock(r.link.context, 1);
        tk_chip_write(&r.chip, TX_CONTROL, FIELD_OFF);
        EXPECT(r.link.exchange(r.link.context, NULL, 5100, &reply) == TK_NFC_FAULT);
        EXPECT(is_off_and_blames(&r, "gone off"));
        r.flaw = TK_CHIP_DEAD_TIMER;
        EXPECT(!open_on_echo(&r, TK_NFC_SILENCE) && is_off_and_blames(&r, "does not time out"));
        r.flaw = TK_CHIP_DEAF_TIMER;
        EXPECT(open_on_tag(&r, defaults.quiet) && pair(&r, defaults.quiet, NULL) == TK_LINK_FAILED);
        EXPECT(is_off_and_blames(&r, "not stop"));
    }
}

/* ---- Limits ---- */

/* Of LIMIT_RUNS pairings with QUIET = 1, and a tag that stays in reset for so long. */
static unsigned agreed_at_quiet_1(rig *r, unsigned reset_us, unsigned register_us) {
    unsigned agreed = 0;
    for (unsigned i = 0; i < LIMIT_RUNS; i++) {
        EXPECT(open_on_tag(r, 1));
        r->field.power_up_cycles = (uint32_t)tk_nfc_cycles(reset_us);
        r->chip.register_time = register_us;
        agreed += agrees(r, 1);
    }
    return agreed;
}

TEST("whispering at the least QUIET works on either chip, with a tag that powers up at once") {
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES];
    const tk_random random = tk_rng_random(rng);
    tk_nfc_config config = defaults;
    config.quiet = TK_NFC_MIN_WHISPER_QUIET;
    EACH_CHIP(r) {
        EXPECT(open_on_tag(&r, config.quiet));
        r.field.twin.whispers = true;
        r.field.power_up_cycles = 2;
        EXPECT(tk_nfc_pair_whispered(&config, &r.link, &random, workspace, sizeof workspace, r.key,
                                     NULL) == TK_OK &&
               has_tags_key(&r));
    }
}

/* The driver sets the timer up between the field's coming and the start of listening. */
TEST("QUIET = 1 needs 0.5 ms of reset on an MFRC522, and on a PN532 a firmware that is fast") {
    rig spi = {.rng = rng}, serial = {true, .rng = rng};
    EXPECT(agreed_at_quiet_1(&spi, 500, 0) == LIMIT_RUNS && agreed_at_quiet_1(&spi, 400, 0) == 0);
    EXPECT(agreed_at_quiet_1(&serial, 500, 50) == 0);
    EXPECT(agreed_at_quiet_1(&serial, 1000, 50) == LIMIT_RUNS);
    EXPECT(agreed_at_quiet_1(&serial, 1000, 100) == 0);

    /* With such a tag in place already, it is the opening that fails. */
    EACH_CHIP(r) {
        power_up_on_tag(&r, 1);
        r.field.power_up_cycles = (uint32_t)tk_nfc_cycles(100);
        EXPECT(!open_driver(&r) && is_off_and_blames(&r, "QUIET"));
    }
}

/* How often a PN532 with this time for a register takes a beaconing tag for silent. */
static unsigned false_silences(rig *r, unsigned register_us) {
    unsigned count = 0;
    tk_nfc_frame reply;
    EXPECT(open_on_tag(r, 2) && r->link.field(r->link.context, true));
    r->link.clock(r->link.context, 20000);
    r->chip.register_time = register_us;
    r->chip.latency = LATENCY_US;
    for (unsigned i = 0; i < 5000; i++)
        count += r->link.exchange(r->link.context, NULL, 5100, &reply) == TK_NFC_SILENCE;
    return count;
}

/* The timer runs for 5.24 ms, from one write before the receiver starts, and beacons come every
 * 4.82 ms. The model also hears the end of a beacon, so it fails a little later than that says. */
TEST("a PN532's firmware may take 0.4 ms for a write, and not much more") {
    rig r = {true, .rng = rng};
    EXPECT(false_silences(&r, 400) == 0 && false_silences(&r, 550) > 0);
    EXPECT(open_on_tag(&r, 2));
    r.chip.register_time = 400;
    EXPECT(agrees(&r, 2));
}

/* ---- Attacks ---- */

/* Eve arrives after the driver has started. */
static tk_nfc_link through_chip(void *context, tk_nfc_link air) {
    rig *r = context;
    EXPECT(open_on_echo(r, TK_NFC_SILENCE));
    r->chip.radio = air;
    return r->link;
}

/* An attack inside the model must never win, and one outside it must: so Eve does get through. */
static void attack_through_each_chip(tk_rng *rng, bool whispered) {
    EACH_CHIP(r) {
        for (const tk_nfc_attack *a = tk_nfc_attacks; a < tk_nfc_attacks + tk_nfc_attack_count;
             a++) {
            tk_nfc_experiment experiment = tk_nfc_experiment_for(&defaults, a, tk_rng_next(rng));
            experiment.whispered = experiment.field.twin.whispers = whispered;
            experiment.through = through_chip;
            experiment.through_context = &r;
            bool wins = false;
            for (unsigned i = 0; i < ATTEMPTS && !wins; i++)
                wins = tk_nfc_trial(&experiment, i).breaks != 0;
            tk_expect(wins == a->outside_model, a->name, __FILE__, __LINE__);
        }
    }
}

TEST("through either chip, Eve wins only outside the model") {
    attack_through_each_chip(rng, false);
}

TEST("and so it is if the tag whispers") {
    attack_through_each_chip(rng, true);
}

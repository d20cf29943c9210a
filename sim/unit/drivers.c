/* The drivers of both reader chips against their models, in simulated time. */
#include "unit/unit.h"

#include "lab/nfc_trial.h"
#include "reader/chip.h"
#include "reader/registers.h"

enum {
    PAIRINGS = 300,
    ATTEMPTS = 10,
    LATENCY_US = 16000
};

static const tk_nfc_config defaults = TK_NFC_DEFAULTS;

/* A radio that answers each frame with the same, as `heard`, and a listen with `unasked`. */
typedef struct {
    uint32_t now;
    tk_nfc_heard heard, unasked;
} echo;

static bool echo_field(void *context, bool on) {
    (void)context, (void)on;
    return true;
}

static uint32_t echo_clock(void *context, uint32_t wait_us) {
    return ((echo *)context)->now += wait_us;
}

static tk_nfc_heard echo_exchange(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                                  tk_nfc_frame *reply) {
    echo *e = context;
    *reply = frame != NULL ? *frame : (tk_nfc_frame){0};
    e->now += frame != NULL ? 200 + 19 * (uint32_t)frame->bits : timeout_us;
    return frame != NULL ? e->heard : e->unasked;
}

typedef struct {
    bool pn532;
    tk_rng *rng;
    tk_chip_flaw flaw;
    echo echo;
    tk_nfc_field field;
    tk_chip chip;
    tk_pn532 driver; /* for the MFRC522, only its `chip` */
    tk_nfc_link link;
    uint8_t key[TK_MAX_KEY_BYTES];
} rig;

/* A new rig for each chip in turn. */
#define EACH_CHIP(r)                                                                               \
    for (rig r = {.rng = rng}; (r).rng != NULL;                                                    \
         (r) = (r).pn532 ? (rig){0} : (rig){true, .rng = rng})

static void power_up(rig *r, tk_nfc_link radio) {
    r->chip = r->pn532 ? tk_chip_pn532_on(radio) : tk_chip_on(radio);
    r->chip.flaw = r->flaw;
    r->chip.rng.state = tk_rng_next(r->rng);
}

static void power_up_on_tag(rig *r, unsigned quiet) {
    r->field = tk_nfc_field_new(defaults.key_bits, quiet, tk_rng_next(r->rng));
    power_up(r, tk_nfc_field_link(&r->field));
    r->chip.pause_cycles = &r->field.pause_cycles;
}

static bool open_driver(rig *r) {
    return tk_chip_open(&r->chip, &r->driver, &r->link);
}

static bool open_on_tag(rig *r, unsigned quiet) {
    power_up_on_tag(r, quiet);
    return open_driver(r);
}

static bool open_on_echo(rig *r, tk_nfc_heard unasked) {
    r->echo = (echo){0, TK_NFC_FRAME, unasked};
    power_up(r, (tk_nfc_link){&r->echo, echo_field, echo_exchange, echo_clock});
    return open_driver(r);
}

static tk_status pair(rig *r, unsigned quiet, tk_nfc_report *report) {
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES];
    tk_nfc_config config = defaults;
    config.quiet = quiet;
    tk_random random = tk_rng_random(r->rng);
    return tk_nfc_pair(&config, &r->link, &random, workspace, sizeof workspace, r->key, report);
}

static bool has_tags_key(rig *r) {
    uint8_t key[TK_MAX_KEY_BYTES];
    return tk_nfc_field_key(&r->field, key) && memcmp(key, r->key, sizeof key) == 0;
}

static bool agrees(rig *r, unsigned quiet) {
    return pair(r, quiet, NULL) == TK_OK && has_tags_key(r);
}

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
        EXPECT(f.agreed == PAIRINGS && f.mean < (r.pn532 ? 0.55 : 0.25));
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

TEST("frames of 1 to 512 bits pass, and no others") {
    tk_nfc_frame frame, reply;
    tk_rng_fill(rng, frame.data, sizeof frame.data);
    EACH_CHIP(r) {
        EXPECT(open_on_echo(&r, TK_NFC_SILENCE) && r.link.field(r.link.context, true));
        for (unsigned i = 2; i < 2 * 513; i++) {
            frame.bits = i / 2;
            size_t bytes = (frame.bits + 7) / 8;
            EXPECT(r.link.exchange(r.link.context, &frame, i % 2 ? 1000 : 9000, &reply) ==
                   TK_NFC_FRAME);
            EXPECT(reply.bits == (r.pn532 && i % 2 ? 8 * bytes : frame.bits));
            EXPECT(r.chip.reply.bits == frame.bits && memcmp(reply.data, frame.data, bytes) == 0);
        }
        for (frame.bits = 0; frame.bits <= 513; frame.bits += 513)
            EXPECT(r.link.exchange(r.link.context, &frame, 1000, &reply) == TK_NFC_FAULT);
        EXPECT(r.link.exchange(r.link.context, NULL, 1700000, &reply) == TK_NFC_FAULT);
    }
}

static bool blames(const rig *r, const char *cause) {
    return r->driver.chip.fault != NULL && strstr(r->driver.chip.fault, cause) != NULL;
}

static bool is_off_and_blames(const rig *r, const char *cause) {
    return !tk_chip_field(&r->chip) && blames(r, cause);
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

/* ---- Settings ---- */

/* A link that spoils a setting behind the driver's back, each time the field has come on. */
typedef struct {
    tk_nfc_link inner;
    tk_chip *chip;
    const uint8_t *setting; /* an address and a value */
} spoiler;

static bool spoiler_field(void *context, bool on) {
    spoiler *s = context;
    bool done = s->inner.field(s->inner.context, on);
    tk_chip_write(s->chip, s->setting[0], s->setting[1]);
    return done;
}

static tk_nfc_heard spoiler_exchange(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                                     tk_nfc_frame *reply) {
    const tk_nfc_link *inner = &((spoiler *)context)->inner;
    return inner->exchange(inner->context, frame, timeout_us, reply);
}

static uint32_t spoiler_clock(void *context, uint32_t wait_us) {
    const tk_nfc_link *inner = &((spoiler *)context)->inner;
    return inner->clock(inner->context, wait_us);
}

/* So the tests below would notice a driver that left one of them. */
TEST("in the model, each wrong setting alone prevents a key") {
    static const uint8_t wrong[][2] = {
        {MOD_WIDTH, 0x0a}, {DEMOD, 0x41},   {TX_SEL, 0x20}, {RX_SEL, 0x44}, {RX_SEL, 0xbf},
        {TX_MODE, 0x20},   {RX_MODE, 0x20}, {TX_ASK, 0x00}, {MODE, 0x7b} /* only in a PN532 */};
    EACH_CHIP(r) {
        for (size_t i = 0; i < COUNT(wrong) - !r.pn532; i++) {
            EXPECT(open_on_tag(&r, defaults.quiet));
            spoiler s = {r.link, &r.chip, wrong[i]};
            r.link = (tk_nfc_link){&s, spoiler_field, spoiler_exchange, spoiler_clock};
            EXPECT(!agrees(&r, defaults.quiet));
        }
    }
}

TEST("a chip pairs as another program left it, and when that changes a setting later") {
    static const uint8_t later[] = {MOD_WIDTH, DEMOD, TX_SEL, RX_SEL, TX_MODE, RX_MODE, TX_ASK};
    EACH_CHIP(r) {
        power_up_on_tag(&r, defaults.quiet);
        tk_chip_leave_used(&r.chip);
        const tk_chip used = r.chip;
        EXPECT(open_driver(&r) && !tk_chip_field(&r.chip) && agrees(&r, defaults.quiet));
        EXPECT(r.field.pause_cycles == 39);
        for (size_t i = 0; i < COUNT(later); i++) {
            EXPECT(r.link.field(r.link.context, false));
            tk_chip_write(&r.chip, later[i], later[i] == TX_ASK ? 0 : used.registers[later[i]]);
            EXPECT(agrees(&r, defaults.quiet));
        }
    }
}

/* The values are those that nfcpy gives the firmware. */
TEST("a PN532 gets the firmware's settings for Type A, so it hears a far tag") {
    static const uint8_t wanted[][2] = {{RF_CFG, 0x59},   {GS_N, 0xf4},         {CW_GS_P, 0x3f},
                                        {MOD_GS_P, 0x11}, {RX_THRESHOLD, 0x85}, {GS_N_OFF, 0x6f},
                                        {MF_TX, 0x62},    {TX_BIT_PHASE, 0x87}};
    for (unsigned used = 0; used < 2; used++) {
        rig r = {true, .rng = rng};
        power_up_on_tag(&r, defaults.quiet);
        if (used)
            tk_chip_leave_used(&r.chip);
        r.chip.needed_gain_db = 38;
        r.chip.needed_drive = 0x3f;
        EXPECT(open_driver(&r));
        for (size_t i = 0; i < COUNT(wanted); i++)
            EXPECT(tk_chip_read(&r.chip, wanted[i][0]) == wanted[i][1]);
        tk_chip_write(&r.chip, RF_CFG, 0);
        EXPECT(agrees(&r, defaults.quiet));
    }
}

TEST("an MFRC522 keeps its user's gain, thresholds and drivers") {
    static const uint8_t own[][2] = {
        {RF_CFG, 0x70}, {RX_THRESHOLD, 0x55}, {GS_N, 0xf8}, {CW_GS_P, 0x3f}, {MOD_GS_P, 0x10}};
    rig r = {.rng = rng};
    power_up_on_tag(&r, defaults.quiet);
    r.chip.needed_gain_db = 48;
    EXPECT(open_driver(&r) && pair(&r, defaults.quiet, NULL) == TK_NO_TAG);
    for (size_t i = 0; i < COUNT(own); i++)
        tk_chip_write(&r.chip, own[i][0], own[i][1]);
    EXPECT(agrees(&r, defaults.quiet) && open_driver(&r) && agrees(&r, defaults.quiet));
    for (size_t i = 0; i < COUNT(own); i++)
        EXPECT(tk_chip_read(&r.chip, own[i][0]) == own[i][1]);
}

TEST("a PN532 takes each of its gains, and no other") {
    unsigned taken = 0;
    for (unsigned db = 1; db <= 60; db++) {
        rig r = {true, .rng = rng};
        power_up_on_tag(&r, defaults.quiet);
        r.driver = tk_chip_pn532(&r.chip);
        r.driver.gain_db = db;
        bool open = tk_pn532_open(&r.driver, &r.link);
        EXPECT(open ? tk_chip_gain_db(&r.chip) == db : is_off_and_blames(&r, "gain must be"));
        taken += open;
    }
    EXPECT(taken == 6);
}

/* ---- Faults of the chip ---- */

TEST("a reset with the field off is named, until the chip is opened again") {
    EACH_CHIP(r) {
        EXPECT(open_on_tag(&r, defaults.quiet));
        tk_chip_reset(&r.chip);
        for (unsigned i = 0; i < 2; i++)
            EXPECT(pair(&r, defaults.quiet, NULL) == TK_LINK_FAILED &&
                   is_off_and_blames(&r, "has reset"));
        EXPECT(open_driver(&r) && agrees(&r, defaults.quiet) && r.driver.chip.fault == NULL);
    }
}

/* Only a reset after the last register has been read goes unseen, and that does no harm. */
TEST("so is a reset at any time in a pairing") {
    EACH_CHIP(r) {
        tk_nfc_report clean;
        EXPECT(open_on_tag(&r, defaults.quiet) && pair(&r, defaults.quiet, &clean) == TK_OK);
        double span = clean.air_us, tail = r.pn532 ? 2000 : 300;
        for (unsigned i = 0; i < 500; i++) {
            EXPECT(open_on_tag(&r, defaults.quiet));
            double at = r.chip.reset_at = r.chip.now + span * (i + 0.5) / 500;
            tk_status status = pair(&r, defaults.quiet, NULL);
            EXPECT(status == TK_OK
                       ? at > r.chip.now - tail
                       : status == TK_LINK_FAILED && is_off_and_blames(&r, "has reset"));
        }
    }
}

/* In an empty field, so that only the reset stands between the driver and silence. */
TEST("a reset in an exchange is never silence") {
    const tk_nfc_frame frame = {.bits = 7, .data = {0x26}};
    tk_nfc_frame reply;
    EACH_CHIP(r) {
        for (unsigned i = 0; i < 3000; i++) {
            uint32_t timeout_us = i % 3 == 0 ? 1000 : 5100;
            EXPECT(open_on_echo(&r, TK_NFC_SILENCE) && r.link.field(r.link.context, true));
            r.echo.heard = TK_NFC_SILENCE;
            r.chip.reset_at = r.chip.now + 1 + tk_rng_below(rng, r.pn532 ? 20000 : 6000);
            tk_nfc_heard heard =
                r.link.exchange(r.link.context, i % 3 == 2 ? NULL : &frame, timeout_us, &reply);
            bool came = r.chip.reset_at == 0;
            EXPECT(heard == (came ? TK_NFC_FAULT : TK_NFC_SILENCE));
            EXPECT(!came || blames(&r, "has reset"));
        }
    }
}

TEST("overheating and a failed bus are named") {
    EACH_CHIP(r) {
        EXPECT(open_on_tag(&r, defaults.quiet));
        r.chip.flaw = TK_CHIP_OVERHEATED;
        EXPECT(pair(&r, defaults.quiet, NULL) == TK_LINK_FAILED &&
               is_off_and_blames(&r, "overheated"));
        for (unsigned command = 1; command <= 50; command++) {
            power_up_on_tag(&r, defaults.quiet);
            r.chip.spoilt_command = command;
            EXPECT(!open_driver(&r) || pair(&r, defaults.quiet, NULL) == TK_LINK_FAILED);
            EXPECT(blames(&r, "bus to the reader failed"));
        }
    }
}

TEST("a PN532's own error is a fault with its status, and one of the air's is not") {
    static const uint8_t of_the_air[] = {2, 3, 4, 5, 6, 7, 9, 0x0b, 0x0e, 0x13};
    const tk_nfc_frame frame = {.bits = 7, .data = {0x26}};
    tk_nfc_frame reply;
    rig r = {true, .rng = rng};
    EXPECT(open_on_echo(&r, TK_NFC_SILENCE) && r.link.field(r.link.context, true));
    for (uint8_t status = 2; status < 0x40; status++) {
        char number[8];
        snprintf(number, sizeof number, "0x%02x: ", status);
        r.chip.error_status = status;
        tk_nfc_heard heard = r.link.exchange(r.link.context, &frame, 1000, &reply);
        if (memchr(of_the_air, status, sizeof of_the_air) != NULL)
            EXPECT(heard == TK_NFC_GARBLED);
        else
            EXPECT(heard == TK_NFC_FAULT && blames(&r, number));
        EXPECT(status != 0x0d || blames(&r, "overheated"));
        EXPECT(status != 0x2d || blames(&r, "too much current"));
    }
    r.chip.error_status = 0;
    r.echo.heard = TK_NFC_GARBLED;
    EXPECT(r.link.exchange(r.link.context, &frame, 1000, &reply) == TK_NFC_GARBLED);
    r.chip.flaw = TK_CHIP_VAGUE; /* then only a long time-out tells, by the registers */
    EXPECT(r.link.exchange(r.link.context, &frame, 1000, &reply) == TK_NFC_SILENCE);
    EXPECT(r.link.exchange(r.link.context, &frame, 1001, &reply) == TK_NFC_GARBLED);
}

TEST("noise is heard as garbled frames, until the gain is lowered") {
    tk_nfc_frame reply;
    EACH_CHIP(r) {
        unsigned garbled = 0;
        EXPECT(open_on_echo(&r, TK_NFC_SILENCE) && r.link.field(r.link.context, true));
        r.chip.false_start_gap = 20000;
        r.chip.quiet_gain_db = 23;
        for (unsigned i = 0; i < 100; i++)
            garbled += r.link.exchange(r.link.context, NULL, 20000, &reply) == TK_NFC_GARBLED;
        EXPECT(garbled > 35 && garbled < 95); /* 1 - 1/e, and more for a late look */
        tk_chip_write(&r.chip, RF_CFG, 0x30);
        for (unsigned i = 0; i < 100; i++)
            EXPECT(r.link.exchange(r.link.context, NULL, 20000, &reply) == TK_NFC_SILENCE);
    }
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
TEST("through either chip, Eve wins only outside the model") {
    EACH_CHIP(r) {
        for (const tk_nfc_attack *a = tk_nfc_attacks; a < tk_nfc_attacks + tk_nfc_attack_count;
             a++) {
            tk_nfc_experiment experiment = tk_nfc_experiment_for(&defaults, a, tk_rng_next(rng));
            experiment.through = through_chip;
            experiment.through_context = &r;
            bool wins = false;
            for (unsigned i = 0; i < ATTEMPTS && !wins; i++)
                wins = tk_nfc_trial(&experiment, i).breaks != 0;
            tk_expect(wins == a->outside_model, a->name, __FILE__, __LINE__);
        }
    }
}

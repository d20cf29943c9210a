/* The drivers of both reader chips, when a chip's settings are wrong or it fails. */
#include "unit/driver_rig.h"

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
        tk_nfc_report clean = {0};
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

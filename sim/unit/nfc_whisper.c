/* The reader of a tag that whispers, and the two times that its rule rests on. The lab has the
 * attacks. */
#include "unit/unit.h"

#include "lab/card_desk.h"
#include "lib/nfc_reader.h"

typedef struct {
    tk_nfc_config config;
    tk_nfc_field field;
    tk_nfc_report report;
    tk_rng *rng;
} rig;

static rig rig_for(tk_rng *rng, unsigned key_bits, unsigned quiet) {
    rig r = {TK_NFC_DEFAULTS, tk_nfc_field_new(key_bits, quiet, tk_rng_next(rng)), .rng = rng};
    r.config.key_bits = key_bits;
    r.config.quiet = quiet;
    r.field.twin.whispers = true;
    return r;
}

/* Also checks that the key is the tag's after a success, and 0 with the field off after a failure.
 */
static tk_status pair(rig *r, bool whispered) {
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES], key[TK_MAX_KEY_BYTES], tags[TK_MAX_KEY_BYTES];
    const tk_nfc_link link = tk_nfc_field_link(&r->field);
    const tk_random random = tk_rng_random(r->rng);
    memset(key, 0xa5, sizeof key);
    tk_status status = tk_nfc_pairing_call(whispered)(&r->config, &link, &random, workspace,
                                                      sizeof workspace, key, &r->report);
    if (status == TK_OK)
        EXPECT(tk_nfc_field_key(&r->field, tags) && memcmp(key, tags, sizeof key) == 0);
    else
        EXPECT(!r->field.on && tk_all_zero(key, sizeof key));
    return status;
}

TEST("whispered, it pairs with either kind of tag, in the time that the plan gives") {
    for (unsigned i = 0; i < 16; i++) {
        unsigned quiet = TK_NFC_MIN_WHISPER_QUIET + (i < 8 ? 0 : tk_rng_below(rng, 62));
        rig r = rig_for(rng, 64U << i % 2, quiet);
        tk_nfc_plan plan;
        r.field.twin.whispers = i / 2 % 2;
        r.config.eve_noise_ppm = i / 4 % 2 ? 200000 : 50000;
        EXPECT(tk_nfc_make_plan(&plan, &r.config) == TK_OK && pair(&r, true) == TK_OK);
        EXPECT(r.report.tries > 1 || fabs((double)r.report.air_us / plan.air_us - 1) < 0.03);
    }
}

TEST("whispering with a QUIET below 3 is refused before anything is sent, by the card's call too") {
    static tk_desk desk;
    for (unsigned quiet = 1; quiet < TK_NFC_MIN_WHISPER_QUIET; quiet++) {
        rig r = rig_for(rng, 64, quiet);
        r.field.on = true;
        EXPECT(pair(&r, true) == TK_QUIET_TOO_SHORT && r.field.now == 0);
        tk_desk_open(&desk, quiet, tk_rng_next(rng));
        desk.config.whispered = true;
        EXPECT(tk_desk_enrol(&desk) == TK_QUIET_TOO_SHORT && desk.field.pauses == 0);
    }
    EXPECT(strstr(tk_status_text(TK_QUIET_TOO_SHORT), "QUIET of at least 3") != NULL);
}

/* The opening silence lasts 14.5 ms at least, and the reader listens to 10 of them. */
TEST("the least QUIET suits any power-up, and a link with up to 4 ms of latency") {
    for (unsigned i = 0; i < 20; i++) {
        rig r = rig_for(rng, 64, TK_NFC_MIN_WHISPER_QUIET);
        r.field.power_up_cycles = i % 2 ? (uint32_t)tk_nfc_cycles(TK_NFC_POWER_UP_US) : 2;
        r.field.latency_us = i < 2 ? 4000 : tk_rng_below(rng, 4000);
        EXPECT(pair(&r, true) == TK_OK);
    }
}

/* The closing's margin allows for 2 steps. At 6 ms of latency the reader times an opening apart. */
TEST("whispered, the right QUIET pairs on slow links, and one that is 3 too low never does") {
    for (unsigned i = 0; i < 60; i++) {
        rig r = rig_for(rng, 64, 8);
        bool right = i % 2;
        r.config.quiet -= right ? 0 : 3;
        r.field.latency_us = i / 2 % 3 * 3000;
        r.field.jitter_us = i < 30 ? 0 : 16000;
        EXPECT(pair(&r, true) == (right ? TK_OK : TK_WRONG_QUIET));
    }
}

TEST("a reader that is too far to hear the draws says so") {
    rig r = rig_for(rng, 64, 8);
    r.field.misses_whispers = true;
    EXPECT(pair(&r, true) == TK_NO_DRAW);
}

static void watch_nothing(void *context, bool carrier, bool load, uint32_t cycles) {
    (void)context, (void)carrier, (void)load, (void)cycles;
}

/* From the end of a request for a draw to the end of the first frame that the reader hears. */
static double us_to_be_heard(rig *r) {
    const tk_nfc_frame request = {.bits = 1, .data = {1}};
    tk_nfc_frame reply;
    r->field.on = r->field.misses_whispers = true;
    tk_nfc_field_wait(&r->field, (uint64_t)(r->config.quiet + 1) * TK_NFC_PERIOD);
    tk_nfc_field_send(&r->field, &request);
    EXPECT(tk_nfc_field_listen(&r->field, 3 * (uint64_t)TK_NFC_PERIOD, &reply) == TK_NFC_FRAME);
    EXPECT(reply.bits == TK_NFC_BEACON_BITS);
    return (double)(r->field.now - r->field.pause_ended) / 13.56;
}

TEST("a missed draw's next beacon is over within the opening silence, even on a slow clock") {
    rig quick = rig_for(rng, 64, 3), by_cycles = quick;
    by_cycles.field.watch = watch_nothing;
    double us = us_to_be_heard(&quick);
    printf("# %.0f us\n", us);
    EXPECT(us > 2 * TK_NFC_PERIOD_US && us * 1.002 < TK_NFC_WHISPER_OPENING_US);
    EXPECT(fabs(us_to_be_heard(&by_cycles) - us) < 1);
}

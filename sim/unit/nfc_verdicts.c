/* The NFC reader says no more than it knows: what it makes of dips, of a wrong QUIET and of a poor
 * link. drivers_causes.c has the plainer causes, through the drivers. */
#include "unit/unit.h"

#include "twin/nfc_field.h"

enum {
    QUIET = 8,
    CLOSING_US = (2 * QUIET + 1) * TK_NFC_PERIOD_US,
    DIP_US = 200
};

/* `field` comes first, so that the field's own link can take the rig as its context. A member that
 * is 0 has no effect. */
typedef struct {
    tk_nfc_field field;
    tk_nfc_config config;
    tk_nfc_report report;
    tk_rng *rng;
    uint32_t dip_after_us; /* the tag loses power so long after the first pad */
    bool dip_recurs;       /* and after every other */
    uint64_t dip_at;
    double clock_loss;            /* the share of the time that the link's clock misses */
    double overstay;              /* the link listens longer than asked, by this share */
    size_t draw_bits;             /* it gives every draw this length */
    unsigned garbled_draw, draws; /* it garbles this one, counting from 1 */
    double dropout_rate;          /* in such a share of draws it reads 40 bits in a row as 0 */
} rig;

static rig rig_for(tk_rng *rng, unsigned declared) {
    rig r = {tk_nfc_field_new(64, QUIET, tk_rng_next(rng)), TK_NFC_DEFAULTS, .rng = rng};
    r.config.quiet = declared;
    return r;
}

static tk_nfc_heard listen_through_dip(rig *r, uint64_t cycles, tk_nfc_frame *reply) {
    tk_nfc_field *field = &r->field;
    uint64_t end = field->now + cycles;
    if (r->dip_at > field->now && r->dip_at <= end) {
        tk_nfc_heard heard = tk_nfc_field_listen(field, r->dip_at - field->now, reply);
        if (heard != TK_NFC_SILENCE)
            return heard;
        field->absent = true;
        tk_nfc_field_wait(field, tk_nfc_cycles(DIP_US));
        field->absent = false;
    }
    return tk_nfc_field_listen(field, end > field->now ? end - field->now : 0, reply);
}

static tk_nfc_heard exchange(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                             tk_nfc_frame *reply) {
    rig *r = context;
    tk_nfc_field_wait(&r->field, tk_nfc_field_next_latency(&r->field));
    if (frame != NULL)
        tk_nfc_field_send(&r->field, frame);
    bool is_pad = frame != NULL && timeout_us > TK_NFC_OPENING_US;
    if (is_pad && r->dip_after_us > 0 && (r->dip_at == 0 || r->dip_recurs))
        r->dip_at = r->field.now + tk_nfc_cycles(r->dip_after_us);
    uint64_t cycles = tk_nfc_cycles((uint64_t)(timeout_us * (1 + r->overstay)));
    tk_nfc_heard heard = listen_through_dip(r, cycles, reply);
    if (reply->bits == TK_NFC_DRAW_BITS && tk_rng_chance(r->rng, r->dropout_rate))
        memset(reply->data + tk_rng_below(r->rng, 58), 0, 5);
    if (reply->bits == TK_NFC_DRAW_BITS && ++r->draws == r->garbled_draw)
        return TK_NFC_GARBLED;
    if (reply->bits == TK_NFC_DRAW_BITS && r->draw_bits > 0)
        reply->bits = r->draw_bits;
    return heard;
}

static uint32_t lossy_clock(void *context, uint32_t wait_us) {
    rig *r = context;
    return (uint32_t)(tk_nfc_field_link(&r->field).clock(r, wait_us) * (1 - r->clock_loss));
}

static tk_nfc_link link_of(rig *r) {
    return (tk_nfc_link){r, tk_nfc_field_link(&r->field).field, exchange, lossy_clock};
}

static tk_status pair(rig *r) {
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES], key[TK_MAX_KEY_BYTES];
    const tk_nfc_link link = link_of(r);
    const tk_random random = tk_rng_random(r->rng);
    return tk_nfc_pair(&r->config, &link, &random, workspace, sizeof workspace, key, &r->report);
}

/* The dips that no timing can show are those after which the first beacon comes just when the
 * closing one was due. They lie QUIET periods and a power-up before that. */
TEST("a dip in the closing silence costs a try, but in a window of 1.5 ms and the latency") {
    enum {
        STEP_US = 250,
        WINDOW_US = 1500
    };
    static const uint32_t latencies_us[] = {0, 2000};
    for (size_t i = 0; i < COUNT(latencies_us); i++) {
        uint32_t unseen_us = 0;
        for (uint32_t at = STEP_US; at < CLOSING_US - STEP_US; at += STEP_US) {
            rig r = rig_for(rng, QUIET);
            uint8_t key[TK_MAX_KEY_BYTES];
            r.dip_after_us = at;
            r.field.latency_us = latencies_us[i];
            EXPECT(pair(&r) == TK_OK);
            unseen_us += tk_nfc_field_key(&r.field, key) ? 0 : STEP_US;
        }
        /* Each of the closing's two exchanges has that latency. */
        EXPECT(unseen_us > 0 && unseen_us <= WINDOW_US + 2 * latencies_us[i]);
    }
}

/* The reader then takes an early beacon for the fault of its own clock. */
TEST("a dip that recurs in every try gives no key, but in a window of 12 ms") {
    enum {
        STEP_US = 500,
        WINDOW_US = 12000
    };
    uint32_t unseen_us = 0;
    for (uint32_t at = STEP_US; at < CLOSING_US - STEP_US; at += STEP_US) {
        rig r = rig_for(rng, QUIET);
        r.dip_after_us = at;
        r.dip_recurs = true;
        unseen_us += pair(&r) == TK_OK ? STEP_US : 0;
    }
    EXPECT(unseen_us > 0 && unseen_us <= WINDOW_US);
}

/* So slow a link hides that the beacon is early. Only the length of the demanded silence is left.
 */
TEST("a tag that is reset just after the pad is refused, even behind a slow link") {
    rig r = rig_for(rng, QUIET);
    r.dip_after_us = 1;
    r.dip_recurs = true;
    r.field.latency_us = 33000; /* about the most that lets it hear the opening silence */
    EXPECT(pair(&r) == TK_TAG_REFUSED);
}

/* The reader's waits allow for 2 steps, so jitter must never hide more. It often hides 1, and with
 * all seven tries it nearly always would. */
TEST("with up to 16 ms of jitter, a QUIET that is 3 too low is always refused") {
    unsigned passed[4] = {0}, pairings = 100;
    for (unsigned i = 0; i < COUNT(passed) * pairings; i++) {
        rig r = rig_for(rng, QUIET - i / pairings);
        r.field.jitter_us = 16000;
        passed[i / pairings] += pair(&r) == TK_OK;
    }
    printf("# of %u, by steps too low: %u %u %u %u\n", pairings, passed[0], passed[1], passed[2],
           passed[3]);
    EXPECT(passed[0] == pairings && passed[1] < pairings * 9 / 10 && passed[3] == 0);
}

/* One step too high is safe, and looks like a clock that loses a tenth. */
TEST("a declared QUIET that is too low, or well too high, gives no key") {
    for (unsigned declared = 1; declared < 2 * QUIET; declared++) {
        rig r = rig_for(rng, declared);
        EXPECT(pair(&r) == (declared == QUIET || declared == QUIET + 1 ? TK_OK : TK_WRONG_QUIET));
    }
    /* So quick a tag's opening silence fits a QUIET of 7. Only its closing one does not. */
    rig quick = rig_for(rng, QUIET - 1);
    quick.field.power_up_cycles = 2;
    EXPECT(pair(&quick) == TK_WRONG_QUIET && quick.report.draws > 0);

    rig slow = rig_for(rng, QUIET / 2);
    slow.field.latency_us = 10000;
    EXPECT(pair(&slow) == TK_WRONG_QUIET && slow.report.draws == 0);
}

TEST("the right QUIET pairs with any power-up, latency, slow clock or long time-out") {
    unsigned tries = 0, pairings = 200;
    for (unsigned i = 0; i < pairings; i++) {
        rig r = rig_for(rng, QUIET);
        r.field.power_up_cycles =
            (uint32_t)tk_nfc_cycles(i % 5 ? 1 + tk_rng_below(rng, 5000) : 5000);
        r.field.latency_us = i % 2 ? tk_rng_below(rng, 30000) : 0;
        r.clock_loss = i % 4 == 2 ? tk_rng_below(rng, 100) / 1000.0 : 0;
        r.overstay = i % 3 == 0 ? tk_rng_below(rng, 80) / 100.0 : 0;
        r.overstay *= r.field.latency_us < 20000; /* or it would overstay the opening silence */
        EXPECT(pair(&r) == TK_OK);
        tries += r.report.tries - (r.clock_loss > 0 && r.report.tries > 1); /* it may cost one */
    }
    EXPECT(tries <= pairings + pairings / 50); /* a few find no room for their pad */
}

TEST("a draw has 510 bits, or 512 if the link rounds") {
    for (size_t bits = 504; bits <= 512; bits++) {
        rig r = rig_for(rng, QUIET);
        r.draw_bits = bits;
        EXPECT(pair(&r) == (bits == TK_NFC_DRAW_BITS || bits == 512 ? TK_OK : TK_GARBLED));
    }
}

/* Were the first run of equal bits final, a seventh of these would end in TK_STUCK_SOURCE. */
TEST("a receiver that drops out in one draw of 20 is seldom taken for a stuck source") {
    unsigned blamed = 0, pairings = 300;
    for (unsigned i = 0; i < pairings; i++) {
        rig r = rig_for(rng, QUIET);
        r.dropout_rate = 0.05;
        blamed += pair(&r) == TK_STUCK_SOURCE;
    }
    EXPECT(blamed <= pairings / 16);
}

TEST("sampling hands over the draws that came before a failure") {
    rig r = rig_for(rng, QUIET);
    const tk_nfc_link link = link_of(&r);
    tk_nfc_frame draws[4];
    memset(draws, 0xff, sizeof draws);
    r.garbled_draw = 3;
    EXPECT(tk_nfc_sample(&r.config, &link, draws, COUNT(draws)) == TK_GARBLED);
    for (unsigned i = 0; i < COUNT(draws); i++)
        EXPECT(draws[i].bits == (i < 2 ? TK_NFC_DRAW_BITS : 0));
}

TEST("a refused call switches off the field that a pairing left on") {
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES], key[TK_MAX_KEY_BYTES];
    rig r = rig_for(rng, QUIET);
    const tk_nfc_link link = link_of(&r);
    const tk_random random = tk_rng_random(rng);
    const tk_nfc_config good = r.config, no_fit = {64, QUIET, 0, 0}, bad = {0};
    const tk_card_config card = TK_CARD_DEFAULTS;
    const size_t size = sizeof workspace;
#define REFUSED(call, status)                                                                      \
    EXPECT(pair(&r) == TK_OK && r.field.on && (call) == (status) && !r.field.on)
    REFUSED(tk_nfc_pair(&no_fit, &link, &random, workspace, size, key, NULL), TK_NO_KEY_FITS);
    REFUSED(tk_nfc_pair(&bad, &link, &random, workspace, size, key, NULL), TK_BAD_ARGUMENT);
    REFUSED(tk_nfc_pair(&good, &link, NULL, workspace, size, key, NULL), TK_BAD_ARGUMENT);
    REFUSED(tk_nfc_pair(&good, &link, &random, workspace, 1, key, NULL), TK_WORKSPACE_TOO_SMALL);
    REFUSED(tk_nfc_sample(&good, &link, NULL, 1), TK_BAD_ARGUMENT);
    REFUSED(tk_card_enrol(&card, &link, &random, NULL, workspace, size, NULL), TK_BAD_ARGUMENT);
    REFUSED(tk_card_verify(&link, &random, NULL, NULL), TK_BAD_ARGUMENT);
    REFUSED(tk_card_release(&link, &random, NULL, NULL), TK_BAD_ARGUMENT);
}

TEST("the defaults are the advised Eve, for the tag as for the card, and success claims no more") {
    const tk_nfc_config tag = TK_NFC_DEFAULTS;
    const tk_card_config card = TK_CARD_DEFAULTS;
    EXPECT(tag.eve_noise_ppm == 50000 && card.pairing.eve_noise_ppm == tag.eve_noise_ppm);
    EXPECT(strstr(tk_status_text(TK_OK), "unconfirmed") != NULL);
}

/* Each cause of a failed pairing, against what the user is told. Every row runs through the drivers
 * of both chips, and docs/troubleshooting.md has the rows as they came out. */
#include "unit/unit.h"

#include "reader/chip.h"
#include "twin/nfc_field.h"

enum {
    RUNS = 5, /* of each row, on each chip */
    MOST_CALLS = 1000,
    /* In mid-pairing on either chip: after the opening, and before the last check. */
    MIDWAY_US = 140000,
    MIDWAY_FRAME = 5
};

/* `field` comes first, so that the field's own link can take the desk as its context. */
typedef struct desk {
    tk_nfc_field field;
    tk_chip chip;
    tk_pn532 driver;
    tk_nfc_link link;
    tk_nfc_config config;
    tk_rng *rng;
    tk_random random;
    /* Unless NULL, it stands between the chip and the field. */
    tk_nfc_heard (*meddle)(struct desk *d, const tk_nfc_frame *frame, uint32_t timeout_us,
                           tk_nfc_frame *reply);
    unsigned frames; /* since the field came on */
    uint64_t source_state;
} desk;

static tk_nfc_heard relay(desk *d, const tk_nfc_frame *frame, uint32_t timeout_us,
                          tk_nfc_frame *reply) {
    return tk_nfc_field_link(&d->field).exchange(d, frame, timeout_us, reply);
}

static tk_nfc_heard radio_exchange(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                                   tk_nfc_frame *reply) {
    desk *d = context;
    d->frames += frame != NULL;
    return (d->meddle != NULL ? d->meddle : relay)(d, frame, timeout_us, reply);
}

static bool radio_field(void *context, bool on) {
    desk *d = context;
    d->frames = on && d->field.on ? d->frames : 0;
    return tk_nfc_field_link(&d->field).field(d, on);
}

/* ---- The causes: each spoils a desk whose driver is open ---- */

static void nothing(desk *d) {
    (void)d;
}

static void no_tag(desk *d) {
    d->field.absent = true;
}

static void far_tag(desk *d) {
    d->chip.needed_gain_db = 48;
}

static void noise_and_no_tag(desk *d) {
    d->field.absent = true;
    d->chip.false_start_gap = 50000;
}

static void never_reset(desk *d) {
    d->field.held_up = true;
    tk_nfc_field_wait(&d->field, (uint64_t)2 * d->config.quiet * TK_NFC_PERIOD);
}

static void quiet_too_low(desk *d) {
    d->config.quiet--;
}

static void other_key_bits(desk *d) {
    d->config.key_bits = 128;
}

static void misheard_bits(desk *d) {
    d->field.noise = 0.01;
}

static uint64_t fill_one_in_100(void *context, uint32_t pause) {
    (void)context;
    return pause % 100 == 99 ? UINT64_MAX : 0;
}

static void filled_pauses(desk *d) {
    d->field.fill = fill_one_in_100;
}

static tk_nfc_heard lift(desk *d, const tk_nfc_frame *frame, uint32_t us, tk_nfc_frame *reply) {
    d->field.absent |= d->frames == MIDWAY_FRAME;
    return relay(d, frame, us, reply);
}

static void lifted(desk *d) {
    d->meddle = lift;
}

static tk_nfc_heard spoil_draw(desk *d, const tk_nfc_frame *frame, uint32_t us,
                               tk_nfc_frame *reply) {
    tk_nfc_heard heard = relay(d, frame, us, reply);
    return heard == TK_NFC_FRAME && reply->bits == TK_NFC_DRAW_BITS ? TK_NFC_GARBLED : heard;
}

static void broken_draws(desk *d) {
    d->meddle = spoil_draw;
}

static tk_nfc_heard cut_draw(desk *d, const tk_nfc_frame *frame, uint32_t us, tk_nfc_frame *reply) {
    tk_nfc_heard heard = relay(d, frame, us, reply);
    reply->bits -= reply->bits == TK_NFC_DRAW_BITS ? 16 : 0;
    return heard;
}

static void short_draws(desk *d) {
    d->meddle = cut_draw;
}

static uint64_t fill_all(void *context, uint32_t pause) {
    (void)context, (void)pause;
    return UINT64_MAX;
}

static void unseen_pauses(desk *d) {
    d->field.fill = fill_all;
}

static uint64_t zeros(void *context) {
    (void)context;
    return 0;
}

/* As tk_nfc_complete does, once it has found its source stuck. */
static tk_nfc_heard go_deaf(desk *d, const tk_nfc_frame *frame, uint32_t us, tk_nfc_frame *reply) {
    return relay(d, d->frames > 1 ? NULL : frame, us, reply);
}

static void stuck_source(desk *d) {
    d->field.source = zeros;
}

static void stuck_and_deaf(desk *d) {
    stuck_source(d);
    d->meddle = go_deaf;
}

static uint64_t five_eighths(void *context) {
    desk *d = context;
    uint64_t half = tk_rng_next(d->rng), other = tk_rng_next(d->rng);
    return half | (other & tk_rng_next(d->rng));
}

static void biased_source(desk *d) {
    d->field.source = five_eighths;
    d->field.source_context = d;
}

static uint64_t one_word(void *context) {
    (void)context;
    return UINT64_C(0x9b1d4e27a6c3358d); /* half its bits are 1s */
}

static void periodic_source(desk *d) {
    d->field.source = one_word;
}

/* Marsaglia's xorshift, a bit a step. */
static uint64_t linear_bits(void *context) {
    uint64_t *state = context, bits = 0;
    for (unsigned i = 0; i < 64; i++) {
        *state ^= *state << 13;
        *state ^= *state >> 7;
        *state ^= *state << 17;
        bits |= (*state & 1) << i;
    }
    return bits;
}

static void linear_source(desk *d) {
    d->source_state = tk_rng_next(d->rng) | 1;
    d->field.source = linear_bits;
    d->field.source_context = &d->source_state;
}

static bool fill_zeros(void *context, uint8_t *bytes, size_t count) {
    (void)context;
    memset(bytes, 0, count);
    return true;
}

static void readers_source(desk *d) {
    d->random.fill = fill_zeros;
}

static void eve_too_near(desk *d) {
    d->config.eve_noise_ppm = 1000;
}

static void reset_idle(desk *d) {
    tk_chip_reset(&d->chip);
}

static void reset_midway(desk *d) {
    d->chip.reset_at = d->chip.now + MIDWAY_US;
}

static void overheated(desk *d) {
    d->chip.flaw = TK_CHIP_OVERHEATED;
}

static void spoilt_transfer(desk *d) {
    d->chip.spoilt_command = d->chip.commands + 20;
}

static bool read_zeros(void *context, const uint8_t *addresses, uint8_t *values, size_t count) {
    (void)context, (void)addresses;
    memset(values, 0, count);
    return true;
}

static void loose_wire(desk *d) {
    d->driver.chip.read = read_zeros;
}

static void dead_timer(desk *d) {
    d->field.absent = true; /* as its beacon would end the listening */
    d->chip.flaw = TK_CHIP_DEAD_TIMER;
}

static void deaf_timer(desk *d) {
    d->chip.flaw = TK_CHIP_DEAF_TIMER;
}

/* ---- The table ---- */

typedef struct {
    void (*spoil)(desk *d);
    const char *cause;
    tk_status status;
    const char *status_name;
    const char *words; /* by which the message names this cause */
    const char *advice;
} row;

#define STATUS(name) name, #name
#define DISTRUST "Distrust the tag, and do not retry until it passes."

static const row rows[] = {
    {nothing, "Nothing is wrong", STATUS(TK_OK), "unconfirmed",
     "[Use the key, and then store it](library.md#the-calls)."},
    {no_tag, "No tag is there", STATUS(TK_NO_TAG), "no tagkey tag",
     "Put it in place, and pair again."},
    {far_tag, "The tag is too far for the receiver", STATUS(TK_NO_TAG), "too far",
     "Hold it within [the window of distances](front-end.md), or raise the gain."},
    {noise_and_no_tag, "No tag, and a noisy receiver", STATUS(TK_ONLY_NOISE), "gain is too high",
     "Lower the gain, or take other senders away."},
    {never_reset, "Another field keeps the tag powered", STATUS(TK_NOT_QUIET), "not reset",
     "Take other readers away. If there are none, suspect an attack."},
    {quiet_too_low, "The declared `QUIET` is one too low", STATUS(TK_WRONG_QUIET), "unsafe",
     "Declare the tag's own."},
    {other_key_bits, "The declared `KEY_BITS` is wrong", STATUS(TK_TAG_REFUSED), "KEY_BITS",
     "Declare the tag's own."},
    {misheard_bits, "The reader mishears 1 bit in 100", STATUS(TK_TAG_REFUSED), "misheard",
     "Vary the distance and the gain."},
    {filled_pauses, "Eve fills pauses", STATUS(TK_TAG_REFUSED), "altered",
     "If the last two are ruled out, pair elsewhere."},
    {lifted, "The tag is lifted in mid-pairing", STATUS(TK_TAG_LOST), "lifted", "Hold it still."},
    {unseen_pauses, "The tag does not see the pauses", STATUS(TK_NO_DRAW), "pauses",
     "Check [its front end](front-end.md)."},
    {broken_draws, "The reader loses long frames", STATUS(TK_NO_DRAW), "long frames",
     "Vary the distance. Check the tag's clock."},
    {short_draws, "It cuts them short", STATUS(TK_GARBLED), "garbled", "The same."},
    {stuck_source, "The tag's source is stuck", STATUS(TK_STUCK_SOURCE), "source is stuck",
     "Distrust the tag, unless it passes on another reader."},
    {stuck_and_deaf, "The same, and its own test stops the tag", STATUS(TK_STUCK_SOURCE),
     "source is stuck", "`tagkey dump` shows the bits."},
    {biased_source, "It is more biased than declared", STATUS(TK_BIASED_SOURCE), "more biased",
     "[Measure it](random.md#measuring-it), and declare that."},
    {periodic_source, "It repeats itself", STATUS(TK_PERIODIC_SOURCE), "repeats", DISTRUST},
    {linear_source, "It is an LFSR", STATUS(TK_LINEAR_SOURCE), "LFSR", DISTRUST},
    {readers_source, "The reader's own source is stuck", STATUS(TK_RANDOM_FAILED),
     "reader's random source", "Mend it."},
    {eve_too_near, "The declared Eve hears too well", STATUS(TK_NO_KEY_FITS), "no secure key",
     "[Keep her further away](distance.md)."},
    {reset_idle, "The reader chip reset between calls", STATUS(TK_LINK_FAILED), "has reset",
     "Open it again, and set your gain again."},
    {reset_midway, "It resets in mid-pairing", STATUS(TK_LINK_FAILED), "has reset",
     "Its supply may dip when the field is on."},
    {overheated, "It has overheated", STATUS(TK_LINK_FAILED), "overheated",
     "Open it again once it has cooled."},
    {spoilt_transfer, "A transfer on its bus fails", STATUS(TK_LINK_FAILED), "bus",
     "Check the wiring."},
    {loose_wire, "Its data line has come loose", STATUS(TK_LINK_FAILED), "check wiring",
     "The same."},
    {dead_timer, "Its timer does not run", STATUS(TK_LINK_FAILED), "does not time out",
     "Use another chip."},
    {deaf_timer, "A reply does not stop its timer", STATUS(TK_LINK_FAILED), "does not stop",
     "Use another chip."},
};

/* Returns the message. */
static const char *provoke(const row *r, bool pn532, tk_rng *rng) {
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES], key[TK_MAX_KEY_BYTES];
    desk d = {.config = TK_NFC_DEFAULTS, .rng = rng, .random = tk_rng_random(rng)};
    d.field = tk_nfc_field_new(d.config.key_bits, d.config.quiet, tk_rng_next(rng));
    const tk_nfc_link radio = {&d, radio_field, radio_exchange, tk_nfc_field_link(&d.field).clock};
    d.chip = pn532 ? tk_chip_pn532_on(radio) : tk_chip_on(radio);
    d.chip.rng.state = tk_rng_next(rng);
    EXPECT(tk_chip_open(&d.chip, &d.driver, &d.link));
    r->spoil(&d);

    /* Noise comes and goes, and in a lull it is as true to say that no tag answered. */
    tk_status status = TK_OK;
    unsigned calls = 0;
    do
        status = tk_nfc_pair(&d.config, &d.link, &d.random, workspace, sizeof workspace, key, NULL);
    while (r->status == TK_ONLY_NOISE && status == TK_NO_TAG && ++calls < MOST_CALLS);
    const char *fault = d.driver.chip.fault;
    const char *message =
        status == TK_LINK_FAILED && fault != NULL ? fault : tk_status_text(status);
    bool named = status == r->status && strstr(message, r->words) != NULL;
    if (!named)
        printf("# on the %s: %s\n", pn532 ? "PN532" : "MFRC522", message);
    tk_expect(named, r->cause, __FILE__, __LINE__);
    EXPECT(status == TK_OK || !tk_chip_field(&d.chip));
    return message;
}

TEST("each cause is named for what it is, through either chip") {
    for (const row *r = rows; r < rows + COUNT(rows); r++)
        for (unsigned run = 0; run < RUNS; run++) {
            const char *message = provoke(r, false, rng);
            EXPECT(strcmp(message, provoke(r, true, rng)) == 0);
        }
}

TABLE("causes") {
    const char *before = "";
    puts("| Cause | Status | You are told | Do |\n|---|---|---|---|");
    for (const row *r = rows; r < rows + COUNT(rows); r++) {
        const char *message = provoke(r, false, rng);
        printf("| %s | `%s` | %s | %s |\n", r->cause, r->status_name,
               strcmp(message, before) == 0 ? "the same" : message, r->advice);
        before = message;
    }
}

/* The NFC reader against the C tag: each way in which a pairing can end. */
#include "unit/unit.h"

#include "twin/nfc_field.h"

/* From this sent frame on, or at this one alone, the link gives `heard` or the tag is away. */
typedef struct {
    unsigned from;
    bool once, lifts;
    tk_nfc_heard heard;
    tk_status status; /* what must come of it */
    unsigned tries;
} fault;

typedef struct {
    tk_nfc_config config;
    tk_nfc_field field;
    tk_nfc_report report;
    tk_random random;
    unsigned frames;
    fault fault;
    tk_nfc_heard (*exchange)(void *, const tk_nfc_frame *, uint32_t, tk_nfc_frame *); /* or this */
} rig;

static rig rig_for(tk_rng *rng, unsigned key_bits, unsigned quiet, uint32_t eve_noise_ppm) {
    return (rig){.config = {key_bits, quiet, eve_noise_ppm, 0},
                 .field = tk_nfc_field_new(key_bits, quiet, tk_rng_next(rng)),
                 .random = tk_rng_random(rng),
                 .fault.from = UINT32_MAX};
}

static rig *rig_of(void *field) {
    return (rig *)((char *)field - offsetof(rig, field));
}

static tk_nfc_heard faulty_exchange(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                                    tk_nfc_frame *reply) {
    rig *r = rig_of(context);
    r->frames += frame != NULL;
    bool now = r->fault.once ? r->frames == r->fault.from : r->frames >= r->fault.from;
    r->field.absent |= now && r->fault.lifts;
    EXPECT(!frame || (frame->bits <= 512 &&
                      frame->data[(frame->bits - 1) / 8] >> (frame->bits - 1) % 8 == 1));
    tk_nfc_heard heard = tk_nfc_field_link(&r->field).exchange(context, frame, timeout_us, reply);
    return now && frame && !r->fault.lifts ? r->fault.heard : heard;
}

/* Also checks all that tagkey.h promises of the key, the field and the workspace. */
static tk_status pair(rig *r) {
    uint8_t space[TK_NFC_WORKSPACE_BYTES + 1], key[TK_MAX_KEY_BYTES], tags[TK_MAX_KEY_BYTES];
    tk_nfc_link link = tk_nfc_field_link(&r->field);
    link.exchange = r->exchange ? r->exchange : faulty_exchange;
    memset(space, 0xa5, sizeof space);
    memset(key, 0xa5, sizeof key);
    tk_status status =
        tk_nfc_pair(&r->config, &link, &r->random, space + 1, sizeof space - 1, key, &r->report);
    EXPECT(r->field.on == (status == TK_OK) && tk_all_zero(key, sizeof key) == (status != TK_OK));
    EXPECT(status != TK_OK ||
           (tk_nfc_field_key(&r->field, tags) && !memcmp(key, tags, sizeof key)));
    EXPECT(r->report.tries == 0 || tk_all_zero(space + 1, sizeof space - 1));
    return status;
}

TEST("it pairs at each size, quiet spell and noise of Eve's, in about the planned time") {
    static const uint32_t noises[] = {500000, 200000, 50000, 20000, 10000, 5000};
    for (unsigned i = 0; i < 24; i++) {
        rig r =
            rig_for(rng, 64U << i % 2, i < 12 ? 1 : 1 + tk_rng_below(rng, 64), noises[i / 2 % 6]);
        tk_nfc_plan plan;
        r.field.now = tk_nfc_cycles(UINT32_MAX - 2000 * i); /* the clock wraps in the pairing */
        EXPECT(tk_nfc_make_plan(&plan, &r.config) == TK_OK && pair(&r) == TK_OK);
        EXPECT(r.report.draws == r.report.tries * plan.draws);
        EXPECT(r.report.tries > 1 ||
               (r.report.air_us > 0.97 * plan.air_us && r.report.air_us < 1.03 * plan.air_us));
    }
}

static void watch_nothing(void *context, bool carrier, bool load, uint32_t cycles) {
    (void)context, (void)carrier, (void)load, (void)cycles;
}

TEST(
    "the twin's short cuts change nothing: cycle by cycle it gives the same key at the same time") {
    for (unsigned i = 0; i < 2; i++) {
        tk_rng same = *rng;
        rig fast = rig_for(&same, 64, 1, 200000), slow = rig_for(rng, 64, 1, 200000);
        uint8_t keys[2][TK_MAX_KEY_BYTES];
        fast.field.own_clock = slow.field.own_clock = i;
        slow.field.watch = watch_nothing;
        EXPECT(pair(&fast) == TK_OK && pair(&slow) == TK_OK && fast.field.now == slow.field.now);
        tk_nfc_field_key(&fast.field, keys[0]);
        tk_nfc_field_key(&slow.field, keys[1]);
        EXPECT(memcmp(keys[0], keys[1], sizeof keys[0]) == 0 && slow.field.off_grid == 0);
    }
}

TEST("it tries again after a misheard bit, and bears a reader behind USB at the default spell") {
    unsigned tries = 0, keys = 0;
    for (unsigned i = 0; i < 40; i++) {
        rig r = rig_for(rng, 64, 8, 200000);
        r.field.noise = 1e-4;
        r.field.latency_us = 3000;
        r.field.jitter_us = 16000;
        keys += pair(&r) == TK_OK;
        tries += r.report.tries;
    }
    EXPECT(keys >= 39 && tries > 42 && tries < 80);
}

TEST("each failure has its own status, and the tries are capped") {
    static const fault cases[] = {
        {0, false, true, 0, TK_NO_TAG, 1},
        {3, false, true, 0, TK_TAG_LOST, 2},
        {20, false, true, 0, TK_TAG_LOST, 2},
        {31, false, true, 0, TK_TAG_LOST, 2}, /* at the pad: silence, and no beacon */
        {2, false, false, TK_NFC_GARBLED, TK_GARBLED, 7},
        {2, false, false, TK_NFC_SILENCE, TK_TAG_LOST, 7},
        {2, true, false, TK_NFC_GARBLED, TK_OK, 2},
        {20, true, false, TK_NFC_GARBLED, TK_OK, 1},
        {31, true, false, TK_NFC_GARBLED, TK_OK, 2},
        {31, true, false, TK_NFC_FAULT, TK_LINK_FAILED, 1},
        {9, true, false, (tk_nfc_heard)9, TK_LINK_FAILED, 1}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        rig r = rig_for(rng, 64, 2, 200000);
        r.fault = cases[i];
        EXPECT(pair(&r) == cases[i].status && r.report.tries == cases[i].tries);
    }
    rig noisy = rig_for(rng, 64, 1, 200000), slow = noisy, wide = noisy, brief = noisy;
    noisy.field.noise = 0.01;
    slow.field.latency_us = 2000;
    wide.config.key_bits = 128;
    brief.config.quiet = 4;
    EXPECT(pair(&noisy) == TK_TAG_REFUSED && noisy.report.tries == 7);
    EXPECT(pair(&slow) == TK_NOT_QUIET && pair(&wide) == TK_TAG_REFUSED &&
           pair(&brief) == TK_TAG_REFUSED);
}

/* The first try is refused, the second opening is broken, and then the tag is gone. */
static tk_nfc_heard spoil_and_vanish(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                                     tk_nfc_frame *reply) {
    rig *r = rig_of(context);
    tk_nfc_heard heard = faulty_exchange(context, frame, timeout_us, reply);
    bool spoilt = r->frames == 31 && !r->field.absent;
    r->field.absent |= spoilt && !frame;
    return spoilt ? TK_NFC_GARBLED : heard;
}

/* Eve answers for a tag that is in a closing silence of hers. */
static tk_nfc_heard stand_in(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                             tk_nfc_frame *reply) {
    rig *r = rig_of(context);
    r->frames += frame != NULL;
    if (frame ? r->frames % 31 == 0 : timeout_us < 6000)
        return tk_nfc_field_link(&r->field).exchange(context, frame, timeout_us, reply);
    if (!frame && r->frames > 0) /* her closing beacon comes on time */
        tk_nfc_field_wait(&r->field, tk_nfc_cycles(timeout_us));
    reply->bits = TK_NFC_DRAW_BITS;
    r->random.fill(r->random.context, reply->data, sizeof reply->data);
    return TK_NFC_FRAME;
}

TEST("no try hides behind TK_NO_TAG, and no spell of a tag's holds a whole try") {
    rig r = rig_for(rng, 64, 1, 200000);
    r.exchange = spoil_and_vanish;
    EXPECT(pair(&r) == TK_TAG_LOST && r.report.tries == 3);

    /* Even if its QUIET is 2 higher than declared, which a slow link may not notice. */
    r = rig_for(rng, 64, 18, 200000);
    EXPECT(pair(&r) == TK_OK);
    r.config.quiet = 16;
    r.field.held_up = r.field.twin.quiet = true;
    r.field.twin.count.value = 18; /* as just after accepting */
    r.exchange = stand_in;
    r.frames = 0;
    EXPECT(pair(&r) != TK_OK && r.frames >= 31);
}

/* A tag's source: bit n + 128 is the sum of the bits n + i for each i in `taps`. */
typedef struct {
    uint64_t low, high, taps;
} lfsr;

static uint64_t lfsr_bits(void *context) {
    lfsr *s = context;
    uint64_t bits = s->low;
    for (unsigned i = 0; i < 64; i++) {
        uint64_t next = (uint64_t)__builtin_parityll(s->low & s->taps);
        s->low = s->low >> 1 | s->high << 63;
        s->high = s->high >> 1 | next << 63;
    }
    return bits;
}

static uint64_t biased_bits(void *context) {
    uint64_t half = tk_rng_next(context), other = tk_rng_next(context);
    return half | (other & tk_rng_next(context));
}

TEST("it refuses a stuck, periodic, linear or biased source, unless the bias is declared") {
    lfsr sources[] = {{0, 0, 0},
                      {tk_rng_next(rng), tk_rng_next(rng), 1},
                      {tk_rng_next(rng), tk_rng_next(rng), 0x87}};
    for (size_t i = 0; i < COUNT(sources); i++) {
        rig r = rig_for(rng, 64, 1, 200000);
        r.field.source = lfsr_bits;
        r.field.source_context = &sources[i];
        tk_status status = pair(&r);
        EXPECT(r.report.tries == (i == 0 ? 2 : 1) &&
               (i == 0   ? status == TK_STUCK_SOURCE
                : i == 1 ? status == TK_PERIODIC_SOURCE || status == TK_LINEAR_SOURCE
                         : status == TK_LINEAR_SOURCE));
    }
    rig r = rig_for(rng, 64, 1, 200000);
    r.field.source = biased_bits;
    r.field.source_context = rng;
    EXPECT(pair(&r) == TK_BIASED_SOURCE);
    r.config.bias_ppm = 125000;
    EXPECT(pair(&r) == TK_OK);
}

static bool no_bytes(void *context, uint8_t *bytes, size_t count) {
    memset(bytes, 0, count);
    return context != NULL;
}

TEST("bad arguments, a plan that does not fit and a failed source of the reader's give no key") {
    static const tk_nfc_config bad[] = {
        {96, 1, 200000, 0},      {64, 0, 200000, 0}, {64, 65, 200000, 0}, {64, 1, 500001, 0},
        {64, 1, 200000, 500001}, {64, 1, 0, 0},      {64, 1, 4000, 0},    {128, 1, 500000, 500000}};
    for (size_t i = 0; i < COUNT(bad); i++) {
        rig r = rig_for(rng, 64, 1, 0);
        r.config = bad[i];
        EXPECT(pair(&r) == (i < 5 ? TK_BAD_ARGUMENT : TK_NO_KEY_FITS) && r.field.now == 0);
    }
    rig r = rig_for(rng, 64, 1, 200000);
    tk_nfc_link link = tk_nfc_field_link(&r.field), no_link = {0};
    uint8_t space[TK_NFC_WORKSPACE_BYTES], key[TK_MAX_KEY_BYTES];
    EXPECT(tk_nfc_pair(&r.config, &link, &r.random, space, 99, key, NULL) ==
           TK_WORKSPACE_TOO_SMALL);
    EXPECT(tk_nfc_pair(&r.config, &no_link, &r.random, space, sizeof space, key, NULL) ==
           TK_BAD_ARGUMENT);
    EXPECT(tk_nfc_make_plan(NULL, &r.config) == TK_BAD_ARGUMENT);
    for (unsigned stuck = 0; stuck < 2; stuck++) {
        r.random = (tk_random){stuck ? rng : NULL, no_bytes};
        EXPECT(pair(&r) == TK_RANDOM_FAILED && r.report.tries == 1);
    }
}

TEST("sampling gives the source's own bits, and leaves the field off") {
    rig r = rig_for(rng, 64, 1, 0);
    tk_nfc_link link = tk_nfc_field_link(&r.field);
    tk_rng source = r.field.tag_rng;
    tk_nfc_frame draws[3];
    EXPECT(tk_nfc_sample(&r.config, &link, draws, COUNT(draws)) == TK_OK && !r.field.on);
    for (unsigned i = 0; i < COUNT(draws) * TK_NFC_DRAW_BITS; i++) {
        unsigned at = i % TK_NFC_DRAW_BITS,
                 bit = draws[i / TK_NFC_DRAW_BITS].data[at / 8] >> at % 8 & 1;
        EXPECT(bit == (tk_rng_ahead(source, i / 64) >> i % 64 & 1));
    }
    EXPECT(tk_nfc_sample(&r.config, &link, draws, TK_NFC_MAX_SAMPLES + 1) == TK_BAD_ARGUMENT);
    r.field.absent = true;
    EXPECT(tk_nfc_sample(&r.config, &link, draws, 1) == TK_NO_TAG);
}

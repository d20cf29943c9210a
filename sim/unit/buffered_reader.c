/* tk_pair, with faults in everything around it. */
#include "unit/unit.h"

#include "lib/buffered_air.h"
#include "twin/allocate.h"
#include "twin/channel.h"

#include <math.h>
#include <string.h>

typedef struct rig rig;
struct rig {
    tk_tag tag;
    tk_plan plan;
    tk_channel channel;
    tk_rng rng;
    /* Runs in place of each of the tag's slots. */
    unsigned (*slot)(rig *r, unsigned rx, unsigned random);
    unsigned setting;
    unsigned fail_link_at, fail_random_at; /* counted from 1; 0 for never */

    unsigned link_calls, random_calls, slots, parities;
    tk_report report;
};

static unsigned honest_slot(rig *r, unsigned rx, unsigned random) {
    tk_tag_slot(&r->tag, rx, random);
    return r->tag.tx;
}

static unsigned device_slot(void *context, unsigned rx, unsigned random) {
    rig *r = context;
    r->slots++;
    /* Each query that discloses anything hops in its first hop slot. */
    r->parities += r->tag.stage == TK_TAG_DATA && r->tag.query_position == TK_ADDRESS_SLOTS && rx;
    return r->slot(r, rx, random);
}

static bool link_reset(void *context) {
    rig *r = context;
    tk_tag_reset(&r->tag);
    r->channel.tag_tx = 0;
    return ++r->link_calls != r->fail_link_at;
}

static bool link_exchange(void *context, const uint8_t *slots, uint8_t *heard, size_t count) {
    rig *r = context;
    EXPECT(count > 0 && count <= TK_MAX_BATCH);
    tk_link air = tk_channel_link(&r->channel);
    return ++r->link_calls != r->fail_link_at && air.exchange(air.context, slots, heard, count);
}

static void link_progress(void *context, const tk_report *report) {
    EXPECT(report->round_trips + 1 == ((rig *)context)->link_calls);
}

static bool fill(void *context, uint8_t *bytes, size_t count) {
    rig *r = context;
    return ++r->random_calls != r->fail_random_at &&
           tk_rng_random(&r->rng).fill(&r->rng, bytes, count);
}

static rig rig_for(tk_config config, tk_rng *rng) {
    rig r = {.plan = tk_plan_for(config), .rng = {tk_rng_next(rng)}, .slot = honest_slot};
    r.channel = (tk_channel){.noise = config.noise, .rng = {tk_rng_next(rng)}};
    tk_tag_init(&r.tag, config.hash_bits, config.memory_bits);
    return r;
}

/* Pairs in a misaligned workspace of just the stated size, and checks what must always hold. */
static tk_status pair(rig *r) {
    size_t bytes = r->plan.workspace_bytes;
    uint8_t *workspace = tk_allocate(bytes + 1), key[TK_MAX_KEY_BYTES];
    memset(workspace, 0xa5, bytes + 1);
    memset(key, 0xa5, sizeof key);
    r->channel.device = (tk_device){.context = r, .slot = device_slot};
    tk_link link = {r, link_reset, link_exchange, link_progress};
    tk_status status =
        tk_pair(&r->plan, &link, &(tk_random){r, fill}, workspace + 1, bytes, key, &r->report);

    EXPECT(tk_all_zero(workspace + 1, bytes));
    EXPECT(tk_all_zero(key, sizeof key) == (status != TK_OK));
    if (status == TK_OK) {
        EXPECT(r->tag.stage == TK_TAG_ACCEPTED && memcmp(key, r->tag.key, sizeof key) == 0);
        EXPECT(r->report.distance_log2 <= TK_DISTANCE_LOG2);
    }
    free(workspace);
    return status;
}

/* A rig whose next pairing is known to succeed, and through `done` how that went. */
static rig lucky_rig(tk_config config, tk_rng *rng, rig *done) {
    rig r = rig_for(config, rng);
    for (unsigned tries = 0; *done = r, pair(done) != TK_OK && tries < 3; tries++)
        r.rng = (tk_rng){tk_rng_next(rng)}, r.channel.rng = (tk_rng){tk_rng_next(rng)};
    EXPECT(done->tag.stage == TK_TAG_ACCEPTED);
    return r;
}

static void agrees_and_counts(tk_rng *rng) {
    const tk_config configs[] = {
        {0.2, 0.2, 64, 4096, 32, false},  {0.2, 0.2, 128, 8192, 64, false},
        {0.1, 0.2, 128, 4096, 16, true},  {0, 0.5, 64, 256, 32, true},
        {0.3, 0.35, 64, 16384, 32, true}, {0.02, 0.1, 64, 16384, 64, false},
        {0.2, 0.14, 64, 16384, 8, false},
    };
    for (size_t i = 0; i < sizeof configs / sizeof *configs; i++) {
        rig r;
        lucky_rig(configs[i], rng, &r);
        unsigned looks = r.report.leaked_bits - r.parities - configs[i].hash_bits;
        EXPECT(r.report.slots == r.slots && r.report.round_trips == r.link_calls - 1);
        EXPECT(looks >= 1 && looks <= 20);
        EXPECT(fabs(r.report.measured_noise - configs[i].noise) < 0.03);
    }
}

static void survives_failures(tk_rng *rng) {
    rig done, fresh = lucky_rig(tk_default_config(), rng, &done);
    for (unsigned call = 1; call <= done.link_calls + done.random_calls; call++) {
        rig r = fresh;
        bool link = call <= done.link_calls;
        *(link ? &r.fail_link_at : &r.fail_random_at) = link ? call : call - done.link_calls;
        EXPECT(pair(&r) == (link ? TK_LINK_FAILED : TK_RANDOM_FAILED));
        EXPECT(call == 1 || r.tag.stage == TK_TAG_ALARMED);
    }
}

static unsigned stuck_random(rig *r, unsigned rx, unsigned random) {
    (void)random;
    return honest_slot(r, rx, r->setting);
}

static unsigned dies(rig *r, unsigned rx, unsigned random) {
    return honest_slot(r, rx, random) && r->slots < r->setting;
}

static unsigned miscounts(rig *r, unsigned rx, unsigned random) {
    unsigned tx = honest_slot(r, rx, random);
    return tx ^ (r->tag.phase == TK_IDENTIFY && r->tag.stage == TK_TAG_CHECK);
}

/* As if Cascade had left an error. */
static unsigned flips_a_bit(rig *r, unsigned rx, unsigned random) {
    if (r->tag.phase == TK_QUERY && r->tag.stage == TK_TAG_VOTE2 && r->tag.previous)
        r->tag.memory[r->tag.order] ^= 1;
    return honest_slot(r, rx, random);
}

/* Far more errors than the noise explains, so that Cascade discloses more than was planned. */
static unsigned forgets_bits(rig *r, unsigned rx, unsigned random) {
    if (r->tag.phase == TK_DISTIL && r->tag.stage == TK_TAG_VOTE2 && r->tag.previous)
        for (unsigned i = 0, cursor = 0; i < 5 * r->setting; i++) {
            r->tag.memory[cursor ^ r->tag.order] ^= i % 5 == 0;
            cursor = r->tag.next_cursor[cursor];
        }
    return honest_slot(r, rx, random);
}

static void refuses_faulty_tags(tk_rng *rng) {
    rig done, fresh = lucky_rig(tk_default_config(), rng, &done);
    const struct {
        unsigned (*slot)(rig *, unsigned, unsigned);
        unsigned setting;
        tk_status status;
        tk_tag_stage stage;
    } faults[] = {
        {stuck_random, 0, TK_STUCK_IDENTIFIER, TK_TAG_ALARMED},
        {stuck_random, 1, TK_STUCK_IDENTIFIER, TK_TAG_ALARMED},
        {dies, 0, TK_WRONG_NOISE, TK_TAG_ALARMED},
        {dies, done.slots - 1, TK_BAD_CODEWORD, TK_TAG_ACCEPTED},
        {miscounts, 0, TK_BAD_CODEWORD, TK_TAG_ALARMED},
        {flips_a_bit, 0, TK_TAG_ALARM, TK_TAG_ALARMED},
        {forgets_bits, 400, TK_NOT_RECONCILED, TK_TAG_ALARMED},
    };
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        rig r = fresh;
        r.slot = faults[i].slot;
        r.setting = faults[i].setting;
        EXPECT(pair(&r) == faults[i].status && r.tag.stage == faults[i].stage);
    }
}

static void checks_what_was_disclosed(tk_rng *rng) {
    rig done, fresh = lucky_rig(tk_default_config(), rng, &done);
    unsigned refused = 0;
    for (unsigned flips = 0; flips < 80; flips += 2) {
        rig r = fresh;
        r.slot = forgets_bits;
        r.setting = flips;
        if (pair(&r) != TK_TOO_MUCH_DISCLOSED)
            continue;
        refused++;
        EXPECT(r.report.distance_log2 > TK_DISTANCE_LOG2 && r.report.secret_bits < 64);
        EXPECT(r.tag.stage == TK_TAG_ALARMED && r.tag.phase == TK_QUERY);
    }
    EXPECT(refused > 0);
}

static void goes_by_the_true_noise(tk_rng *rng) {
    const double noises[] = {0, 0.1, 0.15, 0.21, 0.27, 0.4};
    for (size_t i = 0; i < sizeof noises / sizeof *noises; i++) {
        rig r = rig_for(tk_default_config(), rng);
        r.channel.noise = noises[i];
        tk_status status = pair(&r);
        for (unsigned tries = 0; tries < 2 && status != TK_OK && noises[i] < 0.25; tries++)
            r.link_calls = 0, status = pair(&r);
        /* With no noise no group is dropped, and the memory may fill before the score is enough. */
        EXPECT(status == (noises[i] < 0.25 ? TK_OK : TK_WRONG_NOISE) ||
               (noises[i] == 0 && status == TK_TOO_MUCH_DISCLOSED));
        EXPECT(fabs(r.report.measured_noise - noises[i]) < 0.11 * (noises[i] > 0.25) + 0.02);
    }
}

/* The forgery bound and the workspace both rest on this cap. */
static void keeps_to_the_planned_length(tk_rng *rng) {
    rig r = rig_for(tk_default_config(), rng);
    r.plan.workspace_bytes -= 4 * (tk_bits_words(r.plan.internal.max_groups) - tk_bits_words(1003));
    r.plan.internal.max_groups = 1003;
    EXPECT(pair(&r) == TK_WRONG_NOISE && r.report.raw_bits == 4 * 1000);
}

static void refuses_other_tags(tk_rng *rng) {
    const unsigned sizes[][2] = {{16, 4096}, {64, 4096}, {32, 2048}, {32, 8192}};
    rig fresh = rig_for(tk_default_config(), rng);
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        rig r = fresh;
        tk_tag_init(&r.tag, sizes[i][0], sizes[i][1]);
        EXPECT(pair(&r) != TK_OK && r.tag.stage == TK_TAG_ALARMED);
    }
}

static void refuses_bad_arguments(tk_rng *rng) {
    rig r = rig_for(tk_default_config(), rng);
    tk_link link = {&r, link_reset, link_exchange, NULL};
    tk_random random = {&r, fill};
    uint8_t space[64], key[TK_MAX_KEY_BYTES] = {1};
    EXPECT(tk_pair(&r.plan, &link, &random, space, sizeof space, key, NULL) ==
           TK_WORKSPACE_TOO_SMALL);
    EXPECT(tk_pair(&(tk_plan){0}, &link, &random, space, 0, key, NULL) == TK_BAD_ARGUMENT);
    EXPECT(tk_pair(NULL, &link, &random, space, 0, key, NULL) == TK_BAD_ARGUMENT);
    EXPECT(tk_pair(&r.plan, &(tk_link){0}, &random, space, 0, key, NULL) == TK_BAD_ARGUMENT);
    EXPECT(tk_pair(&r.plan, &link, NULL, space, 0, key, NULL) == TK_BAD_ARGUMENT);
    EXPECT(tk_pair(&r.plan, &link, &random, NULL, 0, key, NULL) == TK_BAD_ARGUMENT);
    EXPECT(tk_pair(&r.plan, &link, &random, space, 0, NULL, NULL) == TK_BAD_ARGUMENT);
    EXPECT(r.link_calls == 0 && tk_all_zero(key, sizeof key));
}

const tk_test tk_buffered_reader_tests[] = {
    {"pairings agree, and the report counts what crossed the link", agrees_and_counts},
    {"a link or random source that fails at any call leaves no key", survives_failures},
    {"a stuck, dead or wrongly reconciled tag is refused", refuses_faulty_tags},
    {"a pairing that disclosed too much is refused before the digest", checks_what_was_disclosed},
    {"another noise than the declared one aborts only if no key fits", goes_by_the_true_noise},
    {"distillation stops at the plan's cap", keeps_to_the_planned_length},
    {"a tag with other parameters is refused", refuses_other_tags},
    {"bad arguments are refused before anything is sent", refuses_bad_arguments},
    {NULL, NULL},
};

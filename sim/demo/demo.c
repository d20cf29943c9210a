/* Two pairings of the C reader with the Verilated tag, told phase by phase: an honest one, and one
 * in which Eve alters a slot. It fails unless each ends as it says. */
#include "bench/number.h"
#include "bench/rtl_device.h"
#include "cli/report.h"
#include "twin/allocate.h"
#include "twin/channel.h"

#include <string.h>

enum {
    /* Between two frames of raw slots lie a reply and a vote. A longer pause is the first query. */
    LONGEST_PAUSE = 3,
    /* An honest pairing may abort, about once in a hundred. */
    ATTEMPTS = 4
};

typedef struct {
    bool heard_raw;
    unsigned slots, pause, altered_slot;
} eve_state;

/* A query starts with bits that the tag ignores, so only the digest can show what she did. */
static unsigned raise_one_slot(void *context, tk_overheard heard) {
    eve_state *eve = context;
    eve->slots++;
    eve->heard_raw |= heard.raw;
    eve->pause = heard.raw ? 0 : eve->pause + 1;
    if (!eve->heard_raw || eve->pause <= LONGEST_PAUSE || heard.from_reader || eve->altered_slot)
        return 0;
    eve->altered_slot = eve->slots;
    return TK_RAISE;
}

typedef struct {
    tk_plan2 plan;
    tk_channel channel;
    tk_rng reader_rng;
    tk_status status;
    tk_report2 report;
    uint8_t reader_key[TK_MAX_KEY_BYTES];
    tk_device_state tag;
} demo;

static void pair(demo *d) {
    tk_link link = tk_channel_link(&d->channel);
    tk_random random = tk_rng_random(&d->reader_rng);
    void *workspace = tk_allocate(d->plan.workspace_bytes);
    d->status = tk_pair2(&d->plan, &link, &random, workspace, d->plan.workspace_bytes,
                         d->reader_key, &d->report);
    free(workspace);
    d->tag = d->channel.device.state(d->channel.device.context);
}

static void tell(const demo *d) {
    const tk_config2 *config = &d->plan.config;
    tk_print_pairing(&d->plan, d->status, &d->report, &(tk_advice){0});
    tk_print_key("reader key", d->status == TK_OK ? d->reader_key : NULL, config->key_bits);
    tk_print_key("tag key", d->tag.accepted ? d->tag.key : NULL, config->key_bits);
}

static bool honest_pairing(demo *d) {
    puts("\n1. An honest pairing");
    unsigned attempts = 0;
    do {
        pair(d);
        tell(d);
    } while (d->status != TK_OK && ++attempts < ATTEMPTS);
    if (d->status != TK_OK || !d->tag.accepted ||
        memcmp(d->reader_key, d->tag.key, sizeof d->reader_key) != 0)
        return false;
    printf("Both hold the same key. The tag took %" PRIu64 " clocks.\n", d->tag.clocks);
    return true;
}

static bool attacked_pairing(demo *d) {
    puts("\n2. Eve adds energy to one slot");
    eve_state eve;
    d->channel.eve = raise_one_slot;
    d->channel.eve_context = &eve;
    unsigned attempts = 0;
    do {
        eve = (eve_state){0};
        pair(d);
        if (d->report.common.phase >= TK_QUERY)
            printf("eve         turns slot %u, in the first query, from 0 to 1\n",
                   eve.altered_slot);
        tell(d);
    } while (d->report.common.phase < TK_VERIFY && ++attempts < ATTEMPTS);
    d->channel.eve_context = NULL;
    if (eve.altered_slot == 0 || d->status != TK_TAG_ALARM || !d->tag.alarm || d->tag.accepted)
        return false;
    puts("Eve is caught: the digests differ, and neither side has a key.");
    return true;
}

int main(int argc, char **argv) {
    uint64_t seed = 0;
    if (argc != 2 || !tk_parse_number(argv[1], &seed)) {
        fprintf(stderr, "Usage: %s SEED\n", argv[0]);
        return 2;
    }
    tk_config2 config;
    tk_default_config2(&config, sizeof config, TK_BUFFERED);
    demo d = {.channel = {.device = tk_rtl_device_open(tk_model_at(0), seed),
                          .noise = config.noise,
                          .eve_noise = config.eve_noise,
                          .rng = tk_rng_split(seed, 0)},
              .report = {.size = sizeof d.report},
              .reader_rng = tk_rng_split(seed, 1)};
    printf("The C reader and the Verilog tag, joined only by a noisy channel (seed %s)\n", argv[1]);
    tk_print_config(&config);
    bool as_told = tk_make_plan2(&d.plan, sizeof d.plan, &config) == TK_OK && honest_pairing(&d) &&
                   attacked_pairing(&d);
    tk_rtl_device_close(d.channel.device);
    if (!as_told)
        fputs("The demo failed: that pairing should not have ended so.\n", stderr);
    return !as_told;
}

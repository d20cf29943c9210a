/* The C reader pairs with the Verilated tags: with the streaming tag phase by phase, then again
 * while Eve alters a slot, and then with the other two forms. It fails unless each ends as it says.
 */
#include "bench/number.h"
#include "bench/rtl_device.h"
#include "cli/report.h"
#include "twin/allocate.h"
#include "twin/channel.h"

#include <string.h>

enum {
    /* So many clean slots in a row take Eve past the hello, or past a window's first query. */
    PAUSE = 32,
    /* An honest pairing may abort, less than once in a hundred. */
    ATTEMPTS = 4
};

typedef struct {
    unsigned slots, pause, altered_slot;
} eve_state;

static unsigned raise_one_slot(void *context, tk_overheard heard) {
    eve_state *eve = context;
    eve->slots++;
    eve->pause = heard.raw ? 0 : eve->pause + 1;
    if (eve->pause <= PAUSE || heard.from_reader || heard.from_tag || eve->altered_slot)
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
    d->report.size = sizeof d->report;
    d->status = tk_pair2(&d->plan, &link, &random, workspace, d->plan.workspace_bytes,
                         d->reader_key, &d->report);
    free(workspace);
    d->tag = d->channel.device.state(d->channel.device.context);
}

/* Whether both sides end with one key. It owns up to each pairing that aborts. */
static bool agree(demo *d) {
    for (unsigned attempt = 0; attempt < ATTEMPTS; attempt++) {
        pair(d);
        if (d->status == TK_OK)
            return d->tag.accepted && memcmp(d->reader_key, d->tag.key, sizeof d->reader_key) == 0;
        printf("aborted     %s\n", tk_status_text(d->status));
    }
    return false;
}

static bool honest_pairing(demo *d) {
    const tk_config2 *config = &d->plan.config;
    const tk_report *report = &d->report.common;
    puts("\n1. The streaming tag pairs");
    if (!agree(d))
        return false;
    printf(
        "noise       the tag hears %g%% of the raw bits wrong, and Eve is assumed to miss %g%%\n",
        100 * config->noise, 100 * config->eve_noise);
    printf("distil      %" PRIu32 " raw bits in groups of %u: %" PRIu32 " bits kept\n",
           report->raw_bits, d->plan.group, report->distilled_bits);
    printf("reconcile   %" PRIu32 " errors fixed, %" PRIu32 " bits disclosed\n",
           report->corrected_bits, report->leaked_bits);
    printf("amplify     to a %u-bit key, within 2^%d of uniform to an Eve who gets hard bits\n",
           config->key_bits, TK_DISTANCE_LOG2);
    printf("agreed      at try %" PRIu32 ", after %" PRIu32 " slots (%" PRIu64 " chips)\n",
           d->report.tries, report->slots, d->report.chips);
    tk_print_key("reader key", d->reader_key, config->key_bits);
    tk_print_key("tag key", d->tag.key, config->key_bits);
    puts("Both hold the same key.");
    return true;
}

static bool attacked_pairing(demo *d) {
    puts("\n2. Eve adds energy to one slot");
    eve_state eve = {0};
    d->channel.eve = raise_one_slot;
    d->channel.eve_context = &eve;
    pair(d);
    d->channel.eve_context = NULL;
    if (eve.altered_slot == 0 || d->status != TK_TAG_ALARM || !d->tag.alarm || d->tag.accepted)
        return false;
    printf("eve         turns slot %u from 0 to 1\n", eve.altered_slot);
    puts("Eve is caught: the tag's tally is one ahead, and neither side has a key.");
    return true;
}

static bool brief_pairing(demo *d) {
    if (!agree(d))
        return false;
    printf("%-12sboth hold %s, after %" PRIu32 " slots (%" PRIu64 " chips) at noise %g\n",
           d->plan.config.form == TK_UPLINK ? "uplink" : "buffered",
           tk_to_hex(d->tag.key, d->plan.config.key_bits).digits, d->report.common.slots,
           d->report.chips, d->plan.config.noise);
    return true;
}

static bool show(tk_form form, const char *model, uint64_t seed) {
    tk_config2 config;
    demo d = {.reader_rng = tk_rng_split(seed, 2 * (uint64_t)form + 1)};
    if (tk_default_config2(&config, sizeof config, form) != TK_OK ||
        tk_make_plan2(&d.plan, sizeof d.plan, &config) != TK_OK)
        return false;
    d.channel = (tk_channel){.device = tk_rtl_device_open(tk_model_named(model), seed),
                             .noise = config.noise,
                             .eve_noise = config.eve_noise,
                             .rng = tk_rng_split(seed, 2 * (uint64_t)form)};
    bool as_told =
        form == TK_STREAM ? honest_pairing(&d) && attacked_pairing(&d) : brief_pairing(&d);
    tk_rtl_device_close(d.channel.device);
    return as_told;
}

int main(int argc, char **argv) {
    uint64_t seed = 0;
    if (argc != 5 || !tk_parse_number(argv[1], &seed)) {
        fprintf(stderr, "Usage: %s SEED STREAM_MODEL UPLINK_MODEL BUFFERED_MODEL\n", argv[0]);
        return 2;
    }
    printf("The C reader and the Verilog tag, joined only by a noisy channel (seed %s)\n", argv[1]);
    if (show(TK_STREAM, argv[2], seed)) {
        puts("\n3. The other two forms pair");
        if (show(TK_UPLINK, argv[3], seed) && show(TK_BUFFERED, argv[4], seed))
            return 0;
    }
    fputs("The demo failed: that pairing should not have ended so.\n", stderr);
    return 1;
}

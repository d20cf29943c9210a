/* Usage: rtl SEED [--full]
 * The lab's attacks on the Verilated tag, and each clean 0 of a pairing raised in turn. That
 * pairing is a short one, or with --full a default one. */
#include "bench/number.h"
#include "bench/rtl_device.h"
#include "lab/lab.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    tk_plan plan;
    tk_experiment experiment;
    tk_arena *arena;
    tk_device rtl;
} bench;

static tk_tag twin;

static void open_bench(bench *b, tk_config config, uint64_t seed) {
    if (tk_make_plan(&b->plan, &config) != TK_OK)
        abort();
    b->experiment = (tk_experiment){
        .plan = &b->plan, .channel_noise = config.noise, .strength = -1, .seed = seed};
    b->arena = tk_arena_new(&b->plan);
    b->rtl = tk_rtl_device_open(tk_model_named("fast_tag"), seed + 1);
    tk_tag_init(&twin, config.hash_bits, config.memory_bits);
}

static void close_bench(bench *b) {
    tk_rtl_device_close(b->rtl);
    free(b->arena);
}

static bool run_attack(bench *b, const tk_attack *attack, unsigned pairings) {
    b->experiment.attack = attack;
    tk_totals totals = {0};
    bool same = true;
    for (unsigned i = 0; i < pairings; i++) {
        tk_verdict rtl = tk_trial(&b->experiment, i, b->rtl, b->arena);
        tk_verdict c = tk_trial(&b->experiment, i, tk_tag_device(&twin), b->arena);
        same &= rtl.status == c.status && rtl.breaks == c.breaks &&
                rtl.tag_accepted == c.tag_accepted && rtl.report.slots == c.report.slots;
        tk_totals_add(&totals, &rtl);
    }
    bool passed = same && (totals.broken > 0) == attack->outside_model;
    printf("%sok - %s on the RTL, as on the C tag: %" PRIu64 " agreed, %" PRIu64
           " aborted, %" PRIu64 " broken\n",
           passed ? "" : "not ", attack->name, totals.agreed, totals.aborted, totals.broken);
    return passed;
}

static unsigned victim, zeros_seen, raising;

static unsigned raise_one(tk_eve *eve, tk_overheard heard) {
    (void)eve;
    return tk_clean_zero(heard) && zeros_seen++ == victim ? raising : 0;
}

/* Raised at one side only, a 0 may be one that this side does not use. Then both rightly accept. */
static bool raise_each_zero(bench *b, tk_device tag, unsigned where, const char *name) {
    static const tk_attack attack = {.name = "raise-one", .act = raise_one};
    b->experiment.attack = &attack;
    uint64_t index = 0;
    raising = 0;
    do
        zeros_seen = 0;
    while (tk_trial(&b->experiment, ++index, tag, b->arena).status != TK_OK && index < 5);

    unsigned zeros = zeros_seen, caught = 0;
    raising = where;
    for (victim = 0; victim < zeros; victim++) {
        zeros_seen = 0;
        tk_verdict verdict = tk_trial(&b->experiment, index, tag, b->arena);
        /* The last 0 is the tag's own acceptance. Nothing can keep Eve from spoiling that. */
        bool both_abort = verdict.status != TK_OK && verdict.tag_accepted == (victim == zeros - 1);
        caught += verdict.breaks == 0 && (both_abort || where != TK_RAISE);
    }
    bool passed = index < 5 && zeros > 0 && caught == zeros;
    printf("%sok - each clean 0 of a pairing raised in turn, %s: %u of %u break nothing\n",
           passed ? "" : "not ", name, caught, zeros);
    return passed;
}

int main(int argc, char **argv) {
    uint64_t seed = 0;
    if (argc < 2 || !tk_parse_number(argv[1], &seed))
        return 2;
    bool full = argc > 2 && strcmp(argv[2], "--full") == 0, passed = true;
    printf("# seed %" PRIu64 "\n", seed);

    bench b;
    tk_config config = tk_default_config();
    open_bench(&b, config, seed);
    for (unsigned i = 0; i < tk_attack_count; i++)
        passed &= run_attack(&b, &tk_attacks[i], full ? 200 : 18);
    close_bench(&b);

    if (!full) {
        config.noise = 0.1;
        config.eve_noise = 0.45;
        config.passive = true;
    }
    open_bench(&b, config, seed);
    passed &= raise_each_zero(&b, b.rtl, TK_RAISE, "on the RTL");
    passed &= raise_each_zero(&b, tk_tag_device(&twin), TK_RAISE_AT_TAG, "at the C tag only");
    passed &= raise_each_zero(&b, tk_tag_device(&twin), TK_RAISE_AT_READER, "at the reader only");
    close_bench(&b);
    return !passed;
}

/* rtl/tk_nfc.v against its twin on every clock: under the reader, and under pauses of any kind.
 * The same serves tk_nfc_core with its hooks tied off, which can whisper. */
#include "bench/bench.h"
#include "bench/nfc_device.h"
#include "lib/nfc_reader.h"

#include <string.h>

enum {
    SHORTEST_PAUSE = 14,
    LONGEST_PAUSE = 48,
    LONGEST_STOP = 70
};

typedef struct {
    tk_bench *bench;
    tk_nfc_twin twin;
    tk_pin rst, pause, random, load, sample, valid;
    unsigned clocks;
    unsigned lost; /* for so many cycles after a pause's end, the clock stays away too */
    unsigned since_pause;
} lockstep;

static lockstep lockstep_on(tk_bench *bench) {
    tk_nfc_config config = tk_nfc_config_of(bench->model);
    tk_nfc_twin twin = tk_nfc_twin_new(config.key_bits, config.quiet);
    twin.whispers = tk_model_whispers(bench->model);
    tk_nfc_tie_hooks(bench->sim);
    return (lockstep){.bench = bench,
                      .twin = twin,
                      .rst = tk_bench_pin(bench, "i_rst"),
                      .pause = tk_bench_pin(bench, "i_pause"),
                      .random = tk_bench_pin(bench, "i_random"),
                      .load = tk_bench_pin(bench, "o_load"),
                      .sample = tk_bench_pin(bench, "o_sample"),
                      .valid = tk_bench_pin(bench, "o_key_valid")};
}

static bool same_key(void *context, uint8_t key[TK_MAX_KEY_BYTES]) {
    lockstep *both = context;
    uint8_t twins[TK_MAX_KEY_BYTES] = {0};
    memset(key, 0, TK_MAX_KEY_BYTES);
    bool valid = tk_nfc_key_on(both->bench->sim, key);
    if (valid != tk_nfc_twin_key(&both->twin, twins) || memcmp(key, twins, sizeof twins) != 0)
        tk_bench_fail(both->bench, "o_key is not the twin's");
    return valid;
}

/* The first clock must be a reset. It takes one more to reach o_load. */
static unsigned clock_both(void *context, unsigned pins) {
    lockstep *both = context;
    tk_bench *bench = both->bench;
    both->since_pause = pins & TK_NFC_PAUSE ? 0 : both->since_pause + 1;
    if (both->since_pause <= both->lost && both->lost > 0 && !(pins & TK_NFC_RESET))
        pins |= TK_NFC_NO_CLOCK;
    tk_pin_set(both->rst, (pins & TK_NFC_RESET) != 0);
    tk_pin_set(both->pause, (pins & TK_NFC_PAUSE) != 0);
    tk_pin_set(both->random, (pins & TK_NFC_RANDOM) != 0);
    bool valid = both->twin.valid;
    unsigned out = tk_nfc_twin_clock(&both->twin, pins);
    if (!(pins & TK_NFC_NO_CLOCK)) {
        tk_bench_fall(bench);
        if (both->clocks++ >= 2) {
            tk_bench_expect(bench, both->load, (out & TK_NFC_LOAD) != 0);
            tk_bench_expect(bench, both->sample, (out & TK_NFC_SAMPLE) != 0);
            tk_bench_expect(bench, both->valid, valid);
            if (both->twin.whispers)
                tk_bench_check(bench, "o_whisper", (out & TK_NFC_WHISPER) != 0);
        }
    }
    tk_bench_rise(bench);
    return out;
}

/* The first and last few cycles of each pause come and go. */
static uint64_t ragged_edges(void *context, uint32_t pause) {
    tk_nfc_field *field = context;
    return tk_rng_ahead(field->rng, pause) & (UINT64_C(15) << (field->pause_cycles - 5) | 0x1e);
}

static void pair(tk_bench *bench, unsigned width, bool own_clock, unsigned lost, bool ragged) {
    tk_nfc_config config = tk_nfc_config_of(bench->model);
    lockstep both = lockstep_on(bench);
    tk_nfc_field field = tk_nfc_field_new(config.key_bits, config.quiet, tk_rng_next(&bench->rng));
    both.lost = lost;
    field.device = (tk_nfc_device){&both, clock_both, same_key};
    field.pause_cycles = width;
    field.own_clock = own_clock;
    field.fill = ragged ? ragged_edges : NULL;
    field.fill_context = &field;

    tk_nfc_link link = tk_nfc_field_link(&field);
    tk_random random = tk_rng_random(&bench->rng);
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES], key[TK_MAX_KEY_BYTES], tags[TK_MAX_KEY_BYTES];
    tk_nfc_report report;
    tk_status status = tk_nfc_pairing_call(both.twin.whispers)(&config, &link, &random, workspace,
                                                               sizeof workspace, key, &report);
    if (status != TK_OK || report.tries > 2) /* one try in a thousand finds no pad */
        tk_bench_fail(bench, "with pauses of %u, try %u: %s", width, report.tries,
                      tk_status_text(status));
    else if (!tk_nfc_field_key(&field, tags) || memcmp(key, tags, sizeof key) != 0)
        tk_bench_fail(bench, "the keys differ");
    else if (field.off_grid > 0 && lost == 0)
        tk_bench_fail(bench, "%u replies were off the grid", field.off_grid);
    bench->pairings++;
}

static void clock_from_the_field(tk_bench *bench) {
    pair(bench, 27 + tk_rng_below(&bench->rng, 18), false, 0, false);
}

static void own_clock(tk_bench *bench) {
    pair(bench, tk_rng_bit(&bench->rng) ? SHORTEST_PAUSE : LONGEST_PAUSE, true, 0, false);
}

static void worst_front_end(tk_bench *bench) {
    bool stops = tk_rng_bit(&bench->rng);
    pair(bench, LONGEST_PAUSE, !stops, stops ? LONGEST_STOP - LONGEST_PAUSE : 0, true);
}

static void hold(lockstep *both, unsigned pins, uint32_t cycles) {
    for (; cycles > 0 && !both->bench->failed; cycles--)
        clock_both(both, pins | (tk_rng_bit(&both->bench->rng) ? TK_NFC_RANDOM : 0));
}

/* Mostly short, and often at a threshold, a turn or the end of a frame. */
static uint32_t any_gap(tk_bench *bench, bool turns) {
    static const uint32_t marks[] = {52,  52,           116,
                                     116, TK_NFC_DELAY, TK_NFC_DELAY + 10 * TK_NFC_BIT};
    if (turns && tk_bench_one_in(bench, 400))
        return TK_NFC_DELAY + tk_rng_below(&bench->rng, 3) * TK_NFC_PERIOD + 2 -
               tk_rng_below(&bench->rng, 5);
    if (tk_bench_one_in(bench, 4))
        return marks[tk_rng_below(&bench->rng, turns && tk_bench_one_in(bench, 4) ? 6 : 4)] + 2 -
               tk_rng_below(&bench->rng, 5);
    return tk_rng_below(&bench->rng, turns && tk_bench_one_in(bench, 50) ? 3000 : 130);
}

/* Up to the total and well past it. Without turns no check can fail, so the tag accepts, unless the
 * total falls on the second count of a 0. Each round but the first starts with a reset out of the
 * blue. */
static void any_pauses(tk_bench *bench) {
    lockstep both = lockstep_on(bench);
    uint8_t key[TK_MAX_KEY_BYTES];
    for (unsigned round = 0; round < 2; round++) {
        hold(&both, TK_NFC_RESET, 1);
        for (unsigned left = 2 * both.twin.count.period; left > 0 && !bench->failed;) {
            hold(&both, TK_NFC_PAUSE | (tk_rng_bit(&bench->rng) ? TK_NFC_NO_CLOCK : 0),
                 1 + tk_rng_below(&bench->rng, 3));
            hold(&both, 0, any_gap(bench, round > 0 || both.twin.valid || both.twin.quiet));
            left -= !both.twin.quiet;
            if (left % 512 == 0)
                same_key(&both, key);
        }
    }
}

/* A draw is asked for with a 0 among the 1s, and then 1s run past the total. */
static void zero_before_a_draw(tk_bench *bench) {
    lockstep both = lockstep_on(bench);
    hold(&both, TK_NFC_RESET, 1);
    hold(&both, 0, both.twin.quiet_periods * TK_NFC_PERIOD);
    for (unsigned i = 0; i < both.twin.count.period; i++) {
        hold(&both, TK_NFC_PAUSE, SHORTEST_PAUSE);
        hold(&both, 0, i == 0 ? 80 : i == 2 ? TK_NFC_DELAY + TK_NFC_BIT : 130);
    }
}

/* A pause at each clock of a draw's first bit, and near the draw's end. The second round's reset
 * cuts one short too. */
static void draws_cut_short(tk_bench *bench) {
    lockstep both = lockstep_on(bench);
    for (unsigned round = 0; round < 2; round++) {
        hold(&both, TK_NFC_RESET, 1);
        hold(&both, 0, both.twin.quiet_periods * TK_NFC_PERIOD);
        for (unsigned i = 0; i <= TK_NFC_BIT; i++) {
            uint32_t to_end = TK_NFC_PERIOD - 4 + tk_rng_below(&bench->rng, 5);
            hold(&both, TK_NFC_PAUSE, SHORTEST_PAUSE);
            hold(&both, 0, TK_NFC_DELAY + (i % 64 == 63 ? to_end : TK_NFC_BIT + i));
        }
    }
}

#define SCENARIOS                                                                                  \
    {"a pairing on the field's clock", 1, clock_from_the_field, NULL},                             \
        {"a pairing on its own clock", 1, own_clock, NULL},                                        \
        {"a pairing with the longest, ragged pauses", 1, worst_front_end, NULL},                   \
        {"a 0 in the request for a draw", 1, zero_before_a_draw, NULL},                            \
        {"any pauses and resets", 1, any_pauses, NULL}, {                                          \
        "draws cut short", 1, draws_cut_short, tk_model_whispers                                   \
    }
TK_BENCH(tk_nfc, SCENARIOS)
TK_BENCH(tk_nfc_core, SCENARIOS)

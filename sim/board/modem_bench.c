/* Usage: modem_bench [SEED]
 * Each Verilated tk_modem that is linked in: against its twin on every clock, and for monotony. */
#include "board/modem.h"
#include "board/tap.h"
#include "lib/repetition.h"
#include "twin/rng.h"
#include "wrapper/sim.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum {
    RANDOM_CLOCKS = 300000,
    MOST_EXHAUSTIVE_CHIPS = 13
};

typedef struct {
    tk_sim *sim;
    tk_modem twin;
    uint64_t seed, cycle;
    unsigned most_tolerance;
    bool matched;
} bench;

static void compare(bench *b, const char *port, bool expected) {
    bool got = *tk_sim_byte(b->sim, port);
    if (got != expected && b->matched)
        printf("# seed %" PRIu64 ", cycle %" PRIu64 ": %s is %d, the twin's %d\n", b->seed,
               b->cycle, port, got, expected);
    b->matched &= got == expected;
}

static void clock_both(bench *b, tk_modem_inputs inputs) {
    tk_pin_set(tk_sim_pin(b->sim, "i_tolerance"), inputs.tolerance);
    *tk_sim_byte(b->sim, "i_rst") = inputs.rst;
    *tk_sim_byte(b->sim, "i_raw") = inputs.raw;
    *tk_sim_byte(b->sim, "i_valid") = inputs.valid;
    *tk_sim_byte(b->sim, "i_chip") = inputs.chip;
    for (uint8_t level = 0; level < 2; level++) {
        *tk_sim_byte(b->sim, "i_clk") = level;
        tk_sim_eval(b->sim);
        tk_sim_dump(b->sim, 2 * b->cycle + level);
    }
    tk_modem_clock(&b->twin, inputs);
    compare(b, "o_slot", b->twin.slot);
    if (b->twin.slot)
        compare(b, "o_bit", b->twin.bit);
    b->cycle++;
}

/* Densities near a half make close majorities; those near 1 make the count of ones wrap. */
static bool random_slots(bench *b) {
    static const double densities[] = {0.5, 0.5, 0.5, 0, 0.2, 0.9, 1};
    tk_rng rng = {b->seed};
    tk_modem_inputs inputs = {.rst = true};
    double density = 0.5;
    for (unsigned i = 0; i < RANDOM_CLOCKS && b->matched; i++) {
        clock_both(b, inputs);
        if (b->twin.chips == 0) {
            inputs.raw = tk_rng_chance(&rng, 0.3);
            inputs.tolerance = tk_rng_chance(&rng, 0.2) ? b->most_tolerance
                                                        : tk_rng_below(&rng, b->most_tolerance + 1);
            density = densities[tk_rng_below(&rng, sizeof densities / sizeof *densities)];
        }
        inputs.rst = tk_rng_chance(&rng, 0.0005);
        inputs.valid = tk_rng_chance(&rng, 0.8);
        inputs.chip = tk_rng_chance(&rng, density);
    }
    return b->matched;
}

/* Decodes every word of chips. No chip that is raised may clear the bit, and the words that decode
 * to 1 must weigh as much as tk_repetition_error says. */
static bool monotone(bench *b, unsigned chips) {
    static bool decoded[1 << MOST_EXHAUSTIVE_CHIPS];
    const double noise = 0.2;
    double error = 0;
    bool kept = true;
    clock_both(b, (tk_modem_inputs){.rst = true});
    for (unsigned word = 0; word < 1U << chips; word++) {
        double chance = 1;
        for (unsigned i = 0; i < chips; i++) {
            clock_both(b, (tk_modem_inputs){chips / 2, .valid = true, .chip = word >> i & 1});
            chance *= word >> i & 1 ? noise : 1 - noise;
        }
        decoded[word] = *tk_sim_byte(b->sim, "o_bit");
        error += decoded[word] ? chance : 0;
        for (unsigned i = 0; i < chips; i++)
            kept &= decoded[word] >= decoded[word & ~(1U << i)];
    }
    return kept && b->matched && fabs(error / tk_repetition_error(noise, chips) - 1) < 1e-9;
}

static bool run(const tk_model *model, uint64_t seed, const char *waveform) {
    unsigned bits = tk_model_parameter(model, "TOLERANCE_BITS", 6);
    bench b = {.sim = tk_sim_open(model, seed),
               .seed = seed,
               .most_tolerance = (1U << bits) - 1,
               .matched = true};
    if (waveform != NULL && tk_sim_trace(b.sim, waveform))
        printf("# waveform in %s\n", waveform);
    bool passed = tk_tap(random_slots(&b), "the modem follows its twin with TOLERANCE_BITS", bits);
    for (unsigned chips = 1;
         chips <= MOST_EXHAUSTIVE_CHIPS && chips / 2 <= b.most_tolerance && passed; chips += 2)
        passed =
            tk_tap(monotone(&b, chips), "its decoder is monotone for all words of length", chips);
    tk_sim_close(b.sim);
    return passed;
}

int main(int argc, char **argv) {
    uint64_t seed = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    char waveform[4096];
    snprintf(waveform, sizeof waveform, "%s.vcd", argv[0]);
    printf("# seed %" PRIu64 "\n", seed);
    for (unsigned i = 0; tk_model_at(i) != NULL; i++)
        if (!run(tk_model_at(i), seed, NULL)) {
            run(tk_model_at(i), seed, waveform);
            return EXIT_FAILURE;
        }
    return EXIT_SUCCESS;
}

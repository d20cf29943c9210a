/* Prints the figures of docs/performance.md that do not come from synthesis. */
#include "lab/lab.h"
#include "measure/cascade_trial.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    SEED = 1,
    PAIRINGS = 10000,
    STRINGS = 100000
};

typedef struct {
    double slots, clocks, round_trips, aborts, seconds;
} means;

static tk_plan plan_for(bool passive, unsigned key_bits, unsigned memory_bits) {
    tk_config config = tk_default_config();
    config.passive = passive;
    config.key_bits = key_bits;
    config.memory_bits = memory_bits;
    tk_plan plan;
    if (tk_make_plan(&plan, &config) != TK_OK)
        abort();
    return plan;
}

/* The time is processor time, on one thread. */
static means pair_often(const tk_plan *plan, unsigned pairings) {
    tk_experiment experiment = {.plan = plan,
                                .attack = tk_find_attack("none"),
                                .channel_noise = plan->config.noise,
                                .seed = SEED};
    clock_t start = clock();
    tk_totals totals = tk_lab_run(&experiment, pairings, 1, NULL);
    return (means){(double)totals.slots / pairings, (double)totals.tag_clocks / pairings,
                   (double)totals.round_trips / pairings, (double)totals.aborted / pairings,
                   (double)(clock() - start) / CLOCKS_PER_SEC / pairings};
}

/* The tag's clocks between slots are taken to hold the link up. */
static double air_seconds(means m, double bit_rate) {
    return m.slots / bit_rate + (m.clocks - m.slots) / 1.92e6;
}

static void print_pairings(void) {
    static const char *const names[] = {"Default", "`--passive`", "128-bit key"};
    const tk_plan plans[] = {plan_for(false, 64, 4096), plan_for(true, 64, 4096),
                             plan_for(false, 128, 4096)};
    printf("Means of %d pairings:\n\n| Pairing | Slots | Tag clocks | Round trips | Aborted | "
           "At 40 kbit/s | At 160 kbit/s | Lab pairings a second |\n"
           "|---|--:|--:|--:|--:|--:|--:|--:|\n",
           PAIRINGS);
    for (unsigned i = 0; i < 3; i++) {
        means m = pair_often(&plans[i], PAIRINGS);
        printf("| %s | %.0f | %.0f | %.0f | %.2f%% | %.2f s | %.2f s | %.0f |\n", names[i], m.slots,
               m.clocks, m.round_trips, 100 * m.aborts, air_seconds(m, 40e3), air_seconds(m, 160e3),
               1 / m.seconds);
    }
}

static void print_cascade(void) {
    const double p = 0.01, least_bits = -1000 * (p * log2(p) + (1 - p) * log2(1 - p));
    tk_rng rng = tk_rng_split(SEED, 0);
    double queries = 0, wrong = 0;
    for (unsigned i = 0; i < STRINGS; i++) {
        tk_cascade_trial trial = tk_try_cascade(&rng, 1024, 1000, p);
        queries += trial.queries;
        wrong += trial.left_wrong > 0;
    }
    printf("\nCascade on %d strings of 1000 bits with 1%% errors discloses %.3f n h(p) and leaves "
           "%.3f%% wrong.\n",
           STRINGS, queries / STRINGS / least_bits, 100 * wrong / STRINGS);
}

static void print_scaling(void) {
    static const unsigned sizes[][2] = {{1600, 2048}, {4000, 4096}, {8000, 8192}, {16000, 16384}};
    puts("\n| String bits | Tag memory | Slots | Tag clocks | Lab ms a pairing | Reader bytes |\n"
         "|--:|--:|--:|--:|--:|--:|");
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        tk_plan plan = plan_for(true, 64, sizes[i][1]);
        plan.internal.first_look = sizes[i][0];
        means m = pair_often(&plan, 300);
        printf("| %u | %u | %.0f | %.0f | %.2f | %zu |\n", sizes[i][0], sizes[i][1], m.slots,
               m.clocks, 1000 * m.seconds, plan.workspace_bytes);
    }
}

int main(void) {
    print_pairings();
    print_cascade();
    print_scaling();
    return 0;
}

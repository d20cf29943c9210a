/* Usage: measure [TABLE]
 * Prints the tables of docs/performance.md, or one of them. */
#include "lab/lab.h"
#include "measure/cascade_trial.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum {
    SEED = 1
};

static const char *const form_names[] = {
    [TK_BUFFERED] = "Buffered", [TK_STREAM] = "Stream", [TK_UPLINK] = "Uplink"};

/* What differs from a form's defaults. */
typedef struct {
    tk_form form;
    unsigned pairings;
    const char *options;
    double skew, channel_skew;
    unsigned key_bits, memory_bits;
    bool passive, soft, full_power;
} setting;

static tk_plan2 plan_for(setting s) {
    tk_config2 config;
    tk_plan2 plan;
    tk_default_config2(&config, sizeof config, s.form);
    config.skew = s.skew;
    config.passive = s.passive;
    config.key_bits = s.key_bits > 0 ? s.key_bits : config.key_bits;
    config.memory_bits = s.memory_bits > 0 ? s.memory_bits : config.memory_bits;
    config.listener = s.soft ? TK_EVE_SOFT : config.listener;
    config.down_noise = s.full_power ? 0 : config.down_noise;
    tk_status status = tk_make_plan2(&plan, sizeof plan, &config);
    if (status != TK_OK) {
        fprintf(stderr, "measure: %s\n", tk_status_text(status));
        exit(EXIT_FAILURE);
    }
    return plan;
}

/* `threads` is 0 for one on each core. */
static tk_totals pair_often(const tk_plan2 *plan, double noise, double skew, unsigned pairings,
                            unsigned threads) {
    tk_experiment experiment = tk_experiment_for(plan, tk_find_attack("none"), SEED);
    experiment.channel.noise = noise;
    experiment.channel.skew = skew;
    return tk_lab_run(&experiment, pairings, threads, NULL);
}

static double over(uint64_t total, uint64_t count) {
    return (double)total / (double)count;
}

static void print_pairings(void) {
    static const setting settings[] = {
        {TK_STREAM, 10000, .options = ""},
        {TK_STREAM, 1000, "`--down-noise 0`", .full_power = true},
        {TK_STREAM, 1000, "`--passive`", .passive = true},
        {TK_STREAM, 1000, "`--key-bits 128`", .key_bits = 128},
        {TK_STREAM, 1000, "`--skew 0.01`", .skew = 0.01},
        {TK_STREAM, 200, "`--skew 0.01 --channel-skew -0.01`", .skew = 0.01, .channel_skew = -0.01},
        {TK_UPLINK, 10000, .options = ""},
        {TK_UPLINK, 10000, "`--down-noise 0`", .full_power = true},
        {TK_UPLINK, 1000, "`--key-bits 128`", .key_bits = 128},
        {TK_BUFFERED, 1000, .options = ""},
        {TK_BUFFERED, 1000, "`--down-noise 0`", .full_power = true},
        {TK_BUFFERED, 1000, "`--passive`", .passive = true},
        {TK_BUFFERED, 1000, "`--key-bits 128`", .key_bits = 128},
        {TK_BUFFERED, 300, "`--skew 0.01 --memory-bits 16384`", 0.01, .memory_bits = 16384},
        {TK_BUFFERED, 300, "`--eve soft --memory-bits 16384`", .memory_bits = 16384, .soft = true}};
    puts(
        "| Form | Options | Slots | Chips | Seconds | Repetition | Tries | Round trips | No key |\n"
        "|---|---|--:|--:|--:|--:|--:|--:|--:|");
    for (const setting *s = settings; s < settings + COUNT(settings); s++) {
        tk_plan2 plan = plan_for(*s);
        tk_totals t = pair_often(&plan, plan.config.noise, s->channel_skew, s->pairings, 0);
        printf("| %s | %s | %.0f | %.0f | %.2f | %u / %u | %.2f | %.0f | %u of %u |\n",
               form_names[s->form], s->options, over(t.slots, t.agreed), over(t.chips, t.agreed),
               over(t.chips, t.agreed) / 128e3, plan.down_repetition, plan.up_repetition,
               over(t.tries, t.agreed), over(t.round_trips, t.agreed),
               (unsigned)(t.pairings - t.agreed), s->pairings);
    }
}

static void print_agreement(const setting *settings, size_t rows, const double *noises,
                            size_t columns) {
    printf("| True noise |");
    for (size_t i = 0; i < columns; i++)
        printf(" %g |", noises[i]);
    printf("\n|---|");
    for (size_t i = 0; i < columns; i++)
        printf("--:|");
    for (const setting *s = settings; s < settings + rows; s++) {
        tk_plan2 plan = plan_for(*s);
        printf("\n| %s%s |", form_names[s->form], s->options);
        for (size_t i = 0; i < columns; i++)
            printf(" %.*f%% |", s->pairings > 1000 ? 2 : 1,
                   100 * over(pair_often(&plan, noises[i], 0, s->pairings, 0).agreed, s->pairings));
    }
    putchar('\n');
}

static void print_downlink_noise(void) {
    static const setting settings[] = {{TK_STREAM, 200, .options = ""},
                                       {TK_BUFFERED, 200, .options = ""},
                                       {TK_BUFFERED, 200, ", 16384 bits", .memory_bits = 16384}};
    static const double noises[] = {0.05, 0.1, 0.15, 0.18, 0.21, 0.22, 0.23, 0.24};
    print_agreement(settings, COUNT(settings), noises, COUNT(noises));
}

static void print_uplink_noise(void) {
    static const double noises[] = {0, 0.001, 0.003, 0.005, 0.0075, 0.01, 0.015};
    print_agreement(&(setting){TK_UPLINK, 5000, .options = ""}, 1, noises, COUNT(noises));
}

static void print_cascade(void) {
    const unsigned strings = 30000;
    const double p = 0.01, least_bits = -1000 * (p * log2(p) + (1 - p) * log2(1 - p));
    tk_rng rng = tk_rng_split(SEED, 0);
    double queries = 0, wrong = 0;
    for (unsigned i = 0; i < strings; i++) {
        tk_cascade_trial trial = tk_try_cascade(&rng, 1024, 1000, p);
        queries += trial.queries;
        wrong += trial.left_wrong > 0;
    }
    printf("| Strings of 1000 bits, 1%% wrong | Disclosed, over n h(p) | Left wrong |\n"
           "|--:|--:|--:|\n| %u | %.3f | %.3f%% |\n",
           strings, queries / strings / least_bits, 100 * wrong / strings);
}

static void print_growth(void) {
    static const unsigned sizes[][2] = {{1600, 2048}, {4000, 4096}, {8000, 8192}, {16000, 16384}};
    puts("| String bits | Tag memory | Slots | Chips | Tag clocks | Reader bytes |\n"
         "|--:|--:|--:|--:|--:|--:|");
    for (size_t i = 0; i < COUNT(sizes); i++) {
        tk_plan2 plan =
            plan_for((setting){TK_BUFFERED, .memory_bits = sizes[i][1], .passive = true});
        plan.internal.first_look = sizes[i][0];
        tk_totals t = pair_often(&plan, plan.config.noise, 0, 100, 0);
        printf("| %u | %u | %.0f | %.0f | %.0f | %zu |\n", sizes[i][0], sizes[i][1],
               over(t.slots, t.pairings), over(t.chips, t.pairings), over(t.tag_clocks, t.pairings),
               plan.workspace_bytes);
    }
}

static double seconds_since(clock_t start) {
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

/* In processor time, on one thread. */
static void print_speed(void) {
    puts(
        "| Form | Lab keys a second | Over the buffered tag's | Planning, ms |\n|---|--:|--:|--:|");
    double buffered = 0;
    for (tk_form form = TK_BUFFERED; form <= TK_UPLINK; form++) {
        clock_t start = clock();
        tk_plan2 plan = plan_for((setting){.form = form});
        double planning = seconds_since(start);
        start = clock();
        double keys = (double)pair_often(&plan, plan.config.noise, 0, 2000, 1).agreed;
        keys /= seconds_since(start);
        buffered = form == TK_BUFFERED ? keys : buffered;
        printf("| %s | %.0f | %.1f | %.0f |\n", form_names[form], keys, keys / buffered,
               1000 * planning);
    }
}

int main(int argc, char **argv) {
    static const struct {
        const char *name, *title;
        void (*print)(void);
    } tables[] = {
        {"pairings", "A key, with all failed tries and pairings", print_pairings},
        {"downlink-noise", "Pairings that agree, at a declared 0.2", print_downlink_noise},
        {"uplink-noise", "Pairings that agree, at a declared 0.003", print_uplink_noise},
        {"cascade", "The buffered tag's Cascade", print_cascade},
        {"growth", "The buffered tag, with --passive and a longer string", print_growth},
        {"speed", "Speed on this machine", print_speed}};
    unsigned printed = 0;
    for (size_t i = 0; i < COUNT(tables); i++)
        if (argc < 2 || strcmp(argv[1], tables[i].name) == 0) {
            printf("\n%s:\n\n", tables[i].title);
            tables[i].print();
            printed++;
        }
    if (printed == 0)
        fprintf(stderr, "measure: there is no table %s\n", argv[1]);
    return printed == 0;
}

/* tagkey lab: runs attacks and prints what became of them. */
#include "lab/lab.h"
#include "cli/commands.h"
#include "cli/entropy.h"
#include "cli/file.h"
#include "cli/report.h"
#include "twin/record.h"

#include <inttypes.h>
#include <math.h>
#include <unistd.h>

void tk_lab_help(FILE *out) {
    fputs("\nAttacks, where S is --strength:\n", out);
    for (const tk_attack *a = tk_attacks; a < tk_attacks + tk_attack_count; a++)
        fprintf(out, "  %-14s %s%s\n", a->name, a->summary,
                a->outside_model ? " (outside the model)" : "");
}

static void show_progress(const tk_experiment *experiment, uint64_t done, uint64_t all) {
    if (done == all)
        fputs("\r\033[K", stderr);
    else if (done % 64 == 0)
        fprintf(stderr, "\r%s: %" PRIu64 " of %" PRIu64, experiment->attack->name, done, all);
}

static double mean(uint64_t sum, uint64_t count) {
    return count > 0 ? (double)sum / (double)count : NAN;
}

static void json_interval(tk_json *json, const char *name, uint64_t hits, uint64_t trials) {
    tk_interval interval = tk_rate_interval(hits, trials);
    tk_json_open(json, name, '[');
    tk_json_number(json, NULL, interval.low);
    tk_json_number(json, NULL, interval.high);
    tk_json_close(json, ']');
}

static void json_row(tk_json *json, const tk_experiment *experiment, const tk_totals *totals) {
    const tk_attack *attack = experiment->attack;
    double strength = experiment->strength >= 0 ? experiment->strength : attack->strength;
    tk_json_text(json, "attack", attack->name);
    tk_json_bool(json, "outside_model", attack->outside_model);
    tk_json_number(json, "strength", strength >= 0 ? strength : NAN);
    tk_json_count(json, "pairings", totals->pairings);
    tk_json_count(json, "agreed", totals->agreed);
    tk_json_count(json, "aborted", totals->aborted);
    tk_json_count(json, "broken", totals->broken);
    json_interval(json, "aborted_interval", totals->aborted, totals->pairings);
    json_interval(json, "broken_interval", totals->broken, totals->pairings);
    for (unsigned i = 0; i < TK_BREAKS; i++)
        tk_json_count(json, tk_break_names[i], totals->breaks[i]);
    tk_json_number(json, "mean_uncertainty", mean(totals->uncertainty, totals->measured));
    tk_json_number(json, "least_uncertainty",
                   totals->measured > 0 ? (double)totals->least_uncertainty : NAN);
    tk_json_number(json, "mean_secret_bits", mean(totals->secret_bits, totals->measured));
    tk_json_number(json, "mean_slots", mean(totals->slots, totals->pairings));
    tk_json_number(json, "mean_round_trips", mean(totals->round_trips, totals->pairings));
    tk_json_number(json, "mean_tag_clocks", mean(totals->tag_clocks, totals->pairings));
}

static void print_count(uint64_t hits, uint64_t trials) {
    tk_interval interval = tk_rate_interval(hits, trials);
    printf(" %7" PRIu64 " (%5.1f-%5.1f%%)", hits, 100 * interval.low, 100 * interval.high);
}

static void print_row(const tk_attack *attack, const tk_totals *totals) {
    printf("%-13s%c%7" PRIu64, attack->name, attack->outside_model ? '*' : ' ', totals->agreed);
    print_count(totals->aborted, totals->pairings);
    print_count(totals->broken, totals->pairings);
    if (totals->measured > 0)
        printf(" %6.0f %6" PRIu64 " %6.0f", mean(totals->uncertainty, totals->measured),
               totals->least_uncertainty, mean(totals->secret_bits, totals->measured));
    putchar('\n');
    fflush(stdout);
}

static void begin_output(tk_json *json, const tk_options *options,
                         const tk_experiment *experiment) {
    const tk_plan2 *plan = experiment->plan;
    if (options->json) {
        tk_json_open(json, NULL, '{');
        tk_json_config(json, &options->config);
        tk_json_count(json, "seed", experiment->seed);
        tk_json_number(json, "forgery_log2", plan->forgery_log2);
        return;
    }
    tk_print_config(&options->config);
    printf("lab         %u pairings an attack, seed %" PRIu64 ", forgery bound %.2g\n\n",
           options->pairings, experiment->seed, exp2(plan->forgery_log2));
    printf("%88s\n%-14s%7s %7s %22s %21s %6s %6s\n", "Eve's uncertainty", "attack", "agreed",
           "aborted", "broken", "mean", "least", "bound");
}

static void print_legend(bool outside_model) {
    puts(
        "\nIn brackets: 95% confidence intervals. Eve's uncertainty is measured, in bits, where a\n"
        "key was accepted; 'bound' is the reader's mean lower bound on it.");
    if (outside_model)
        puts("* Outside the threat model: Eve removes energy, and is expected to win.");
}

static void run_attacks(const tk_options *options, tk_experiment experiment, unsigned count) {
    bool listed = options->json && count > 1, outside_model = false;
    tk_json json = {0};
    begin_output(&json, options, &experiment);
    if (listed)
        tk_json_open(&json, "attacks", '[');
    for (; count > 0; count--, experiment.attack++) {
        if (!tk_attack_applies(experiment.attack, options->config.form))
            continue;
        /* Progress would break into the line of JSON on a shared terminal. */
        bool watched = isatty(STDERR_FILENO) && !(options->json && isatty(STDOUT_FILENO));
        tk_totals totals = tk_lab_run(&experiment, options->pairings, options->threads,
                                      watched ? show_progress : NULL);
        outside_model |= experiment.attack->outside_model;
        if (listed)
            tk_json_open(&json, NULL, '{');
        if (options->json)
            json_row(&json, &experiment, &totals);
        else
            print_row(experiment.attack, &totals);
        if (listed)
            tk_json_close(&json, '}');
    }
    if (listed)
        tk_json_close(&json, ']');
    if (options->json)
        tk_json_close(&json, '}');
    else
        print_legend(outside_model);
}

static bool record_first(const tk_options *options, tk_experiment experiment) {
    tk_file file;
    if (!tk_file_begin(&file, options->record, true))
        return false;
    experiment.channel.watch_reset = tk_record_reset;
    experiment.channel.watch = tk_record_slot;
    tk_record record = {.tag = options->config};
    experiment.channel.watch_context = &record;
    (void)tk_lab_run(&experiment, 1, 1, NULL);
    tk_record_write(&record, file.stream);
    tk_record_free(&record);
    return tk_file_commit(&file);
}

int tk_lab_command(const tk_options *options) {
    tk_plan2 plan;
    tk_experiment experiment = {
        .plan = &plan,
        .attack = options->attack != NULL ? tk_find_attack(options->attack) : tk_attacks,
        .channel = {.noise = options->channel_noise,
                    .listener = options->config.listener,
                    .eve_noise = options->config.eve_noise},
        .strength = options->strength,
    };
    if (experiment.attack == NULL) {
        tk_complain("--attack needs one of these, not '%s'", options->attack);
        tk_lab_help(stderr);
        return TK_EXIT_USAGE;
    }
    if (!tk_plan_or_advise(&plan, options) || !tk_choose_seed(options, &experiment.seed) ||
        (options->record != NULL && !record_first(options, experiment)))
        return TK_EXIT_FAILED;
    run_attacks(options, experiment, options->attack != NULL ? 1 : tk_attack_count);
    return TK_EXIT_OK;
}

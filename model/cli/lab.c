/* tagkey lab: runs attacks and prints what became of them. */
#include "lab/lab.h"
#include "cli/commands.h"
#include "cli/report.h"
#include "cli/simulation.h"

#include <inttypes.h>
#include <math.h>
#include <unistd.h>

enum {
    STATUSES = sizeof((tk_totals *)0)->statuses / sizeof(uint64_t)
};

void tk_lab_help(FILE *out) {
    fputs("\nAttacks, where S is --strength:\n", out);
    for (const tk_attack *a = tk_attacks; a < tk_attacks + tk_attack_count; a++)
        fprintf(out, "  %-14s %s%s%s\n", a->name, tk_forms_label(~a->not_for), a->summary,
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

static void json_aborts(tk_json *json, const tk_totals *totals) {
    tk_json_open(json, "abort_reasons", '[');
    for (unsigned status = TK_OK + 1; status < STATUSES; status++) {
        if (totals->statuses[status] == 0)
            continue;
        tk_json_open(json, NULL, '{');
        tk_json_text(json, "reason", tk_status_text((tk_status)status));
        tk_json_count(json, "count", totals->statuses[status]);
        tk_json_close(json, '}');
    }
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
    json_aborts(json, totals);
    for (unsigned i = 0; i < TK_BREAKS; i++)
        tk_json_count(json, tk_break_names[i], totals->breaks[i]);
    tk_json_number(json, "mean_uncertainty", mean(totals->uncertainty, totals->measured));
    tk_json_number(json, "least_uncertainty",
                   totals->measured > 0 ? (double)totals->least_uncertainty : NAN);
    tk_json_number(json, "mean_secret_bits", mean(totals->secret_bits, totals->measured));
    tk_json_number(json, "mean_slots", mean(totals->slots, totals->pairings));
    tk_json_number(json, "mean_chips",
                   tk_known_chips(experiment->plan, mean(totals->chips, totals->pairings)));
    tk_json_number(json, "mean_tries", mean(totals->tries, totals->pairings));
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

/* Below the row of an attack that was run alone. */
static void print_details(const tk_plan2 *plan, const tk_totals *totals) {
    uint64_t all = totals->pairings;
    fputs("\nmean        ", stdout);
    tk_print_time(plan, mean(totals->slots, all), mean(totals->chips, all));
    printf(", %.1f round trips and %.2f tries a pairing\n", mean(totals->round_trips, all),
           mean(totals->tries, all));
    for (unsigned status = TK_OK + 1; status < STATUSES; status++)
        if (totals->statuses[status] > 0)
            printf("aborted     %" PRIu64 ": %s\n", totals->statuses[status],
                   tk_status_text((tk_status)status));
}

static void begin_output(tk_json *json, const tk_simulation *simulation) {
    const tk_options *options = simulation->options;
    const tk_plan2 *plan = &simulation->plan;
    if (options->json) {
        tk_json_open(json, NULL, '{');
        tk_json_config(json, &plan->config);
        tk_json_count(json, "seed", simulation->seed);
        tk_json_text(json, "true_eve", tk_listener_names[options->true_listener]);
        tk_json_number(json, "true_eve_noise", options->true_eve_noise);
        tk_json_bounds(json, plan);
        if (options->attack == NULL)
            tk_json_open(json, "attacks", '[');
        return;
    }
    bool buffered = plan->config.form == TK_BUFFERED;
    tk_print_config(&plan->config);
    tk_print_channel(stdout, simulation);
    printf("lab         %u pairings an attack, seed %" PRIu64 ", %s bound %.2g\n\n",
           options->pairings, simulation->seed, buffered ? "forgery" : "mismatch",
           exp2(buffered ? plan->forgery_log2 : plan->mismatch_log2));
    printf("%88s\n%-14s%7s %7s %22s %21s %6s %6s\n", "Eve's uncertainty", "attack", "agreed",
           "aborted", "broken", "mean", "least", "bound");
}

/* `trace_chips` is the most that one attack took. */
static void end_output(tk_json *json, const tk_simulation *simulation, uint64_t trace_chips,
                       bool outside_model) {
    if (simulation->options->json) {
        if (simulation->options->attack == NULL)
            tk_json_close(json, ']');
        tk_json_channel(json, simulation, trace_chips);
        tk_json_close(json, '}');
        return;
    }
    tk_print_trace_use(stdout, simulation, trace_chips);
    puts(
        "\nIn brackets: 95% confidence intervals. Eve's uncertainty is measured, in bits, where a\n"
        "key was accepted; 'bound' is the reader's mean lower bound on it.");
    if (outside_model)
        puts("* Outside the threat model: Eve removes energy, and is expected to win.");
}

static tk_experiment experiment_on(const tk_simulation *simulation, const tk_attack *attack) {
    return (tk_experiment){.plan = &simulation->plan,
                           .attack = attack,
                           .channel = simulation->channel,
                           .strength = simulation->options->strength,
                           .seed = simulation->seed};
}

static tk_totals run_attack(tk_json *json, const tk_simulation *simulation,
                            const tk_attack *attack) {
    const tk_options *options = simulation->options;
    tk_experiment experiment = experiment_on(simulation, attack);
    /* Progress would break into the line of JSON on a shared terminal. */
    bool watched = isatty(STDERR_FILENO) && !(options->json && isatty(STDOUT_FILENO));
    tk_totals totals = tk_lab_run(&experiment, options->pairings, options->threads,
                                  watched ? show_progress : NULL);
    if (!options->json) {
        print_row(attack, &totals);
        if (options->attack != NULL)
            print_details(&simulation->plan, &totals);
    } else if (options->attack != NULL) {
        json_row(json, &experiment, &totals);
    } else {
        tk_json_open(json, NULL, '{');
        json_row(json, &experiment, &totals);
        tk_json_close(json, '}');
    }
    return totals;
}

static void run_attacks(const tk_simulation *simulation, const tk_attack *attack, unsigned count) {
    tk_json json = {0};
    uint64_t trace_chips = 0;
    bool outside_model = false;
    begin_output(&json, simulation);
    for (; count > 0; count--, attack++) {
        if (!tk_attack_applies(attack, simulation->plan.config.form))
            continue;
        tk_totals totals = run_attack(&json, simulation, attack);
        trace_chips = totals.trace_chips > trace_chips ? totals.trace_chips : trace_chips;
        outside_model |= attack->outside_model;
    }
    end_output(&json, simulation, trace_chips, outside_model);
}

static bool record_first(tk_simulation *simulation, const tk_attack *attack) {
    tk_experiment experiment = experiment_on(simulation, attack);
    if (simulation->options->record != NULL)
        (void)tk_lab_run(&experiment, 1, 1, NULL);
    return tk_simulation_save(simulation);
}

int tk_lab_command(const tk_options *options) {
    const tk_attack *attack =
        options->attack != NULL ? tk_find_attack(options->attack) : tk_attacks;
    if (attack == NULL || !tk_attack_applies(attack, options->config.form)) {
        if (attack == NULL)
            tk_complain("--attack needs one of these, not '%s'", options->attack);
        else
            tk_complain("--attack %s does not apply to %s", attack->name,
                        tk_form_titles[options->config.form]);
        tk_lab_help(stderr);
        return TK_EXIT_USAGE;
    }
    tk_simulation simulation;
    bool ready = tk_simulation_open(&simulation, options) && record_first(&simulation, attack);
    if (ready)
        run_attacks(&simulation, attack, options->attack != NULL ? 1 : tk_attack_count);
    tk_simulation_close(&simulation);
    return ready ? TK_EXIT_OK : TK_EXIT_FAILED;
}

/* tagkey lab: runs attacks and prints what became of them. */
#include "lab/lab.h"
#include "cli/simulation.h"
#include "lab/card_trial.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

/* The trials of one form. */
typedef struct lab lab;
struct lab {
    const tk_options *options;
    uint64_t seed;
    tk_totals (*run)(const lab *l, unsigned attack, tk_progress *progress);
    /* The mean costs of a pairing. Their text is part of a line. */
    void (*tell_costs)(const lab *l, const tk_totals *totals);
    const tk_simulation *simulation; /* for a slot form */
    const tk_nfc_config *config;     /* for the NFC tag */
};

/* ---- Choosing attacks ---- */

static bool is_chosen(const tk_options *options, const tk_attack *attack) {
    return attack->forms & options->form->bit &&
           (options->attack == NULL || strcmp(options->attack, attack->name) == 0);
}

static tk_attack attack_at(const tk_options *options, unsigned index) {
    return options->card ? tk_card_attack_at(index) : options->form->attack_at(index);
}

static const char *victim(const tk_options *options) {
    return options->card ? "the card" : options->form->title;
}

void tk_list_attacks(FILE *out, const tk_options *options) {
    fprintf(out, "\nAttacks on %s, where S is --strength:\n", victim(options));
    tk_attack a;
    for (unsigned i = 0; (a = attack_at(options, i)).name != NULL; i++)
        if (a.forms & options->form->bit)
            fprintf(out, "  %-16s %s%s\n", a.name, a.summary,
                    a.outside_model ? " (outside the model)" : "");
}

/* The index of the first that is chosen, or else of the table's end. */
static unsigned first_attack(const tk_options *options) {
    unsigned index = 0;
    tk_attack a;
    while ((a = attack_at(options, index)).name != NULL && !is_chosen(options, &a))
        index++;
    return index;
}

/* Says so if there is none. */
static bool any_attack(const tk_options *options) {
    if (attack_at(options, first_attack(options)).name != NULL)
        return true;
    tk_complain("--attack %s does not apply to %s", options->attack, victim(options));
    tk_list_attacks(stderr, options);
    return false;
}

/* ---- The table ---- */

static void show_progress(const char *name, uint64_t done, uint64_t all) {
    if (done == all)
        fputs("\r\033[K", stderr);
    else if (done % 64 == 0)
        fprintf(stderr, "\r%s: %" PRIu64 " of %" PRIu64, name, done, all);
}

static double mean(uint64_t sum, uint64_t count) {
    return count > 0 ? (double)sum / (double)count : NAN;
}

static void tell_count(const char *name, const char *interval_name, uint64_t hits,
                       uint64_t trials) {
    tk_interval interval = tk_rate_interval(hits, trials);
    tk_print(" %7" PRIu64 " (%5.1f-%5.1f%%)", hits, 100 * interval.low, 100 * interval.high);
    tk_json_count(name, hits);
    tk_json_open(interval_name, '[');
    tk_json_number(NULL, interval.low);
    tk_json_number(NULL, interval.high);
    tk_json_close(']');
}

static void tell_row(const tk_options *options, const tk_attack *attack, const tk_totals *totals) {
    double strength = options->strength >= 0 ? options->strength : attack->strength;
    double uncertainty = mean(totals->uncertainty, totals->measured);
    tk_print("%-15s%c%7" PRIu64, attack->name, attack->outside_model ? '*' : ' ', totals->agreed);
    tk_json_text("attack", attack->name);
    tk_json_bool("outside_model", attack->outside_model);
    tk_json_number("strength", strength >= 0 ? strength : NAN);
    tk_json_count("pairings", totals->pairings);
    tk_json_count("agreed", totals->agreed);
    tell_count("aborted", "aborted_interval", totals->aborted, totals->pairings);
    tell_count("broken", "broken_interval", totals->broken, totals->pairings);
    for (unsigned i = 0; i < TK_BREAKS; i++)
        tk_json_count(tk_break_names[i], totals->breaks[i]);
    tk_json_number("mean_uncertainty", uncertainty);
    tk_json_number("least_uncertainty",
                   totals->measured > 0 ? (double)totals->least_uncertainty : NAN);
    if (totals->measured > 0)
        tk_print(" %6.0f %6" PRIu64, uncertainty, totals->least_uncertainty);
    if (totals->secret_bits > 0)
        tk_print(" %6.0f", mean(totals->secret_bits, totals->measured));
    tk_print("\n");
}

static void tell_details(const lab *l, const tk_totals *totals) {
    tk_print("\nmean        ");
    l->tell_costs(l, totals);
    tk_print(" and %.2f tries a pairing\n", mean(totals->tries, totals->pairings));
    tk_json_number("mean_tries", mean(totals->tries, totals->pairings));
    tk_json_open("abort_reasons", '[');
    for (unsigned status = TK_OK + 1; status < TK_STATUSES; status++) {
        if (totals->statuses[status] == 0)
            continue;
        const char *reason = tk_status_text((tk_status)status);
        tk_print("aborted     %" PRIu64 ": %s\n", totals->statuses[status], reason);
        tk_json_open(NULL, '{');
        tk_json_text("reason", reason);
        tk_json_count("count", totals->statuses[status]);
        tk_json_close('}');
    }
    tk_json_close(']');
}

/* Returns the most chips of a trace that one attack took. */
static uint64_t run_attacks(const lab *l) {
    const tk_options *options = l->options;
    bool all = options->attack == NULL, bound = l->simulation != NULL, outside_model = false;
    /* Progress would break into the line of JSON on a shared terminal. */
    bool watched = isatty(STDERR_FILENO) && !(options->json && isatty(STDOUT_FILENO));
    uint64_t trace_chips = 0;
    tk_json_count("seed", l->seed);
    tk_json_number("true_eve_noise", options->true_eve_noise);
    tk_print("lab         %u pairings an attack, seed %" PRIu64 "\n\n", options->pairings, l->seed);
    tk_print("%90s\n%-16s%7s %7s %22s %21s %6s%s\n", "Eve's uncertainty", "attack", "agreed",
             "aborted", "broken", "mean", "least", bound ? "  bound" : "");
    if (all)
        tk_json_open("attacks", '[');
    tk_attack a;
    for (unsigned i = 0; (a = attack_at(options, i)).name != NULL; i++) {
        if (!is_chosen(options, &a))
            continue;
        tk_totals totals = l->run(l, i, watched ? show_progress : NULL);
        if (all)
            tk_json_open(NULL, '{');
        tell_row(options, &a, &totals);
        if (options->json || !all)
            tell_details(l, &totals);
        if (all)
            tk_json_close('}');
        fflush(stdout);
        outside_model |= a.outside_model;
        trace_chips = totals.trace_chips > trace_chips ? totals.trace_chips : trace_chips;
    }
    if (all)
        tk_json_close(']');
    tk_print("\nIn brackets: 95%% confidence intervals. Eve's uncertainty is measured, in bits, "
             "where a\n"
             "key was accepted%s.\n",
             bound ? "; 'bound' is the reader's mean lower bound on it" : "");
    if (outside_model)
        tk_print("* Outside the threat model: Eve is expected to win.\n");
    return trace_chips;
}

/* ---- The slot forms ---- */

tk_attack tk_slot_attack_at(unsigned index) {
    return index < tk_attack_count ? tk_attacks[index] : (tk_attack){0};
}

static tk_experiment experiment_on(const tk_simulation *simulation, unsigned attack) {
    return (tk_experiment){&simulation->plan, &tk_attacks[attack], simulation->channel,
                           simulation->options->strength, simulation->seed};
}

static tk_totals run_slots(const lab *l, unsigned attack, tk_progress *progress) {
    tk_experiment experiment = experiment_on(l->simulation, attack);
    return tk_lab_run(&experiment, l->options->pairings, l->options->threads, progress);
}

static void slot_costs(const lab *l, const tk_totals *totals) {
    const tk_plan2 *plan = &l->simulation->plan;
    uint64_t all = totals->pairings;
    tk_json_number("mean_secret_bits", mean(totals->secret_bits, totals->measured));
    tk_json_number("mean_slots", mean(totals->slots, all));
    tk_json_number("mean_chips", tk_known_chips(plan, mean(totals->chips, all)));
    tk_json_number("mean_round_trips", mean(totals->round_trips, all));
    tk_json_number("mean_tag_clocks", mean(totals->tag_clocks, all));
    tk_print_time(plan, mean(totals->slots, all), mean(totals->chips, all));
    tk_print(", %.1f round trips", mean(totals->round_trips, all));
}

static int slot_lab(tk_simulation *simulation) {
    const tk_options *options = simulation->options;
    const tk_plan2 *plan = &simulation->plan;
    if (options->record != NULL) {
        tk_experiment experiment = experiment_on(simulation, first_attack(options));
        (void)tk_lab_run(&experiment, 1, 1, NULL);
    }
    if (!tk_simulation_save(simulation))
        return TK_EXIT_FAILED;
    bool forgeable = !isinf(plan->forgery_log2);
    tk_tell_config(&plan->config);
    tk_tell_channel(simulation);
    tk_print("bound       %.2g on %s\n", exp2(forgeable ? plan->forgery_log2 : plan->mismatch_log2),
             forgeable ? "forgery" : "mismatch");
    tk_json_text("true_eve", tk_listener_names[options->true_listener]);
    tk_json_bounds(plan);
    lab l = {options, simulation->seed, run_slots, slot_costs, .simulation = simulation};
    tk_tell_trace_use(simulation, run_attacks(&l));
    return TK_EXIT_OK;
}

int tk_lab_command(const tk_options *options) {
    return any_attack(options) ? tk_simulate(options, slot_lab) : TK_EXIT_USAGE;
}

/* ---- The NFC tag ---- */

tk_attack tk_nfc_attack_at(unsigned index) {
    if (index >= tk_nfc_attack_count)
        return (tk_attack){0};
    const tk_nfc_attack *a = &tk_nfc_attacks[index];
    return (tk_attack){a->name, a->summary, a->strength, TK_FOR_NFC,
                       .outside_model = a->outside_model};
}

static tk_verdict nfc_trial(const void *experiment, uint64_t index, void **room) {
    (void)room;
    return tk_nfc_trial(experiment, index);
}

static tk_verdict card_trial(const void *experiment, uint64_t index, void **room) {
    (void)room;
    return tk_card_trial(experiment, index);
}

static tk_totals run_nfc(const lab *l, unsigned attack, tk_progress *progress) {
    const tk_options *options = l->options;
    tk_nfc_experiment experiment =
        tk_nfc_experiment_for(l->config, options->card ? NULL : &tk_nfc_attacks[attack], l->seed);
    experiment.field = tk_nfc_true_field(options, l->seed);
    experiment.whispered = options->whisper;
    experiment.eve_noise = options->true_eve_noise;
    experiment.strength = options->strength;
    const tk_card_experiment on_card = {experiment, .attack = attack};
    const char *name = attack_at(options, attack).name;
    tk_trials trials = options->card ? (tk_trials){name, &on_card, card_trial}
                                     : (tk_trials){name, &experiment, nfc_trial};
    return tk_lab_spread(trials, options->pairings, options->threads, progress);
}

static void nfc_costs(const lab *l, const tk_totals *totals) {
    double draws = mean(totals->raw_bits, totals->pairings) / TK_NFC_DRAW_BITS;
    double seconds = mean(totals->air_us, totals->pairings) / 1e6;
    tk_json_number("mean_air_seconds", seconds);
    tk_print("%.1f ms on the air", 1e3 * seconds);
    if (l->options->card)
        return; /* its calls do not report their draws */
    tk_json_number("mean_draws", draws);
    tk_print(", %.1f draws", draws);
}

int tk_nfc_lab_command(const tk_options *options) {
    if (!any_attack(options))
        return TK_EXIT_USAGE;
    tk_nfc_pairing planned;
    lab l = {options, 0, run_nfc, nfc_costs, .config = &planned.config};
    if (!tk_nfc_plan_or_advise(&planned, options) || !tk_choose_seed(options, &l.seed))
        return TK_EXIT_FAILED;
    tk_nfc_tell_plan(&planned);
    tk_nfc_json_field(options);
    if (options->true_eve_noise != options->config.eve_noise)
        tk_print("in truth    Eve's error rate is %g\n", options->true_eve_noise);
    if (options->true_whisper && !options->whisper)
        tk_print("in truth    the tag whispers, and the reader has not been told\n");
    tk_json_bool("true_whisper", options->whisper || options->true_whisper);
    run_attacks(&l);
    return TK_EXIT_OK;
}

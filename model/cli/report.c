#include "cli/report.h"

#include "lib/bits.h"
#include "lib/config.h"
#include "lib/monitor.h"
#include "lib/repetition.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

tk_status tk_judge(tk_status status, const uint8_t *key, const uint8_t *tag_key, unsigned bits) {
    bool same = tag_key != NULL && memcmp(key, tag_key, bits / 8) == 0;
    return status == TK_OK && !same ? TK_BROKEN : status;
}

const char *tk_reason_text(tk_status status) {
    return status == TK_BROKEN
               ? "the reader accepted a key that the tag does not hold: the checks missed an error"
               : tk_status_text(status);
}

void tk_tell_outcome(tk_status status) {
    const char *outcome = status == TK_OK ? "agreed" : status == TK_BROKEN ? "broken" : "aborted";
    const char *reason = tk_reason_text(status);
    tk_json_text("outcome", outcome);
    tk_json_text("reason", status == TK_OK ? NULL : reason);
    tk_print("%-11s %s", outcome, status == TK_OK ? "in " : reason);
}

void tk_tell_tries(unsigned tries, const tk_advice *advice) {
    bool advised = advice->text[0] != '\0';
    tk_json_count("tries", tries);
    tk_json_text("advice", advised ? advice->text : NULL);
    tk_print(" and %u %s\n", tries, tries == 1 ? "try" : "tries");
    if (advised)
        tk_print("advice      What would help: %s\n", advice->text);
}

void tk_print_key(const char *label, const uint8_t *key, unsigned bits) {
    char name[16];
    snprintf(name, sizeof name, "%.*s_key", (int)strcspn(label, " "), label);
    tk_json_text(name, key != NULL ? tk_to_hex(key, bits).digits : NULL);
    tk_print("%-11s %s\n", label, key != NULL ? tk_to_hex(key, bits).digits : "none");
}

/* ---- The slot forms: settings and bounds ---- */

static double failure_log2(const tk_plan2 *plan) {
    return fmin(
        0, log2(exp2(plan->forgery_log2) + exp2(plan->mismatch_log2) + exp2(plan->clean_log2)));
}

static const char *plural(unsigned count) {
    return count == 1 ? "" : "s";
}

double tk_known_chips(const tk_plan2 *plan, double chips) {
    return plan->down_repetition > 0 && plan->up_repetition > 0 ? chips : NAN;
}

void tk_print_time(const tk_plan2 *plan, double slots, double chips) {
    if (isnan(tk_known_chips(plan, chips)))
        tk_print("%.0f slots (too many chips to count)", slots);
    else
        tk_print("%.0f slots (%.0f chips)", slots, chips);
}

void tk_tell_config(const tk_config2 *config) {
    static const char *const listeners[] = {
        "a hard listener, who gets one bit of each raw slot,",
        "a soft listener, who keeps analogue values in Gaussian noise,",
        "any listener, whatever her receiver,"};
    const tk_form_row *form = tk_slot_form(config->form);
    char description[TK_DESCRIPTION];
    form->describe(description, config);
    tk_print("form        %s: %s\n", form->name, description);
    if (form->uplink)
        tk_print("channel     reader noise %g, Eve's %g; the key's secrecy does not rest on the "
                 "reader's\n",
                 config->noise, config->eve_noise);
    else
        tk_print("channel     tag noise %g, skew %g, Eve's %g; %s\n", config->noise, config->skew,
                 config->eve_noise,
                 config->passive ? "PASSIVE: safe only if Eve injects no energy"
                                 : "the key is charged for unseen injection");
    tk_print("safe from   %s at an error rate of %g or more\n", listeners[config->listener],
             config->eve_noise);

    /* The released fields spell the uplink as a kind of stream. */
    tk_json_text("tag", form->uplink ? "stream" : form->name);
    tk_json_bool("uplink", form->uplink);
    tk_json_number("noise", config->noise);
    tk_json_number("down_noise", tk_clean_noise(config, config->down_noise));
    tk_json_number("up_noise", tk_clean_noise(config, config->up_noise));
    tk_json_text("eve", tk_listener_names[config->listener]);
    tk_json_number("eve_noise", config->eve_noise);
    tk_json_count("key_bits", config->key_bits);
    if (form->windowed) {
        tk_json_count("confirm_bits", config->confirm_bits);
    } else {
        tk_json_count("memory_bits", config->memory_bits);
        tk_json_count("hash_bits", config->hash_bits);
    }
    if (form->bit & TK_FOR_STREAM) {
        tk_json_count("group", config->group);
        tk_json_bool("few_round_trips", config->few_round_trips);
    }
    if (form->uplink) {
        tk_json_number("bias", config->bias);
    } else {
        tk_json_number("skew", config->skew);
        tk_json_bool("passive", config->passive);
    }
}

/* Rounds the way that keeps "at most" true. */
static void print_bound(const char *what, double bound_log2, const char *otherwise) {
    if (isinf(bound_log2))
        tk_print("%s none\n", what);
    else if (bound_log2 < 0)
        tk_print("%s at most 2^%g\n", what, ceil(bound_log2 * 10) / 10);
    else
        tk_print("%s NO BOUND%s\n", what, otherwise);
}

static void print_repetition(const char *whose, unsigned repetition, double noise) {
    if (repetition == 0)
        tk_print("%s clean slots need over a million chips each, at noise %g\n", whose, noise);
    else
        tk_print("%s clean slots take %u chip%s each, at noise %g: wrong with chance %.2g\n", whose,
                 repetition, plural(repetition), noise, tk_repetition_error(noise, repetition));
}

static void print_bounds(const tk_plan2 *plan) {
    const tk_config2 *config = &plan->config;
    char narrow[48];
    snprintf(narrow, sizeof narrow, ", the %s is too narrow", tk_slot_form(config->form)->check);
    print_repetition("repetition  the reader's", plan->down_repetition, config->down_noise);
    print_repetition("            the tag's", plan->up_repetition, config->up_noise);
    print_bound("clean       chance that noise turns a clean slot:", plan->clean_log2,
                ", they are too noisy");
    if (!isinf(plan->forgery_log2))
        print_bound("forgery     chance that a side accepts an altered discussion:",
                    plan->forgery_log2, narrow);
    print_bound("mismatch    chance that an unaltered discussion ends in different keys:",
                plan->mismatch_log2, narrow);
    print_bound("failure     those together:", failure_log2(plan), "");
    print_bound("secrecy     but for those, distance from a uniform key:", TK_DISTANCE_LOG2, "");
}

void tk_json_bounds(const tk_plan2 *plan) {
    unsigned down = plan->down_repetition, up = plan->up_repetition;
    tk_json_number("down_repetition", down > 0 ? down : (double)NAN);
    tk_json_number("up_repetition", up > 0 ? up : (double)NAN);
    tk_json_number("clean_log2", plan->clean_log2);
    tk_json_number("forgery_log2", plan->forgery_log2);
    tk_json_number("mismatch_log2", plan->mismatch_log2);
    tk_json_number("failure_log2", failure_log2(plan));
}

/* ---- Their plan ---- */

bool tk_plan_or_advise(tk_plan2 *plan, const tk_options *options) {
    const tk_config2 *config = &options->config;
    tk_status status = tk_make_plan2(plan, sizeof *plan, config);
    if (status == TK_OK)
        return true;

    char description[TK_DESCRIPTION], skew[32] = "";
    options->form->describe(description, config);
    if (config->skew > 0)
        snprintf(skew, sizeof skew, " and skew %g", config->skew);
    tk_complain("no secure %u-bit key fits %s (%s) at noise %g%s, with Eve's at %g (%s listener).",
                config->key_bits, options->form->title, description, config->noise, skew,
                config->eve_noise, tk_listener_names[config->listener]);
    tk_advice advice = tk_advise(options, plan, status, &(tk_report2){0});
    fprintf(stderr, "What would help: %s\n", advice.text);
    if (options->json) {
        tk_json_bool("fits", false);
        tk_tell_config(config);
        tk_tell_pairing(&(tk_plan2){.config = *config}, status, &(tk_report2){0}, &advice);
        if (options->form->bit & TK_FOR_STREAM)
            tk_json_number("best_group", plan->best_group ? plan->best_group : (double)NAN);
        tk_print_key("tag key", NULL, 0);
        tk_print_key("reader key", NULL, 0);
    }
    return false;
}

int tk_plan_command(const tk_options *options) {
    tk_plan2 plan;
    if (!tk_plan_or_advise(&plan, options))
        return TK_EXIT_FAILED;
    unsigned rate = options->bit_rate, best = plan.best_group > 0 ? plan.best_group : plan.group;
    double slots = plan.expected_slots, chips = tk_known_chips(&plan, plan.expected_chips);
    tk_json_bool("fits", true);
    tk_tell_config(&plan.config);
    if (options->form->bit & TK_FOR_STREAM) {
        tk_print("group       the tag has %u; the reader would like %u\n", plan.group, best);
        tk_json_count("best_group", best);
    }
    if (options->form->windowed) {
        tk_print("tries       at most %u, of about %.0f bits each\n"
                 "memory      the tag needs none; the reader needs %zu bytes\n",
                 plan.most_tries, plan.expected_bits, plan.workspace_bytes);
    } else {
        tk_print("rounds      %u, for about %.0f distilled bits\n"
                 "memory      the tag needs %u bits and has %u; the reader needs %zu bytes\n",
                 tk_log2(plan.group), plan.expected_bits, plan.memory_needed,
                 plan.config.memory_bits, plan.workspace_bytes);
        tk_json_count("rounds", tk_log2(plan.group));
        tk_json_count("memory_needed", plan.memory_needed);
    }
    tk_print("slots       about %.0f, of which %.0f raw: %.2f s at %u slots a second\n", slots,
             plan.expected_raw_slots, slots / rate, rate);
    if (!isnan(chips))
        tk_print("chips       about %.0f: %.2f s at %u chips a second\n", chips, chips / rate,
                 rate);
    if (plan.config.skew > 0)
        tk_print(
            "            that is with no true skew; at either end of the declared one it can take\n"
            "            five times as long, and one pairing in seven can abort\n");
    print_bounds(&plan);

    tk_json_count("most_tries", plan.most_tries);
    tk_json_count("workspace_bytes", plan.workspace_bytes);
    tk_json_number("distilled_bits", round(plan.expected_bits));
    tk_json_number("raw_bits", round(plan.expected_raw_slots));
    tk_json_number("slots", round(slots));
    tk_json_number("chips", round(chips));
    tk_json_number("repetition",
                   isnan(chips) ? NAN : fmax(plan.down_repetition, plan.up_repetition));
    tk_json_count("bit_rate", rate);
    tk_json_number("seconds", slots / rate);
    tk_json_number("chip_seconds", chips / rate);
    tk_json_number("distance_log2", TK_DISTANCE_LOG2);
    tk_json_bounds(&plan);
    return TK_EXIT_OK;
}

/* ---- Their pairing ---- */

/* With no drops to count it comes from parities, nearly half of which are wrong at such a noise. */
static void print_noise(const tk_plan2 *plan, const tk_report *report) {
    const double most_told = 0.04;
    if (plan->group == 1 && report->measured_noise > most_told)
        tk_print("measured noise %g or more", most_told);
    else
        tk_print("measured noise %.*f", tk_slot_form(plan->config.form)->uplink ? 4 : 3,
                 report->measured_noise);
}

static void print_gathering(const tk_plan2 *plan, const tk_report2 *whole) {
    const tk_report *report = &whole->common;
    if (tk_slot_form(plan->config.form)->uplink)
        tk_print("gather      %" PRIu32 " raw bits from the tag, %.1f%% of them ones, ",
                 report->raw_bits, 100 * whole->ones_rate);
    else
        tk_print("distil      %" PRIu32 " raw bits in groups of %u: %" PRIu32 " bits kept, ",
                 report->raw_bits, plan->group, report->distilled_bits);
    print_noise(plan, report);
    tk_print("\n");
}

static void print_measured(const tk_plan2 *plan, const tk_report *report) {
    tk_print("\n            ");
    print_noise(plan, report);
    tk_print(", declared %g", plan->config.noise);
    if (plan->group > 1)
        tk_print("; dropped %.1f%% of zeros, %.1f%% of ones", 100 * report->drop_rate[0],
                 100 * report->drop_rate[1]);
}

void tk_tell_pairing(const tk_plan2 *plan, tk_status status, const tk_report2 *report,
                     const tk_advice *advice) {
    const tk_form_row *form = tk_slot_form(plan->config.form);
    const tk_report *last = &report->common;
    tk_plan2 revised = *plan;
    bool noisier = tk_revise_plan(&revised, report), measured = tk_has_measured(plan, last);
    if (measured)
        print_gathering(plan, report);
    if (last->leaked_bits > 0 && (form->windowed || last->phase >= TK_QUERY))
        tk_print("reconcile   %" PRIu32 " error%s fixed, %" PRIu32 " bits disclosed\n",
                 last->corrected_bits, plural(last->corrected_bits), last->leaked_bits);
    if (status == TK_OK) {
        tk_print("amplify     %.0f secret bits, by this pairing's margin, make a %u-bit key\n",
                 floor(last->secret_bits), plan->config.key_bits);
        if (noisier)
            tk_print(
                "warning     the reader measured more noise than was declared, so the bounds are "
                "for that: declare it with --noise\n");
        print_bounds(&revised);
    }
    tk_tell_outcome(status);
    if (status != TK_OK && measured)
        print_measured(plan, last);
    if (status != TK_OK)
        tk_print("\n            after ");
    tk_print_time(plan, last->slots, (double)report->chips);
    tk_print(", %" PRIu32 " round trips", last->round_trips);
    tk_tell_tries(report->tries, advice);

    if (!form->windowed)
        tk_json_count("rounds", last->rounds);
    tk_json_count("raw_bits", last->raw_bits);
    tk_json_count("distilled_bits", last->distilled_bits);
    tk_json_count("corrected_bits", last->corrected_bits);
    tk_json_count("leaked_bits", last->leaked_bits);
    tk_json_count("slots", last->slots);
    tk_json_number("chips", tk_known_chips(plan, (double)report->chips));
    tk_json_count("round_trips", last->round_trips);
    tk_json_number("measured_noise", measured ? last->measured_noise : NAN);
    if (form->uplink) {
        tk_json_number("ones_rate", measured ? report->ones_rate : NAN);
    } else {
        tk_json_number("drop_rate_zeros", measured ? last->drop_rate[0] : NAN);
        tk_json_number("drop_rate_ones", measured ? last->drop_rate[1] : NAN);
    }
    tk_json_number("distance_log2", last->distance_log2);
    tk_json_number("secret_bits", last->secret_bits);
    tk_json_bounds(&revised);
}

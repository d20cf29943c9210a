#include "cli/report.h"

#include "lib/repetition.h"

#include <inttypes.h>
#include <math.h>

tk_hex tk_to_hex(const uint8_t *bytes, unsigned bits) {
    tk_hex hex = {{0}};
    for (size_t i = 0; i < bits / 8 && i < TK_MAX_KEY_BYTES; i++)
        snprintf(hex.digits + 2 * i, 3, "%02x", bytes[i]);
    return hex;
}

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

/* ---- Text ---- */

void tk_print_time(const tk_plan2 *plan, double slots, double chips) {
    if (isnan(tk_known_chips(plan, chips)))
        printf("%.0f slots (too many chips to count)", slots);
    else
        printf("%.0f slots (%.0f chips)", slots, chips);
}

void tk_print_config(const tk_config2 *config) {
    static const char *const listeners[] = {
        "a hard listener, who gets one bit of each raw slot,",
        "a soft listener, who keeps analogue values in Gaussian noise,",
        "any listener, whatever her receiver,"};
    if (config->form == TK_BUFFERED)
        printf("form        buffered: %u bits of memory, %u-bit hash\n", config->memory_bits,
               config->hash_bits);
    else if (config->form == TK_STREAM)
        printf("form        stream: groups of %u\n", config->group);
    else
        printf("form        uplink: the tag sends the raw bits, with a bias of at most %g\n",
               config->bias);
    if (config->form == TK_UPLINK)
        printf("channel     reader noise %g, Eve's %g; the key's secrecy does not rest on the "
               "reader's\n",
               config->noise, config->eve_noise);
    else
        printf("channel     tag noise %g, skew %g, Eve's %g; %s\n", config->noise, config->skew,
               config->eve_noise,
               config->passive ? "PASSIVE: safe only if Eve injects no energy"
                               : "the key is charged for unseen injection");
    printf("safe from   %s at an error rate of %g or more\n", listeners[config->listener],
           config->eve_noise);
}

/* Rounds the way that keeps "at most" true. */
static void print_bound(const char *what, double bound_log2, const char *otherwise) {
    if (isinf(bound_log2))
        printf("%s none\n", what);
    else if (bound_log2 < 0)
        printf("%s at most 2^%g\n", what, ceil(bound_log2 * 10) / 10);
    else
        printf("%s NO BOUND%s\n", what, otherwise);
}

static void print_repetition(const char *whose, unsigned repetition, double noise) {
    if (repetition == 0)
        printf("%s clean slots need over a million chips each, at noise %g\n", whose, noise);
    else
        printf("%s clean slots take %u chip%s each, at noise %g: wrong with chance %.2g\n", whose,
               repetition, plural(repetition), noise, tk_repetition_error(noise, repetition));
}

void tk_print_bounds(const tk_plan2 *plan) {
    const tk_config2 *config = &plan->config;
    bool buffered = config->form == TK_BUFFERED;
    const char *narrow = buffered ? ", the hash is too narrow" : ", the confirmation is too narrow";
    print_repetition("repetition  the reader's", plan->down_repetition, config->down_noise);
    print_repetition("            the tag's", plan->up_repetition, config->up_noise);
    print_bound("clean       chance that noise turns a clean slot:", plan->clean_log2,
                ", they are too noisy");
    if (buffered)
        print_bound("forgery     chance that a side accepts an altered discussion:",
                    plan->forgery_log2, narrow);
    print_bound("mismatch    chance that an unaltered discussion ends in different keys:",
                plan->mismatch_log2, narrow);
    print_bound("failure     those together:", failure_log2(plan), "");
    print_bound("secrecy     but for those, distance from a uniform key:", TK_DISTANCE_LOG2, "");
}

/* With no drops to count it comes from parities, nearly half of which are wrong at such a noise. */
static void print_noise(const tk_plan2 *plan, const tk_report *report) {
    const double most_told = 0.04;
    if (plan->group == 1 && report->measured_noise > most_told)
        printf("measured noise %g or more", most_told);
    else
        printf("measured noise %.*f", plan->config.form == TK_UPLINK ? 4 : 3,
               report->measured_noise);
}

static void print_gathering(const tk_plan2 *plan, const tk_report2 *whole) {
    const tk_report *report = &whole->common;
    if (plan->config.form == TK_UPLINK)
        printf("gather      %" PRIu32 " raw bits from the tag, %.1f%% of them ones, ",
               report->raw_bits, 100 * whole->ones_rate);
    else
        printf("distil      %" PRIu32 " raw bits in groups of %u: %" PRIu32 " bits kept, ",
               report->raw_bits, plan->group, report->distilled_bits);
    print_noise(plan, report);
    putchar('\n');
}

static void print_abort(const tk_plan2 *plan, tk_status status, const tk_report *report) {
    printf("aborted     %s\n", tk_status_text(status));
    if (!tk_has_measured(plan, report))
        return;
    fputs("            ", stdout);
    print_noise(plan, report);
    printf(", declared %g", plan->config.noise);
    if (plan->group > 1)
        printf("; dropped %.1f%% of zeros, %.1f%% of ones", 100 * report->drop_rate[0],
               100 * report->drop_rate[1]);
    putchar('\n');
}

void tk_print_pairing(const tk_plan2 *plan, tk_status status, const tk_report2 *report,
                      const tk_advice *advice) {
    const tk_report *last = &report->common;
    if (tk_has_measured(plan, last))
        print_gathering(plan, report);
    if (last->leaked_bits > 0 && (plan->config.form != TK_BUFFERED || last->phase >= TK_QUERY))
        printf("reconcile   %" PRIu32 " error%s fixed, %" PRIu32 " bits disclosed\n",
               last->corrected_bits, plural(last->corrected_bits), last->leaked_bits);
    if (status == TK_OK) {
        printf("amplify     %.0f secret bits, by this pairing's margin, make a %u-bit key\n",
               floor(last->secret_bits), plan->config.key_bits);
        tk_print_bounds(plan);
    } else {
        print_abort(plan, status, last);
    }
    fputs(status == TK_OK ? "agreed      in " : "            after ", stdout);
    tk_print_time(plan, last->slots, (double)report->chips);
    printf(", %" PRIu32 " round trips and %" PRIu32 " %s\n", last->round_trips, report->tries,
           report->tries == 1 ? "try" : "tries");
    if (advice->text[0] != '\0')
        printf("advice      What would help: %s\n", advice->text);
}

void tk_print_key(const char *label, const uint8_t *key, unsigned bits) {
    printf("%-11s %s\n", label, key != NULL ? tk_to_hex(key, bits).digits : "none");
}

/* ---- JSON ---- */

void tk_json_config(tk_json *json, const tk_config2 *config) {
    tk_json_text(json, "tag", tk_form_names[config->form == TK_BUFFERED ? TK_BUFFERED : TK_STREAM]);
    tk_json_bool(json, "uplink", config->form == TK_UPLINK);
    tk_json_number(json, "noise", config->noise);
    tk_json_number(json, "down_noise", config->down_noise < 0 ? config->noise : config->down_noise);
    tk_json_number(json, "up_noise", config->up_noise < 0 ? config->noise : config->up_noise);
    tk_json_text(json, "eve", tk_listener_names[config->listener]);
    tk_json_number(json, "eve_noise", config->eve_noise);
    tk_json_count(json, "key_bits", config->key_bits);
    if (config->form == TK_BUFFERED) {
        tk_json_count(json, "memory_bits", config->memory_bits);
        tk_json_count(json, "hash_bits", config->hash_bits);
    } else {
        tk_json_count(json, "confirm_bits", config->confirm_bits);
    }
    if (config->form == TK_STREAM) {
        tk_json_count(json, "group", config->group);
        tk_json_bool(json, "few_round_trips", config->few_round_trips);
    }
    if (config->form == TK_UPLINK) {
        tk_json_number(json, "bias", config->bias);
    } else {
        tk_json_number(json, "skew", config->skew);
        tk_json_bool(json, "passive", config->passive);
    }
}

void tk_json_bounds(tk_json *json, const tk_plan2 *plan) {
    unsigned down = plan->down_repetition, up = plan->up_repetition;
    tk_json_number(json, "down_repetition", down > 0 ? down : (double)NAN);
    tk_json_number(json, "up_repetition", up > 0 ? up : (double)NAN);
    tk_json_number(json, "clean_log2", plan->clean_log2);
    tk_json_number(json, "forgery_log2", plan->forgery_log2);
    tk_json_number(json, "mismatch_log2", plan->mismatch_log2);
    tk_json_number(json, "failure_log2", failure_log2(plan));
}

void tk_json_pairing(tk_json *json, const tk_plan2 *plan, tk_status status,
                     const tk_report2 *report, const tk_advice *advice) {
    const tk_report *last = &report->common;
    bool measured = tk_has_measured(plan, last);
    tk_json_text(json, "outcome", status == TK_OK ? "agreed" : "aborted");
    tk_json_text(json, "reason", status == TK_OK ? NULL : tk_status_text(status));
    tk_json_text(json, "advice", advice->text[0] != '\0' ? advice->text : NULL);
    tk_json_config(json, &plan->config);
    if (plan->config.form == TK_BUFFERED)
        tk_json_count(json, "rounds", last->rounds);
    tk_json_count(json, "raw_bits", last->raw_bits);
    tk_json_count(json, "distilled_bits", last->distilled_bits);
    tk_json_count(json, "corrected_bits", last->corrected_bits);
    tk_json_count(json, "leaked_bits", last->leaked_bits);
    tk_json_count(json, "tries", report->tries);
    tk_json_count(json, "slots", last->slots);
    tk_json_number(json, "chips", tk_known_chips(plan, (double)report->chips));
    tk_json_count(json, "round_trips", last->round_trips);
    tk_json_number(json, "measured_noise", measured ? last->measured_noise : NAN);
    if (plan->config.form == TK_UPLINK) {
        tk_json_number(json, "ones_rate", measured ? report->ones_rate : NAN);
    } else {
        tk_json_number(json, "drop_rate_zeros", measured ? last->drop_rate[0] : NAN);
        tk_json_number(json, "drop_rate_ones", measured ? last->drop_rate[1] : NAN);
    }
    tk_json_number(json, "distance_log2", last->distance_log2);
    tk_json_number(json, "secret_bits", last->secret_bits);
    tk_json_bounds(json, plan);
}

void tk_json_key(tk_json *json, const char *name, const uint8_t *key, unsigned bits) {
    tk_json_text(json, name, key != NULL ? tk_to_hex(key, bits).digits : NULL);
}

/* ---- Where no key fits ---- */

bool tk_plan_or_advise(tk_plan2 *plan, const tk_options *options) {
    const tk_config2 *config = &options->config;
    tk_status status = tk_make_plan2(plan, sizeof *plan, config);
    if (status == TK_OK)
        return true;

    char tag[32] = "the uplink";
    if (config->form == TK_BUFFERED)
        snprintf(tag, sizeof tag, "%u bits of memory", config->memory_bits);
    else if (config->form == TK_STREAM)
        snprintf(tag, sizeof tag, "groups of %u", config->group);
    char uneven[32] = "";
    if (config->skew > 0)
        snprintf(uneven, sizeof uneven, " and skew %g", config->skew);
    else if (config->bias > 0)
        snprintf(uneven, sizeof uneven, " and bias %g", config->bias);
    tk_complain("no secure %u-bit key fits %s at noise %g%s, with Eve's at %g (%s listener).",
                config->key_bits, tag, config->noise, uneven, config->eve_noise,
                tk_listener_names[config->listener]);
    tk_advice advice = tk_advise(options, plan, status, &(tk_report2){0});
    fprintf(stderr, "What would help: %s\n", advice.text);
    if (options->json) {
        tk_json json = {0};
        tk_json_open(&json, NULL, '{');
        tk_json_bool(&json, "fits", false);
        tk_json_pairing(&json, &(tk_plan2){.config = *config}, status, &(tk_report2){0}, &advice);
        if (config->form == TK_STREAM)
            tk_json_number(&json, "best_group", plan->best_group ? plan->best_group : (double)NAN);
        tk_json_key(&json, "tag_key", NULL, 0);
        tk_json_key(&json, "reader_key", NULL, 0);
        tk_json_close(&json, '}');
    }
    return false;
}

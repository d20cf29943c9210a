#include "cli/report.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

tk_hex tk_to_hex(const uint8_t *bytes, unsigned bits) {
    tk_hex hex = {{0}};
    for (size_t i = 0; i < bits / 8 && i < TK_MAX_KEY_BYTES; i++)
        snprintf(hex.digits + 2 * i, 3, "%02x", bytes[i]);
    return hex;
}

void tk_print_config(const tk_config *config) {
    printf("channel     tag noise %g, Eve's %g; %s\n", config->noise, config->eve_noise,
           config->passive ? "PASSIVE: safe only if Eve injects no energy"
                           : "the key is charged for unseen injection");
}

/* Rounds the way that keeps "at most" true. */
void tk_print_bound(const char *what, double bound_log2) {
    if (bound_log2 < 0)
        printf("%s at most 2^%g\n", what, ceil(bound_log2 * 10) / 10);
    else
        printf("%s NO BOUND, the hash is too narrow\n", what);
}

static void print_outcome(const tk_config *config, tk_status status, const tk_report *report) {
    if (status == TK_OK) {
        printf("agreed      in %" PRIu32 " slots and %" PRIu32 " round trips\n", report->slots,
               report->round_trips);
        return;
    }
    printf("aborted     %s\n", tk_status_text(status));
    if (status == TK_WRONG_NOISE || status == TK_INJECTION)
        printf("            measured noise %.3f, declared %g; dropped %.1f%% of zeros, %.1f%% of "
               "ones\n",
               report->measured_noise, config->noise, 100 * report->drop_rate[0],
               100 * report->drop_rate[1]);
}

void tk_print_pairing(const tk_config *config, tk_status status, const tk_report *report) {
    if (report->raw_bits > 0)
        printf("distil      %" PRIu32 " raw bits, %u round%s: %" PRIu32
               " bits kept, measured noise %.3f\n",
               report->raw_bits, report->rounds, report->rounds == 1 ? "" : "s",
               report->distilled_bits, report->measured_noise);
    if (report->phase >= TK_QUERY)
        printf("reconcile   %" PRIu32 " errors fixed, %" PRIu32 " bits disclosed\n",
               report->corrected_bits, report->leaked_bits);
    if (status == TK_OK) {
        tk_print_bound("verify      the digests match; chance of a forgery:", report->forgery_log2);
        printf("amplify     %u of %.0f secret bits make the key, within 2^%d of uniform unless "
               "forged\n",
               config->key_bits, floor(report->secret_bits), TK_DISTANCE_LOG2);
    }
    print_outcome(config, status, report);
}

void tk_print_key(const char *label, const uint8_t *key, unsigned bits) {
    printf("%-11s %s\n", label, key != NULL ? tk_to_hex(key, bits).digits : "none");
}

void tk_json_config(tk_json *json, const tk_config *config) {
    tk_json_number(json, "noise", config->noise);
    tk_json_number(json, "eve_noise", config->eve_noise);
    tk_json_count(json, "key_bits", config->key_bits);
    tk_json_count(json, "memory_bits", config->memory_bits);
    tk_json_count(json, "hash_bits", config->hash_bits);
    tk_json_bool(json, "passive", config->passive);
}

void tk_json_pairing(tk_json *json, const tk_config *config, tk_status status,
                     const tk_report *report) {
    bool measured = report->raw_bits > 0;
    tk_json_text(json, "outcome", status == TK_OK ? "agreed" : "aborted");
    tk_json_text(json, "reason", status == TK_OK ? NULL : tk_status_text(status));
    tk_json_config(json, config);
    tk_json_count(json, "rounds", report->rounds);
    tk_json_count(json, "raw_bits", report->raw_bits);
    tk_json_count(json, "distilled_bits", report->distilled_bits);
    tk_json_count(json, "corrected_bits", report->corrected_bits);
    tk_json_count(json, "leaked_bits", report->leaked_bits);
    tk_json_count(json, "slots", report->slots);
    tk_json_count(json, "round_trips", report->round_trips);
    tk_json_number(json, "measured_noise", measured ? report->measured_noise : NAN);
    tk_json_number(json, "drop_rate_zeros", measured ? report->drop_rate[0] : NAN);
    tk_json_number(json, "drop_rate_ones", measured ? report->drop_rate[1] : NAN);
    tk_json_number(json, "distance_log2", report->distance_log2);
    tk_json_number(json, "forgery_log2", report->forgery_log2);
    tk_json_number(json, "secret_bits", report->secret_bits);
}

void tk_json_key(tk_json *json, const char *name, const uint8_t *key, unsigned bits) {
    tk_json_text(json, name, key != NULL ? tk_to_hex(key, bits).digits : NULL);
}

/* tagkey plan: what a pairing would cost and what it would guarantee. */
#include "board/modem.h"
#include "cli/advice.h"
#include "cli/commands.h"
#include "cli/report.h"

#include <math.h>

static void print_json(const tk_plan *plan, unsigned bit_rate) {
    tk_json json = {0};
    tk_json_open(&json, NULL, '{');
    tk_json_bool(&json, "fits", true);
    tk_json_config(&json, &plan->config);
    tk_json_count(&json, "rounds", plan->rounds);
    tk_json_count(&json, "memory_needed", plan->memory_needed);
    tk_json_count(&json, "workspace_bytes", plan->workspace_bytes);
    tk_json_number(&json, "distilled_bits", round(plan->expected_bits));
    tk_json_number(&json, "raw_bits", round(plan->expected_raw_slots));
    tk_json_number(&json, "slots", round(plan->expected_slots));
    unsigned repetition = tk_modem_repetition(plan, plan->config.noise);
    tk_json_number(&json, "repetition", repetition > 0 ? repetition : (double)NAN);
    tk_json_count(&json, "bit_rate", bit_rate);
    tk_json_number(&json, "seconds", plan->expected_slots / bit_rate);
    tk_json_number(&json, "distance_log2", TK_DISTANCE_LOG2);
    tk_json_number(&json, "forgery_log2", plan->forgery_log2);
    tk_json_number(&json, "mismatch_log2", plan->mismatch_log2);
    tk_json_close(&json, '}');
}

static void print_repetition(const tk_plan *plan, unsigned bit_rate) {
    unsigned repetition = tk_modem_repetition(plan, plan->config.noise);
    if (repetition == 0) {
        puts("repetition  over a million chips for a clean slot");
        return;
    }
    double raw = plan->expected_raw_slots, chips = raw + (plan->expected_slots - raw) * repetition;
    printf("repetition  %u chips make a clean slot, wrong with chance %.1e\n", repetition,
           tk_modem_error(plan->config.noise, repetition));
    printf("            %.0f chips in all: %.2f s at %u chips a second\n", chips, chips / bit_rate,
           bit_rate);
}

static void print_text(const tk_plan *plan, unsigned bit_rate) {
    tk_print_config(&plan->config);
    printf("rounds      %u, for about %.0f distilled bits\n", plan->rounds, plan->expected_bits);
    printf("memory      the tag needs %u bits and has %u; the reader needs %zu bytes\n",
           plan->memory_needed, plan->config.memory_bits, plan->workspace_bytes);
    printf("slots       about %.0f, of which %.0f raw\n", plan->expected_slots,
           plan->expected_raw_slots);
    printf("time        %.2f s at %u slots a second\n", plan->expected_slots / bit_rate, bit_rate);
    print_repetition(plan, bit_rate);
    tk_print_bound("forgery     chance that a side accepts an altered discussion:",
                   plan->forgery_log2);
    tk_print_bound("mismatch    chance that an unaltered one ends in different keys:",
                   plan->mismatch_log2);
    tk_print_bound("secrecy     but for those, distance from a uniform key:", TK_DISTANCE_LOG2);
}

int tk_plan_command(const tk_options *options) {
    tk_plan plan;
    if (!tk_plan_or_advise(&plan, options, TK_PLAN))
        return TK_EXIT_FAILED;
    (options->json ? print_json : print_text)(&plan, options->bit_rate);
    return TK_EXIT_OK;
}

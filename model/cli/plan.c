/* tagkey plan: what a pairing would cost and what it would guarantee. */
#include "cli/commands.h"
#include "cli/report.h"
#include "lib/bits.h"

#include <math.h>

static void print_json(const tk_plan2 *plan, unsigned bit_rate) {
    double chips = tk_known_chips(plan, plan->expected_chips);
    tk_json json = {0};
    tk_json_open(&json, NULL, '{');
    tk_json_bool(&json, "fits", true);
    tk_json_config(&json, &plan->config);
    if (plan->config.form == TK_BUFFERED) {
        tk_json_count(&json, "rounds", tk_log2(plan->group));
        tk_json_count(&json, "memory_needed", plan->memory_needed);
    } else if (plan->config.form == TK_STREAM) {
        tk_json_count(&json, "best_group", plan->best_group ? plan->best_group : plan->group);
    }
    tk_json_count(&json, "most_tries", plan->most_tries);
    tk_json_count(&json, "workspace_bytes", plan->workspace_bytes);
    tk_json_number(&json, "distilled_bits", round(plan->expected_bits));
    tk_json_number(&json, "raw_bits", round(plan->expected_raw_slots));
    tk_json_number(&json, "slots", round(plan->expected_slots));
    tk_json_number(&json, "chips", round(chips));
    tk_json_number(&json, "repetition",
                   isnan(chips) ? NAN : fmax(plan->down_repetition, plan->up_repetition));
    tk_json_count(&json, "bit_rate", bit_rate);
    tk_json_number(&json, "seconds", plan->expected_slots / bit_rate);
    tk_json_number(&json, "chip_seconds", chips / bit_rate);
    tk_json_number(&json, "distance_log2", TK_DISTANCE_LOG2);
    tk_json_bounds(&json, plan);
    tk_json_close(&json, '}');
}

static void print_text(const tk_plan2 *plan, unsigned bit_rate) {
    const tk_config2 *config = &plan->config;
    tk_print_config(config);
    if (config->form == TK_BUFFERED) {
        printf("rounds      %u, for about %.0f distilled bits\n", tk_log2(plan->group),
               plan->expected_bits);
        printf("memory      the tag needs %u bits and has %u; the reader needs %zu bytes\n",
               plan->memory_needed, config->memory_bits, plan->workspace_bytes);
    } else {
        if (config->form == TK_STREAM)
            printf("group       the tag has %u; the reader would like %u\n", plan->group,
                   plan->best_group ? plan->best_group : plan->group);
        printf("tries       at most %u, of about %.0f bits each\n", plan->most_tries,
               plan->expected_bits);
        printf("memory      the tag needs none; the reader needs %zu bytes\n",
               plan->workspace_bytes);
    }
    printf("slots       about %.0f, of which %.0f raw: %.2f s at %u slots a second\n",
           plan->expected_slots, plan->expected_raw_slots, plan->expected_slots / bit_rate,
           bit_rate);
    if (!isnan(tk_known_chips(plan, plan->expected_chips)))
        printf("chips       about %.0f: %.2f s at %u chips a second\n", plan->expected_chips,
               plan->expected_chips / bit_rate, bit_rate);
    if (config->skew > 0)
        puts("            that is with no true skew; one that favours ones takes far longer");
    tk_print_bounds(plan);
}

int tk_plan_command(const tk_options *options) {
    tk_plan2 plan;
    if (!tk_plan_or_advise(&plan, options))
        return TK_EXIT_FAILED;
    (options->json ? print_json : print_text)(&plan, options->bit_rate);
    return TK_EXIT_OK;
}

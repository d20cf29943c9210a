/* Tells how a pairing of any form went, as text or as JSON fields. */
#ifndef TK_CLI_REPORT_H
#define TK_CLI_REPORT_H

#include "cli/advice.h"
#include "cli/json.h"

/* `chips`, or NaN if the plan has no repetition for one direction. */
double tk_known_chips(const tk_plan2 *plan, double chips);

/* Part of a line: both measures of a time. */
void tk_print_time(const tk_plan2 *plan, double slots, double chips);
/* Lines for the tag, the channel, and the Eve that the key is safe from. */
void tk_print_config(const tk_config2 *config);
/* Lines for the clean slots' repetitions and for the chances of failure. */
void tk_print_bounds(const tk_plan2 *plan);
/* A line for each phase that was reached, then the outcome. `advice` is tk_advise's. */
void tk_print_pairing(const tk_plan2 *plan, tk_status status, const tk_report2 *report,
                      const tk_advice *advice);
/* `key` is NULL where a side has none. */
void tk_print_key(const char *label, const uint8_t *key, unsigned bits);

void tk_json_config(tk_json *json, const tk_config2 *config);
/* The repetition of each direction, and the chances of failure. */
void tk_json_bounds(tk_json *json, const tk_plan2 *plan);
/* Those two, the outcome and the report; all but the keys. Where no plan was made, pass one that is
 * zero but for its config. */
void tk_json_pairing(tk_json *json, const tk_plan2 *plan, tk_status status,
                     const tk_report2 *report, const tk_advice *advice);
void tk_json_key(tk_json *json, const char *name, const uint8_t *key, unsigned bits);

/* Makes the plan for a command. If no key fits, it says why and what would help: on standard error
 * and, with --json, in an object on standard output. */
bool tk_plan_or_advise(tk_plan2 *plan, const tk_options *options);

typedef struct {
    char digits[2 * TK_MAX_KEY_BYTES + 1];
} tk_hex;

tk_hex tk_to_hex(const uint8_t *bytes, unsigned bits);

#endif

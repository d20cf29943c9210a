/* Plans a pairing, and tells how it went. A tk_tell_ function gives both text and JSON fields. */
#ifndef TK_CLI_REPORT_H
#define TK_CLI_REPORT_H

#include "cli/commands.h"
#include "twin/nfc_field.h"

/* What only a simulation can tell: the reader has a key, and the tag has none or another. */
#define TK_BROKEN ((tk_status)63)
/* `status`, or TK_BROKEN. `tag_key` is NULL where the tag has none. */
tk_status tk_judge(tk_status status, const uint8_t *key, const uint8_t *tag_key, unsigned bits);

/* As tk_status_text, and for TK_BROKEN too. */
const char *tk_reason_text(tk_status status);

/* Alternatives are joined by "; or ". Empty where no setting is to blame. */
typedef struct {
    char text[400];
} tk_advice;

/* The start and the end of the outcome's lines. Its costs go between. */
void tk_tell_outcome(tk_status status);
void tk_tell_tries(unsigned tries, const tk_advice *advice);
/* A line, or a field. `label` is "reader key" or "tag key", and `key` NULL if there is none. */
void tk_print_key(const char *label, const uint8_t *key, unsigned bits);

/* ---- The slot forms ---- */

/* `status` is that of the planning or, with its report, of the pairing. */
tk_advice tk_advise(const tk_options *options, const tk_plan2 *plan, tk_status status,
                    const tk_report2 *report);

/* Whether the report's rates mean anything. */
static inline bool tk_has_measured(const tk_plan2 *plan, const tk_report *report) {
    return (tk_slot_form(plan->config.form)->windowed ? report->distilled_bits : report->raw_bits) >
           0;
}

/* `chips`, or NaN if the plan has no repetition for one direction. */
double tk_known_chips(const tk_plan2 *plan, double chips);

/* Part of a line: both measures of a time. */
void tk_print_time(const tk_plan2 *plan, double slots, double chips);
/* The tag, the channel, and the Eve that the key is safe from. */
void tk_tell_config(const tk_config2 *config);
/* The repetition of each direction, and the chances of failure. */
void tk_json_bounds(const tk_plan2 *plan);
/* Each phase that was reached, the bounds and the outcome; not the keys. Where no plan was made,
 * pass one that is zero but for its config. */
void tk_tell_pairing(const tk_plan2 *plan, tk_status status, const tk_report2 *report,
                     const tk_advice *advice);

/* Makes the plan for a command. If no key fits, it says why and what would help: on standard error
 * and, with --json, in an object on standard output. */
bool tk_plan_or_advise(tk_plan2 *plan, const tk_options *options);

/* ---- The NFC tag ---- */

typedef struct {
    const tk_options *options;
    tk_nfc_config config;
    tk_nfc_plan plan;
    tk_status status;
    tk_nfc_report report;
    uint8_t key[TK_MAX_KEY_BYTES]; /* the reader's */
    tk_advice advice;
} tk_nfc_pairing;

/* What the options declare, each rounded in Eve's favour. */
tk_nfc_config tk_nfc_declared(const tk_options *options);

/* Begins `pairing` with its plan. If no key fits, it says so as tk_plan_or_advise does. */
bool tk_nfc_plan_or_advise(tk_nfc_pairing *pairing, const tk_options *options);

/* The settings and the bounds. */
void tk_nfc_tell_plan(const tk_nfc_pairing *pairing);
/* Those, the steps, the outcome and the reader's key. */
void tk_nfc_tell_pairing(const tk_nfc_pairing *pairing);

/* The simulated field that the options describe, and its settings. */
tk_nfc_field tk_nfc_true_field(const tk_options *options, uint64_t seed);
void tk_nfc_json_field(const tk_options *options);

#endif

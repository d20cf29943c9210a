/* Tells how a pairing went, as text or as JSON fields. */
#ifndef TK_CLI_REPORT_H
#define TK_CLI_REPORT_H

#include "cli/json.h"
#include "tagkey.h"

/* A line for the noises and for the kind of Eve that the key is safe against. */
void tk_print_config(const tk_config *config);
/* A line that ends in a bound on a chance. */
void tk_print_bound(const char *what, double bound_log2);
/* A line for each phase that was reached, then the outcome. */
void tk_print_pairing(const tk_config *config, tk_status status, const tk_report *report);
/* `key` is NULL where a side has none. */
void tk_print_key(const char *label, const uint8_t *key, unsigned bits);

void tk_json_config(tk_json *json, const tk_config *config);
/* The outcome, the report and the configuration; all but the keys. */
void tk_json_pairing(tk_json *json, const tk_config *config, tk_status status,
                     const tk_report *report);
void tk_json_key(tk_json *json, const char *name, const uint8_t *key, unsigned bits);

typedef struct {
    char digits[2 * TK_MAX_KEY_BYTES + 1];
} tk_hex;

tk_hex tk_to_hex(const uint8_t *bytes, unsigned bits);

#endif

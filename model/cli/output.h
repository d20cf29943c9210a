/* What a command tells. It gives both its text and its JSON fields, and one of the two is written.
 */
#ifndef TK_CLI_OUTPUT_H
#define TK_CLI_OUTPUT_H

#include "tagkey.h"

typedef enum {
    TK_AS_TEXT,
    TK_AS_ASIDE, /* text, on standard error */
    TK_AS_JSON   /* one object, or nothing if no field is given */
} tk_output;

void tk_output_begin(tk_output kind);
void tk_output_end(void);

void tk_print(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Prints "tagkey: ..." as a line on standard error, whatever the kind of output. */
void tk_complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* `name` is NULL inside an array. `bracket` is '{' or '[' to open, '}' or ']' to close. */
void tk_json_open(const char *name, char bracket);
void tk_json_close(char bracket);
/* NULL becomes null, and a byte that is not UTF-8 becomes U+FFFD. */
void tk_json_text(const char *name, const char *text);
/* NaN and the infinities become null. */
void tk_json_number(const char *name, double number);
void tk_json_count(const char *name, uint64_t count);
void tk_json_bool(const char *name, bool value);

typedef struct {
    char digits[2 * TK_MAX_KEY_BYTES + 1];
} tk_hex;

tk_hex tk_to_hex(const uint8_t *bytes, unsigned bits);
/* Takes exactly `count` bytes' digits, in either case. */
bool tk_from_hex(const char *digits, uint8_t *bytes, size_t count);

#endif

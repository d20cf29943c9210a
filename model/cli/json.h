/* Writes JSON to standard output. `name` is NULL for the outermost value and inside an array. */
#ifndef TK_CLI_JSON_H
#define TK_CLI_JSON_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    unsigned depth;
    bool follows; /* the next value needs a comma */
} tk_json;

/* `bracket` is '{' or '[' to open, '}' or ']' to close. */
void tk_json_open(tk_json *json, const char *name, char bracket);
void tk_json_close(tk_json *json, char bracket);

/* NULL becomes null, and a byte that is not UTF-8 becomes U+FFFD. */
void tk_json_text(tk_json *json, const char *name, const char *text);
/* NaN and the infinities become null. */
void tk_json_number(tk_json *json, const char *name, double number);
void tk_json_count(tk_json *json, const char *name, uint64_t count);
void tk_json_bool(tk_json *json, const char *name, bool value);

#endif

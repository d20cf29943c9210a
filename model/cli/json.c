#include "cli/json.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static void start_value(tk_json *json, const char *name) {
    if (json->follows)
        fputs(", ", stdout);
    if (name != NULL)
        printf("\"%s\": ", name);
    json->follows = true;
}

void tk_json_open(tk_json *json, const char *name, char bracket) {
    start_value(json, name);
    putchar(bracket);
    json->depth++;
    json->follows = false;
}

void tk_json_close(tk_json *json, char bracket) {
    putchar(bracket);
    json->follows = --json->depth > 0;
    if (json->depth == 0)
        putchar('\n');
}

/* The length of the UTF-8 character at `text`, or 0 if there is none. */
static unsigned utf8_length(const unsigned char *text) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (*text < 0xc0 || *text >= 0xf8)
        return *text < 0x80;
    unsigned length = *text >= 0xf0 ? 4 : *text >= 0xe0 ? 3 : 2;
    uint32_t code = *text & 0x7fU >> length;
    for (unsigned i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3fU);
    }
    return code >= least[length] && code <= 0x10ffff && code >> 11 != 0x1b ? length : 0;
}

void tk_json_text(tk_json *json, const char *name, const char *text) {
    start_value(json, name);
    if (text == NULL) {
        fputs("null", stdout);
        return;
    }
    putchar('"');
    for (const unsigned char *at = (const unsigned char *)text; *at != 0;) {
        unsigned length = utf8_length(at);
        if (length == 0)
            fputs("\\ufffd", stdout);
        else if (*at < ' ' || *at == '"' || *at == '\\')
            printf("\\u%04x", *at);
        else
            fwrite(at, 1, length, stdout);
        at += length ? length : 1;
    }
    putchar('"');
}

void tk_json_number(tk_json *json, const char *name, double number) {
    start_value(json, name);
    if (fabs(number) < 0x1p53 && number == round(number))
        printf("%.0f", number);
    else if (isfinite(number))
        printf("%.8g", number);
    else
        fputs("null", stdout);
}

void tk_json_count(tk_json *json, const char *name, uint64_t count) {
    start_value(json, name);
    printf("%" PRIu64, count);
}

void tk_json_bool(tk_json *json, const char *name, bool value) {
    start_value(json, name);
    fputs(value ? "true" : "false", stdout);
}

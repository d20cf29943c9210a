#include "cli/output.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static tk_output output;
static bool begun;   /* the object is open */
static bool follows; /* the next value needs a comma */

void tk_output_begin(tk_output kind) {
    output = kind;
}

void tk_output_end(void) {
    if (begun)
        puts("}");
}

void tk_print(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (output != TK_AS_JSON)
        vfprintf(output == TK_AS_TEXT ? stdout : stderr, format, arguments);
    va_end(arguments);
}

void tk_complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("tagkey: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

tk_hex tk_to_hex(const uint8_t *bytes, unsigned bits) {
    tk_hex hex = {{0}};
    for (size_t i = 0; i < bits / 8 && i < TK_MAX_KEY_BYTES; i++)
        snprintf(hex.digits + 2 * i, 3, "%02x", bytes[i]);
    return hex;
}

bool tk_from_hex(const char *digits, uint8_t *bytes, size_t count) {
    if (strlen(digits) != 2 * count || strspn(digits, "0123456789abcdefABCDEF") != 2 * count)
        return false;
    for (size_t i = 0; i < count; i++) {
        const char pair[] = {digits[2 * i], digits[2 * i + 1], '\0'};
        bytes[i] = (uint8_t)strtoul(pair, NULL, 16);
    }
    return true;
}

/* ---- JSON ---- */

static bool start_value(const char *name) {
    if (output != TK_AS_JSON)
        return false;
    fputs(!begun ? "{" : follows ? ", " : "", stdout);
    if (name != NULL)
        printf("\"%s\": ", name);
    return begun = follows = true;
}

void tk_json_open(const char *name, char bracket) {
    if (start_value(name))
        putchar(bracket);
    follows = false;
}

void tk_json_close(char bracket) {
    if (output == TK_AS_JSON)
        putchar(bracket);
    follows = true;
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

void tk_json_text(const char *name, const char *text) {
    if (text == NULL)
        tk_json_number(name, NAN);
    if (text == NULL || !start_value(name))
        return;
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

void tk_json_number(const char *name, double number) {
    if (!start_value(name))
        return;
    if (fabs(number) < 0x1p53 && number == round(number))
        printf("%.0f", number);
    else if (isfinite(number))
        printf("%.8g", number);
    else
        fputs("null", stdout);
}

void tk_json_count(const char *name, uint64_t count) {
    if (start_value(name))
        printf("%" PRIu64, count);
}

void tk_json_bool(const char *name, bool value) {
    if (start_value(name))
        fputs(value ? "true" : "false", stdout);
}

/* Five values are needed, and the program must build with the C library alone. So this follows
 * JSON's strings and brackets (RFC 8259), and looks at no other value. */
#include "twin/capture_sigmf.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define SPACE " \t\r\n"

enum {
    /* An escape has 16 bits. A character beyond them is two escapes, with 10 of its bits each. */
    HIGH_SURROGATE = 0xd800,
    LOW_SURROGATE = 0xdc00,
    SURROGATE_BITS = 10,
    FIRST_PAIRED = 0x10000,
    MOST_UTF8_BYTES = 4,
    /* The brackets around a key, in {"global": {KEY}, "captures": [{KEY}]}. */
    SECTION_DEPTH = 1,
    GLOBAL_DEPTH = 2,
    CAPTURE_DEPTH = 3
};

/* ---- Values ---- */

/* Takes a \uXXXX. Returns 0, which no name may hold, if there is none. */
static uint32_t take_unit(const char **at) {
    char digits[5] = "";
    if (strncmp(*at, "\\u", 2) != 0 || strspn(*at + 2, "0123456789abcdefABCDEF") < 4)
        return 0;
    memcpy(digits, *at + 2, 4);
    *at += 6;
    return (uint32_t)strtoul(digits, NULL, 16);
}

static bool is_surrogate(uint32_t unit, uint32_t kind) {
    return unit >> SURROGATE_BITS == kind >> SURROGATE_BITS;
}

/* Returns the character, or 0 if the escape stands for none. */
static uint32_t take_escape(const char **at) {
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    const char *letter = memchr(letters, (*at)[1], sizeof letters - 1);
    if (letter != NULL) {
        *at += 2;
        return (uint32_t)meanings[letter - letters];
    }
    uint32_t unit = take_unit(at);
    if (!is_surrogate(unit, HIGH_SURROGATE))
        return is_surrogate(unit, LOW_SURROGATE) ? 0 : unit;
    uint32_t low = take_unit(at);
    if (!is_surrogate(low, LOW_SURROGATE))
        return 0;
    return FIRST_PAIRED + ((unit - HIGH_SURROGATE) << SURROGATE_BITS) + (low - LOW_SURROGATE);
}

/* A first byte that tells the length, and then 6 bits a byte (RFC 3629). Returns the end. */
static char *put_utf8(char *out, uint32_t character) {
    static const uint8_t first[MOST_UTF8_BYTES] = {0, 0xc0, 0xe0, 0xf0};
    int more = (character >= 0x80) + (character >= 0x800) + (character >= FIRST_PAIRED);
    *out++ = (char)(first[more] | character >> 6 * more);
    while (more-- > 0)
        *out++ = (char)(0x80 | (character >> 6 * more & 0x3f));
    return out;
}

/* A null is taken for an empty string. */
static bool read_text(const char *at, char text[PATH_MAX]) {
    char *out = text;
    *out = '\0';
    if (*at != '"')
        return strncmp(at, "null", 4) == 0;
    for (at++; *at != '"'; *out = '\0') {
        if (*at == '\0' || out + MOST_UTF8_BYTES >= text + PATH_MAX)
            return false;
        if (*at != '\\') {
            *out++ = *at++;
            continue;
        }
        uint32_t character = take_escape(&at);
        if (character == 0)
            return false;
        out = put_utf8(out, character);
    }
    return true;
}

/* JSON has one kind of number, so 400.0 and 4e2 are 400. So is "400", and a null is 0. */
static bool read_count(const char *at, uint64_t *count) {
    char *end = NULL;
    bool quoted = *at == '"';
    double number = strtod(at + quoted, &end);
    *count = 0;
    if (end == at + quoted)
        return strncmp(at, "null", 4) == 0;
    if (!(number >= 0 && number < 0x1p63) || number != floor(number))
        return false;
    *count = (uint64_t)number;
    if (quoted)
        return *end == '"';
    /* What follows must be the next key or the object's end: "1,024" is not 1. */
    end += strspn(end, SPACE);
    end += *end == ',' ? 1 + strspn(end + 1, SPACE) : 0;
    return *end == '"' || *end == '}' || *end == '\0';
}

/* ---- Keys. Each function returns NULL, or what is wrong ---- */

typedef struct {
    tk_sigmf *meta;
    long depth;
    bool in_captures;
    size_t captures; /* that have begun */
} walk;

static const char *take_global(tk_sigmf *meta, const char *key, const char *value) {
    uint64_t channels = 0;
    if (strcmp(key, "core:datatype") == 0 && !read_text(value, meta->datatype))
        return "its core:datatype is not a valid string";
    if (strcmp(key, "core:dataset") == 0 && !read_text(value, meta->dataset))
        return "its core:dataset is no file name: it is not a string, is too long, or has a bad "
               "\\ escape";
    if (strcmp(key, "core:trailing_bytes") == 0 && !read_count(value, &meta->trailing_bytes))
        return "its core:trailing_bytes is not a whole number";
    if (strcmp(key, "core:num_channels") == 0 && !read_count(value, &channels))
        return "its core:num_channels is not a whole number";
    return channels > 1 ? "it has several channels" : NULL;
}

static const char *take_member(walk *w, const char *quoted_key, const char *value) {
    char key[PATH_MAX];
    if (!read_text(quoted_key, key))
        return NULL; /* none of ours */
    if (w->depth == SECTION_DEPTH)
        w->in_captures = strcmp(key, "captures") == 0;
    if (strcmp(key, "core:header_bytes") != 0)
        return w->depth <= GLOBAL_DEPTH ? take_global(w->meta, key, value) : NULL;
    uint64_t bytes = 0;
    if (!read_count(value, &bytes))
        return "its core:header_bytes is not a whole number";
    if (w->in_captures && w->captures > 1)
        return bytes != 0 ? "it has headers between its samples" : NULL;
    w->meta->header_bytes = bytes;
    return NULL;
}

/* From an opening quote to its closing one. NULL if there is none. */
static const char *end_of_string(const char *at) {
    for (at++; *at != '"'; at++) {
        at += *at == '\\';
        if (*at == '\0')
            return NULL;
    }
    return at;
}

const char *tk_sigmf_parse(tk_sigmf *meta, const char *json, size_t size) {
    static const char cut[] = "it is truncated, or not JSON: its quotes or brackets do not match";
    *meta = (tk_sigmf){0};
    if (strlen(json) != size)
        return "it is not UTF-8 text, as SigMF demands: if it is UTF-16, save it as UTF-8";
    walk w = {.meta = meta};
    const char *error = NULL;
    for (const char *at = json; (at = strpbrk(at, "\"{}[]")) != NULL; at++) {
        if (*at != '"') {
            w.depth += *at == '{' || *at == '[' ? 1 : -1;
            w.captures += w.in_captures && *at == '{' && w.depth == CAPTURE_DEPTH;
            continue;
        }
        const char *string = at;
        at = end_of_string(string);
        if (at == NULL)
            return cut;
        const char *next = at + 1 + strspn(at + 1, SPACE);
        if (*next == ':' && error == NULL)
            error = take_member(&w, string, next + 1 + strspn(next + 1, SPACE));
    }
    return w.depth != 0 ? cut : error;
}

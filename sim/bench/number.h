/* Seeds and counts on a bench's command line. */
#ifndef TK_BENCH_NUMBER_H
#define TK_BENCH_NUMBER_H

#include <errno.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>

/* Says why and returns false unless the text is a whole number that fits. */
static inline bool tk_parse_number(const char *text, uint64_t *value) {
    char *end;
    errno = 0;
    *value = strtoumax(text, &end, 10);
    if (*text >= '0' && *text <= '9' && *end == '\0' && errno == 0)
        return true;
    fprintf(stderr, "'%s' is not a whole number from 0 to 2^64 - 1\n", text);
    return false;
}

#endif

/* One test's line, for the C benches in this folder. */
#ifndef TK_BOARD_TAP_H
#define TK_BOARD_TAP_H

#include <stdbool.h>
#include <stdio.h>

static inline bool tk_tap(bool passed, const char *name, unsigned number) {
    printf("%sok - %s %u\n", passed ? "" : "not ", name, number);
    return passed;
}

#endif

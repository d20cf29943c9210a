/* Every option: who takes it, what it accepts and where its value goes. */
#ifndef TK_CLI_OPTION_TABLE_H
#define TK_CLI_OPTION_TABLE_H

#include "cli/options.h"

typedef enum {
    TK_FLAG,
    TK_TEXT,
    TK_CHOICE, /* one of the words in value_name; the field gets its place there */
    TK_BIG_NUMBER,
    TK_COUNT,
    TK_POWER_OF_TWO,
    TK_RATE,      /* up to and including `most` */
    TK_RATE_BELOW /* up to but not including it */
} tk_value_kind;

typedef struct {
    tk_value_kind kind;
    double least, most;
    const char *words; /* the same, for a message */
} tk_range;

typedef struct {
    const char *name, *value_name;
    unsigned commands, forms; /* a bit for each */
    size_t offset;            /* in tk_options */
    tk_range range;
    const char *help;
} tk_option;

/* Closed by a NULL name. */
extern const tk_option tk_option_table[];

#endif

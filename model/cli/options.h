/* The command line. */
#ifndef TK_CLI_OPTIONS_H
#define TK_CLI_OPTIONS_H

#include "tagkey.h"

#include <stdio.h>

enum {
    TK_EXIT_OK = 0,
    TK_EXIT_FAILED = 1,
    TK_EXIT_USAGE = 2
};

/* Bits, so that an option can name all the commands that take it. */
typedef enum {
    TK_RUN = 1,
    TK_PLAN = 2,
    TK_LAB = 4,
    TK_PAIR = 8,
    TK_TAG = 16
} tk_command;

typedef struct {
    tk_config config;
    double channel_noise; /* the true one; config.noise unless given */
    double strength;      /* negative unless given */
    uint64_t seed;
    bool seeded, json, force, help;
    unsigned pairings, threads, bit_rate, timeout;
    const char *record, *attack, *port, *key_file; /* NULL unless given */
} tk_options;

/* Parses the words after the command. On a bad one it says why and returns false. */
bool tk_options_parse(tk_options *options, tk_command command, int count, char **words);

void tk_options_help(FILE *out, tk_command command);

/* Prints "tagkey: ..." as a line on standard error. */
void tk_complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif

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

enum {
    TK_MAX_OPTIONS = 40
};

typedef struct {
    tk_command command;
    tk_config2 config; /* what is declared */
    /* What is true. The noises and the listener are the declared ones unless given. */
    double channel_noise, channel_skew, channel_bias, true_eve_noise;
    tk_listener true_listener;
    double strength; /* negative unless given */
    uint64_t seed;
    bool seeded, uplink, trace_clean, json, force, help;
    unsigned pairings, threads, bit_rate, timeout;
    const char *record, *trace, *attack, *port, *key_file; /* NULL unless given */
    const char *given[TK_MAX_OPTIONS];                     /* each option's value, as typed */
} tk_options;

/* Indexed by tk_form and by tk_listener. */
extern const char *const tk_form_names[], *const tk_form_titles[], *const tk_listener_names[];

/* Parses the words after the command. On a bad one it says why and returns false. */
bool tk_options_parse(tk_options *options, tk_command command, int count, char **words);

/* Gives the options that were left out the defaults of a form. If one that was given does not suit
 * it, says so and returns false. tk_options_parse has done this for all commands but `pair`, which
 * learns the form from the board. */
bool tk_options_settle(tk_options *options, tk_form form);

/* Whether the option of that name was on the command line. */
bool tk_options_given(const tk_options *options, const char *name);

/* For a line of help: names the forms, given as a bit for each, unless they are all. */
const char *tk_forms_label(unsigned forms);

void tk_options_help(FILE *out, tk_command command);

/* Prints "tagkey: ..." as a line on standard error. */
void tk_complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif

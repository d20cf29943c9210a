/* The command line: its options, the forms of tag that it knows, and their commands. */
#ifndef TK_CLI_COMMANDS_H
#define TK_CLI_COMMANDS_H

#include "cli/output.h"
#include "lab/eve.h"

#include <signal.h>
#include <stdio.h>

enum {
    TK_EXIT_OK = 0,
    TK_EXIT_FAILED = 1,
    TK_EXIT_USAGE = 2,
    TK_MAX_OPTIONS = 96,
    TK_DESCRIPTION = 80,
    TK_RESTART_SAMPLES = 1000 /* after each restart, in SP 800-90B's section 3.1.4 */
};

#define TK_MOST_SAMPLES 100000000 /* in a dump */
#define TK_FILL "fill"            /* the attack of a board with the NFC tag or the card */

typedef enum {
    TK_RUN,
    TK_PLAN,
    TK_LAB,
    TK_PAIR,
    TK_TAG,
    TK_DUMP,
    TK_SELFTEST,
    /* The card's. It is built on the NFC tag, so they count as that form's. */
    TK_ENROL_CARD,
    TK_VERIFY_CARD,
    TK_RELEASE_CARD,
    TK_LIST_KEYS,
    TK_COMMANDS
} tk_command;

static inline bool tk_is_card_command(tk_command command) {
    return command >= TK_ENROL_CARD;
}

typedef struct tk_form_row tk_form_row;

typedef struct {
    tk_command command;
    int count;
    char **words;
    const tk_form_row *form;
    tk_config2 config; /* what is declared */
    /* What is true. The noises and the listener are the declared ones unless given. */
    double channel_noise, channel_skew, channel_bias, true_eve_noise;
    tk_listener true_listener;
    double min_entropy;
    unsigned quiet; /* 0 unless given */
    unsigned gain;  /* likewise */
    unsigned latency_us, jitter_us;
    double strength; /* negative unless given */
    uint64_t seed;
    bool seeded, uplink, trace_clean, json, force, help, card, whisper, true_whisper;
    unsigned pairings, threads, bit_rate, timeout, wait, samples, restarts, seconds;
    tk_capture_part trace_part;
    /* NULL unless given. */
    const char *tag, *record, *wav, *trace, *attack, *port, *key_file, *reader, *output;
    const char *keys, *export, *revoke, *replace;
    bool given[TK_MAX_OPTIONS];
} tk_options;

typedef struct {
    const char *name, *value_name;
    unsigned commands; /* a bit for each that takes it, and TK_IDLE of each that it does not move */
    unsigned forms;    /* TK_FOR_... Two rows that never both apply may share a name */
    size_t offset;     /* in tk_options */
    struct {
        enum {
            TK_FLAG,
            TK_TEXT,
            TK_CHOICE, /* one of the words in value_name; the field gets its place there */
            TK_BIG_NUMBER,
            TK_COUNT,
            TK_POWER_OF_TWO,
            TK_GAIN,      /* in dB: one that a PN532 has */
            TK_RATE,      /* up to and including `most` */
            TK_RATE_BELOW /* up to but not including it */
        } kind;
        double least, most;
        const char *words; /* the same, for a message */
    } range;
    const char *help;
} tk_option;

#define TK_IDLE(commands) ((commands) << TK_COMMANDS)

/* Closed by a NULL name. */
extern const tk_option tk_option_table[];
extern const char *const tk_listener_names[];

/* Parses the words after the command. On a bad one it says why and returns false. */
bool tk_options_parse(tk_options *options, tk_command command, int count, char **words);

/* For `pair`, which learns the form from the board: parses the words again, with that form's
 * defaults. If one does not suit it, says so and returns false. */
bool tk_options_settle(tk_options *options, const tk_form_row *form);

/* Tells a person who has left --tag out, or spelt it the old way, which form is recommended. */
void tk_options_recommend(const tk_options *options);

/* Whether the option of that name was on the command line. */
bool tk_options_given(const tk_options *options, const char *name);

/* Lists a command's options for a form, the main ones first; with `all`, the others' too. */
void tk_options_help(FILE *out, tk_command command, const tk_form_row *form, bool all);

/* ---- Forms and commands ---- */

/* Returns the exit code. */
typedef int tk_action(const tk_options *options);

struct tk_form_row {
    const char *name, *title, *summary;
    unsigned bit;                     /* TK_FOR_... */
    const char *main_options;         /* those that help shows first, each with a blank after it */
    tk_action *commands[TK_COMMANDS]; /* NULL for one that it lacks */
    /* Goes through a table of attacks, not all of which need be its own, up to a NULL name. */
    tk_attack (*attack_at)(unsigned index);

    /* The rest is for the slot forms. */
    tk_form form;
    bool uplink;       /* the tag sends the raw bits */
    bool windowed;     /* the reader measures and repairs a window at a time */
    const char *check; /* what tells that the two strings differ */
    void (*describe)(char text[TK_DESCRIPTION], const tk_config2 *config);
};

/* The recommended form is the first, and a command's default the last that has it. Closed by a NULL
 * name. */
extern const tk_form_row tk_forms[];

/* Ends the program if there is no such row. */
const tk_form_row *tk_slot_form(tk_form form);

tk_action tk_run_command, tk_plan_command, tk_lab_command, tk_pair_command, tk_tag_command;
tk_action tk_nfc_run_command, tk_nfc_plan_command, tk_nfc_lab_command, tk_nfc_tag_command;
tk_action tk_nfc_pair_command, tk_dump_command, tk_selftest_command;
tk_action tk_enrol_command, tk_verify_command, tk_release_command, tk_keys_command;

/* Takes an option's value as a UID, or says why it is none. */
bool tk_parse_uid(const char *option, const char *text, uint8_t uid[TK_CARD_UID_BYTES]);

/* The code of a slot board's attack, or with NULL that of none. False if there is no such. */
bool tk_find_slot_attack(const char *name, unsigned *code);

tk_attack tk_slot_attack_at(unsigned index), tk_nfc_attack_at(unsigned index);
void tk_list_attacks(FILE *out, const tk_options *options);

/* ---- From the operating system ---- */

tk_random tk_os_random(void);

/* --seed if it was given, else a fresh one. Says why and returns false if there is none. */
bool tk_choose_seed(const tk_options *options, uint64_t *seed);

/* Dying at once would leave the field on and the tag waiting. After tk_catch_signals, a first
 * signal only sets this and interrupts a system call. A second ends the program, and removes its
 * drafts. */
extern volatile sig_atomic_t tk_interrupted;
void tk_catch_signals(void);

/* Sets tk_interrupted to SIGALRM after so long, which ends any wait for a reader or a board. */
void tk_interrupt_after(unsigned seconds);

#endif

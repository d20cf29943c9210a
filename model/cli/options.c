#include "cli/commands.h"
#include "cli/pn532.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *const tk_listener_names[] = {"hard", "soft", "any"};

/* ---- Who takes an option ---- */

static bool takes(const tk_option *o, tk_command command) {
    return o->commands & (1U << command | TK_IDLE(1U << command));
}

/* The option that `word` names, for one of `forms`. */
static const tk_option *find(tk_command command, unsigned forms, const char *word) {
    size_t length = strcspn(word, "=");
    for (const tk_option *o = tk_option_table; o->name != NULL; o++)
        if (takes(o, command) && o->forms & forms && strlen(o->name) == length &&
            strncmp(o->name, word, length) == 0)
            return o;
    return NULL;
}

bool tk_options_given(const tk_options *options, const char *name) {
    const tk_option *o = find(options->command, options->form->bit, name);
    return o != NULL && options->given[o - tk_option_table];
}

typedef struct {
    char text[64];
} form_list;

static form_list list_forms(unsigned forms, const char *joint) {
    form_list list = {""};
    for (const tk_form_row *form = tk_forms; form->name != NULL; form++) {
        size_t used = strlen(list.text);
        if (forms & form->bit)
            snprintf(list.text + used, sizeof list.text - used, "%s%s", used > 0 ? joint : "",
                     form->name);
    }
    return list;
}

/* ---- Help ---- */

enum {
    MAIN,
    FURTHER,
    IDLE,
    FOREIGN,
    UNLISTED
};

static unsigned section_of(const tk_option *o, tk_command command, const tk_form_row *form) {
    if (!takes(o, command))
        return UNLISTED;
    if (!(o->forms & form->bit))
        return find(command, form->bit, o->name) == NULL ? FOREIGN : UNLISTED;
    if (o->commands & TK_IDLE(1U << command))
        return IDLE;
    char word[32];
    snprintf(word, sizeof word, "%s ", o->name);
    return strstr("--tag --attack --key-file --reader --output --seed --json --keys --export "
                  "--revoke --port --restarts --whisper ",
                  word) != NULL ||
                   strstr(form->main_options, word) != NULL
               ? MAIN
               : FURTHER;
}

void tk_options_help(FILE *out, tk_command command, const tk_form_row *form, bool all) {
    static const char *const headings[] = {"Main options for", "More options for",
                                           "Taken, but with no effect here, for", "Not for"};
    for (unsigned section = MAIN; section < (all ? UNLISTED : IDLE); section++) {
        unsigned listed = 0;
        for (const tk_option *o = tk_option_table; o->name != NULL; o++) {
            if (section_of(o, command, form) != section)
                continue;
            if (listed++ == 0)
                fprintf(out, "\n%s %s:\n", headings[section],
                        tk_is_card_command(command) ? "the card"
                        : command == TK_SELFTEST    ? "a board or a reader"
                                                    : form->title);
            fprintf(out, "  %s %-*s ", o->name, 23 - (int)strlen(o->name), o->value_name);
            if (section == FOREIGN)
                fprintf(out, "--tag %s\n", list_forms(o->forms, " or ").text);
            else
                fprintf(out, "%s\n", o->help);
        }
    }
}

/* ---- Values ---- */

/* strtod and strtoull alone would also take blanks, signs, hex, "nan" and "inf". */
static bool parse_rate(const tk_option *o, const char *text, double *rate) {
    bool negative = o->range.least < 0 && *text == '-';
    text += negative || (o->range.least < 0 && *text == '+');
    char *end = NULL;
    double size = strtod(text, &end);
    if (strspn(text, "0123456789.") == 0 || end == text ||
        strspn(text, "0123456789.eE-") < (size_t)(end - text))
        return false;
    if (*end == '%') {
        size /= 100;
        end++;
    }
    *rate = negative ? 0 - size : size;
    return *end == '\0' &&
           (size < o->range.most || (size == o->range.most && o->range.kind == TK_RATE));
}

static bool parse_whole(const char *text, uint64_t *number) {
    errno = 0;
    *number = strtoull(text, NULL, 10);
    return errno == 0 && strspn(text, "0123456789") == strlen(text);
}

static bool parse_choice(const char *choices, const char *text, unsigned *place) {
    for (*place = 0; *choices != '\0'; ++*place) {
        size_t length = strcspn(choices, "|");
        if (strlen(text) == length && strncmp(choices, text, length) == 0)
            return true;
        choices += length + (choices[length] == '|');
    }
    return false;
}

static bool store(tk_options *options, const tk_option *o, const char *text) {
    void *field = (char *)options + o->offset;
    uint64_t number = 0;
    switch (o->range.kind) {
    case TK_FLAG:
        return *(bool *)field = true;
    case TK_TEXT:
        *(const char **)field = text;
        return true;
    case TK_CHOICE:
        return parse_choice(o->value_name, text, field);
    case TK_BIG_NUMBER:
        return parse_whole(text, field);
    case TK_COUNT:
    case TK_POWER_OF_TWO:
    case TK_GAIN:
        if (!parse_whole(text, &number) || (double)number < o->range.least ||
            (double)number > o->range.most)
            return false;
        *(unsigned *)field = (unsigned)number;
        if (o->range.kind == TK_GAIN)
            return tk_pn532_has_gain((unsigned)number);
        return o->range.kind == TK_COUNT || (number & (number - 1)) == 0;
    default:
        return parse_rate(o, text, field);
    }
}

static bool take(tk_options *options, const tk_option *o, const char *value) {
    bool flag = o->range.kind == TK_FLAG;
    options->given[o - tk_option_table] = true;
    if (flag && value != NULL)
        tk_complain("%s takes no value", o->name);
    else if (!flag && (value == NULL || *value == '\0'))
        tk_complain("%s needs %s", o->name, o->range.words);
    else if (!store(options, o, flag ? "" : value))
        tk_complain("%s needs %s, not '%s'", o->name, o->range.words, value);
    else
        return true;
    return false;
}

/* ---- The whole line ---- */

static void refuse(const tk_options *options, const char *word, bool from_board) {
    const tk_option *o = find(options->command, ~0U, word);
    if (o == NULL) {
        tk_complain("unknown option '%s'", word);
        tk_options_help(stderr, options->command, options->form, false);
    } else if (from_board) {
        tk_complain("%s does not apply to %s, which this board has", o->name, options->form->title);
    } else {
        tk_complain("%s does not apply to %s. It goes with --tag %s", o->name, options->form->title,
                    list_forms(o->forms, " or ").text);
    }
}

static void take_card_defaults(tk_options *options) {
    const tk_card_config defaults = TK_CARD_DEFAULTS;
    if (!tk_options_given(options, "--key-bits"))
        options->config.key_bits = defaults.pairing.key_bits;
    if (!tk_options_given(options, "--pairings"))
        options->pairings = 20; /* a card's frames are simulated clock by clock */
}

/* Stores the defaults of `form`, and over them the words, which must be options of `forms`. */
static bool read_words(tk_options *options, const tk_form_row *form, unsigned forms) {
    char **words = options->words;
    bool from_board = options->form != NULL;
    options->form = form;
    if (form->bit & TK_FOR_SLOTS)
        tk_default_config2(&options->config, sizeof options->config, form->form);
    for (int i = 0; i < options->count; i++) {
        const char *word = strcmp(words[i], "-h") == 0 ? "--help" : words[i];
        const tk_option *o = find(options->command, forms, word);
        if (o == NULL) {
            refuse(options, word, from_board);
            return false;
        }
        const char *value = strchr(word, '=');
        if (value != NULL)
            value++;
        else if (o->range.kind != TK_FLAG && i + 1 < options->count &&
                 strncmp(words[i + 1], "--", 2) != 0)
            value = words[++i];
        if (!take(options, o, value))
            return false;
    }
    if (options->card || options->command == TK_ENROL_CARD)
        take_card_defaults(options);
    options->seeded = tk_options_given(options, "--seed");
    if (!tk_options_given(options, "--channel-noise"))
        options->channel_noise = options->config.noise;
    if (!tk_options_given(options, "--true-eve"))
        options->true_listener = options->config.listener;
    if (!tk_options_given(options, "--true-eve-noise"))
        options->true_eve_noise = options->config.eve_noise;
    return true;
}

/* Each of these options belongs either to a reader or to a board. */
static bool names_one_device(const tk_options *options) {
    if (options->command == TK_LAB || options->form->bit != TK_FOR_NFC)
        return true;
    const char *attack = options->attack;
    const char *of_reader = options->reader != NULL ? "--reader"
                            : options->gain != 0    ? "--gain"
                                                    : NULL;
    const char *of_board = options->port != NULL ? "--port" : attack != NULL ? "--attack" : NULL;
    if (of_reader != NULL && of_board != NULL)
        tk_complain("%s is for a board, and %s for an NFC reader: leave one out", of_board,
                    of_reader);
    else if (attack != NULL && strcmp(attack, TK_FILL) != 0 && strcmp(attack, "none") != 0)
        tk_complain("--attack needs " TK_FILL
                    " or none for the NFC tag or the card on a board, not '%s'",
                    attack);
    else
        return true;
    return false;
}

static bool consistent(const tk_options *options) {
    for (const tk_option *o = tk_option_table; o->name != NULL; o++) {
        if (!options->given[o - tk_option_table])
            continue;
        if (o->commands & TK_IDLE(1U << options->command))
            tk_complain("note: %s %s", o->name,
                        options->command == TK_TAG
                            ? "is for the reader to declare, and has no effect on the tag"
                            : "is ignored: this command simulates nothing");
        if (options->trace == NULL && strstr(o->name, "--trace-") != NULL) {
            tk_complain("%s needs --trace", o->name);
            return false;
        }
    }
    if (options->card && options->config.key_bits != 8 * TK_CARD_KEY_BYTES)
        tk_complain("--card has a key of %d bits", 8 * TK_CARD_KEY_BYTES);
    else if ((options->whisper || options->true_whisper) && options->quiet != 0 &&
             options->quiet < TK_NFC_MIN_WHISPER_QUIET)
        tk_complain("a tag that whispers needs --quiet %d or more", TK_NFC_MIN_WHISPER_QUIET);
    else if (options->config.skew > options->config.noise)
        tk_complain("--skew can be at most the noise, %g", options->config.noise);
    else if (fabs(options->channel_skew) > options->channel_noise)
        tk_complain("--channel-skew can be at most the channel's noise, %g, either way",
                    options->channel_noise);
    else if (options->trace != NULL && tk_options_given(options, "--channel-skew"))
        tk_complain("--channel-skew does not apply with --trace, which has a skew of its own");
    else
        return names_one_device(options);
    return false;
}

static tk_options defaults_for(tk_command command, int count, char **words) {
    const tk_nfc_config nfc = TK_NFC_DEFAULTS; /* a slot form sets its own */
    return (tk_options){command,
                        count,
                        words,
                        .config = {.key_bits = nfc.key_bits, .eve_noise = nfc.eve_noise_ppm / 1e6},
                        .min_entropy = 1,
                        .strength = -1,
                        .pairings = command == TK_SELFTEST ? 5 : 200,
                        .bit_rate = 40000,
                        .timeout = 3,
                        .wait = 30,
                        .samples = 1000000,
                        .seconds = 55};
}

bool tk_options_settle(tk_options *options, const tk_form_row *form) {
    if (options->tag != NULL && form != options->form) {
        tk_complain("this board has %s, not --tag %s: leave --tag out", form->title, options->tag);
        return false;
    }
    *options = defaults_for(options->command, options->count, options->words);
    options->form = form;
    return read_words(options, form, form->bit) && consistent(options);
}

void tk_options_recommend(const tk_options *options) {
    /* Programs read both streams of `tag`, and may read both with --json. */
    bool for_people = options->command == TK_TAG ? isatty(STDERR_FILENO) : !options->json;
    if (options->form != tk_forms && (options->tag == NULL || options->uplink) && for_people)
        tk_complain("note: %sthe recommended form is --tag %s",
                    options->uplink ? "this is now spelt --tag uplink; " : "", tk_forms->name);
}

/* The option's last value, as `NAME VALUE` or `NAME=VALUE`: "" if it has none, and NULL if it is
 * not given. No value begins with "--", so an option can be found without reading the others. */
static const char *peek(int count, char **words, const char *name) {
    const size_t length = strlen(name);
    const char *value = NULL;
    for (int i = 0; i < count; i++) {
        if (strcmp(words[i], name) == 0)
            value = i + 1 < count ? words[i + 1] : "";
        else if (strncmp(words[i], name, length) == 0 && words[i][length] == '=')
            value = words[i] + length + 1;
    }
    return value;
}

static const tk_form_row *choose_form(tk_command command, int count, char **words) {
    const char *name = peek(count, words, "--tag");
    bool uplink = false;
    for (int i = 0; i < count; i++)
        uplink |= strcmp(words[i], "--uplink") == 0;
    if (uplink && name != NULL && strcmp(name, "stream") == 0)
        name = "uplink";
    if (name == NULL && command == TK_PAIR && peek(count, words, "--reader") != NULL)
        name = "nfc"; /* the only form that a reader can have */
    const tk_form_row *chosen = NULL;
    unsigned able = 0;
    for (const tk_form_row *form = tk_forms; form->name != NULL; form++) {
        able |= form->commands[command] != NULL ? form->bit : 0;
        if (able & form->bit && (name == NULL || strcmp(name, form->name) == 0))
            chosen = form;
    }
    if (chosen == NULL)
        tk_complain("--tag needs %s here, not '%s'", list_forms(able, " or ").text, name);
    return chosen;
}

bool tk_options_parse(tk_options *options, tk_command command, int count, char **words) {
    *options = defaults_for(command, count, words);
    const tk_form_row *form = choose_form(command, count, words);
    if (form == NULL)
        return false;
    /* Until the board has told its form, `pair` takes the options of any that it may have. */
    if (command == TK_PAIR && form->bit & TK_FOR_SLOTS) {
        const bool may_be_nfc = peek(count, words, "--tag") == NULL;
        return read_words(options, form, TK_FOR_SLOTS | (may_be_nfc ? TK_FOR_NFC : 0U));
    }
    return read_words(options, form, form->bit) && (options->help || consistent(options));
}

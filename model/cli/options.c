#include "cli/option_table.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

const char *const tk_form_names[] = {"buffered", "stream", "uplink"};
const char *const tk_form_titles[] = {"the buffered tag", "the streaming tag", "the uplink"};
const char *const tk_listener_names[] = {"hard", "soft", "any"};

void tk_complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("tagkey: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

/* ---- Who takes an option ---- */

const char *tk_forms_label(unsigned forms) {
    static const char *const only[] = {
        "",         "buffered: ",         "stream: ",         "buffered, stream: ",
        "uplink: ", "buffered, uplink: ", "stream, uplink: ", ""};
    return only[forms % 8];
}

void tk_options_help(FILE *out, tk_command command) {
    for (const tk_option *o = tk_option_table; o->name != NULL; o++)
        if (o->commands & command)
            fprintf(out, "  %s %-*s %s%s\n", o->name, 23 - (int)strlen(o->name), o->value_name,
                    tk_forms_label(o->forms), o->help);
}

static const tk_option *find(tk_command command, const char *word) {
    size_t length = strcspn(word, "=");
    for (const tk_option *o = tk_option_table; o->name != NULL; o++)
        if (o->commands & command && strlen(o->name) == length && !strncmp(o->name, word, length))
            return o;
    return NULL;
}

bool tk_options_given(const tk_options *options, const char *name) {
    const tk_option *o = find(options->command, name);
    return o != NULL && options->given[o - tk_option_table] != NULL;
}

/* ---- Values ---- */

/* strtod and strtoull alone would also take blanks, signs, hex, "nan" and "inf". */
static bool parse_rate(const tk_range *range, const char *text, double *rate) {
    bool negative = range->least < 0 && *text == '-';
    text += negative || (range->least < 0 && *text == '+');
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
    return *end == '\0' && (size < range->most || (size == range->most && range->kind == TK_RATE));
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
    const tk_range *range = &o->range;
    uint64_t number = 0;
    switch (range->kind) {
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
        if (!parse_whole(text, &number) || (double)number < range->least ||
            (double)number > range->most)
            return false;
        *(unsigned *)field = (unsigned)number;
        return range->kind == TK_COUNT || (number & (number - 1)) == 0;
    default:
        return parse_rate(range, text, field);
    }
}

static bool take(tk_options *options, const tk_option *o, const char *value) {
    bool flag = o->range.kind == TK_FLAG;
    options->given[o - tk_option_table] = flag ? "" : value;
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

static void fill_in(tk_options *options, tk_form form) {
    tk_config2 *config = &options->config;
    tk_default_config2(config, sizeof *config, form);
    for (const tk_option *o = tk_option_table; o->name != NULL; o++)
        if (options->given[o - tk_option_table] != NULL)
            store(options, o, options->given[o - tk_option_table]);
    config->form = form;
    options->seeded = tk_options_given(options, "--seed");
    if (!tk_options_given(options, "--channel-noise"))
        options->channel_noise = config->noise;
    if (!tk_options_given(options, "--true-eve"))
        options->true_listener = config->listener;
    if (!tk_options_given(options, "--true-eve-noise"))
        options->true_eve_noise = config->eve_noise;
}

static bool all_apply(const tk_options *options) {
    /* By the set of forms, as in tk_forms_label. */
    static const char *const flags[8] = {
        [1 << TK_BUFFERED] = "--tag buffered",
        [1 << TK_STREAM] = "--tag stream",
        [1 << TK_UPLINK] = "--tag stream --uplink",
        [1 << TK_BUFFERED | 1 << TK_STREAM] = "--tag buffered, or --tag stream",
        [1 << TK_BUFFERED | 1 << TK_UPLINK] = "--tag buffered, or --tag stream --uplink",
        [1 << TK_STREAM | 1 << TK_UPLINK] = "--tag stream"};
    tk_form form = options->config.form;
    for (const tk_option *o = tk_option_table; o->name != NULL; o++) {
        if (options->given[o - tk_option_table] == NULL || o->forms >> form & 1)
            continue;
        if (options->command == TK_PAIR)
            tk_complain("%s does not apply to %s, which this board has", o->name,
                        tk_form_titles[form]);
        else
            tk_complain("%s does not apply to %s. It goes with %s%s", o->name, tk_form_titles[form],
                        flags[o->forms],
                        form == TK_UPLINK && o->forms >> TK_STREAM & 1 ? ", without --uplink" : "");
        return false;
    }
    return true;
}

bool tk_options_settle(tk_options *options, tk_form form) {
    fill_in(options, form);
    if (!all_apply(options))
        return false;
    if (options->config.skew > options->config.noise)
        tk_complain("--skew can be at most the noise, %g", options->config.noise);
    else if (fabs(options->channel_skew) > options->channel_noise)
        tk_complain("--channel-skew can be at most the channel's noise, %g, either way",
                    options->channel_noise);
    else if (options->trace != NULL && tk_options_given(options, "--channel-skew"))
        tk_complain("--channel-skew does not apply with --trace, which has a skew of its own");
    else if (options->trace == NULL && options->trace_clean)
        tk_complain("--trace-clean needs --trace");
    else
        return true;
    return false;
}

bool tk_options_parse(tk_options *options, tk_command command, int count, char **words) {
    *options = (tk_options){
        .command = command, .strength = -1, .pairings = 200, .bit_rate = 40000, .timeout = 3};
    for (int i = 0; i < count; i++) {
        const tk_option *o = find(command, strcmp(words[i], "-h") == 0 ? "--help" : words[i]);
        if (o == NULL) {
            tk_complain("unknown option '%s'. This command takes:", words[i]);
            tk_options_help(stderr, command);
            return false;
        }
        const char *value = strchr(words[i], '=');
        if (value != NULL)
            value++;
        else if (o->range.kind != TK_FLAG && i + 1 < count && strncmp(words[i + 1], "--", 2) != 0)
            value = words[++i];
        if (!take(options, o, value))
            return false;
    }
    tk_form form =
        options->config.form == TK_STREAM && options->uplink ? TK_UPLINK : options->config.form;
    if (command != TK_PAIR && !options->help)
        return tk_options_settle(options, form);
    fill_in(options, form);
    return true;
}

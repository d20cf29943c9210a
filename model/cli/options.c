#include "cli/options.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
    FLAG,
    TEXT,
    SEED,
    COUNT,
    POWER_OF_TWO,
    RATE,      /* up to and including `most` */
    RATE_BELOW /* up to but not including it */
} value_kind;

typedef struct {
    const char *name, *value_name;
    unsigned commands;
    value_kind kind;
    size_t offset;
    double least, most;
    const char *range, *help;
} option;

#define AT(field) offsetof(tk_options, field)

enum {
    SIMULATED = TK_RUN | TK_PLAN | TK_LAB,
    ALL = SIMULATED | TK_PAIR
};

static const option table[] = {
    {"--noise", "P", ALL | TK_TAG, RATE_BELOW, AT(config.noise), 0, 0.5,
     "a rate from 0 to below 0.5, such as 0.2 or 20%", "the tag's raw error rate (0.2)"},
    {"--eve-noise", "Q", ALL, RATE, AT(config.eve_noise), 0, 0.5,
     "a rate from 0 to 0.5, such as 0.2 or 20%", "the least raw error rate of Eve (0.2)"},
    {"--key-bits", "N", ALL, POWER_OF_TWO, AT(config.key_bits), 64, 128, "64 or 128",
     "64 or 128 (64)"},
    {"--memory-bits", "N", SIMULATED | TK_TAG, POWER_OF_TWO, AT(config.memory_bits),
     TK_MIN_MEMORY_BITS, TK_MAX_MEMORY_BITS, "a power of two from 256 to 16384",
     "the tag's string memory (4096)"},
    {"--hash-bits", "N", SIMULATED | TK_TAG, POWER_OF_TWO, AT(config.hash_bits), 8, 64,
     "8, 16, 32 or 64", "the tag's hash width (32)"},
    {"--passive", "", ALL, FLAG, AT(config.passive), 0, 0, NULL,
     "charge nothing for injection: safe only against a listener"},
    {"--channel-noise", "P", ALL, RATE, AT(channel_noise), 0, 0.5,
     "a rate from 0 to 0.5, such as 0.2 or 20%", "the channel's true rate, if not that of --noise"},
    {"--seed", "N", SIMULATED | TK_TAG, SEED, AT(seed), 0, 0,
     "a whole number from 0 to 18446744073709551615", "repeat a simulation; its key is no secret"},
    {"--record", "FILE", SIMULATED, TEXT, AT(record), 0, 0, "a file name",
     "write every slot of the (first) pairing; plan writes nothing"},
    {"--bit-rate", "N", TK_PLAN, COUNT, AT(bit_rate), 1, 1e9, "a whole number from 1 to 1000000000",
     "slots a second (40000)"},
    {"--attack", "NAME", TK_LAB | TK_PAIR, TEXT, AT(attack), 0, 0, "the name of an attack",
     "what Eve does"},
    {"--strength", "S", TK_LAB, RATE, AT(strength), 0, 1, "a share from 0 to 1, such as 0.5 or 50%",
     "how hard she does it (each attack has its own default)"},
    {"--pairings", "N", TK_LAB, COUNT, AT(pairings), 1, 1e9, "a whole number from 1 to 1000000000",
     "pairings for each attack (200)"},
    {"--threads", "N", TK_LAB, COUNT, AT(threads), 1, 1024, "a whole number from 1 to 1024",
     "threads to use (one for each core)"},
    {"--port", "DEVICE", TK_PAIR, TEXT, AT(port), 0, 0, "a serial device",
     "the board's serial port (found by itself)"},
    {"--timeout", "N", TK_PAIR, COUNT, AT(timeout), 1, 3600, "a whole number from 1 to 3600",
     "seconds to wait for each of the board's replies (3)"},
    {"--key-file", "FILE", TK_PAIR, TEXT, AT(key_file), 0, 0, "a file name",
     "write the key there, readable only by you"},
    {"--force", "", TK_PAIR, FLAG, AT(force), 0, 0, NULL, "replace an existing key file"},
    {"--json", "", ALL, FLAG, AT(json), 0, 0, NULL, "print one JSON object"},
    {"--help", "", ALL | TK_TAG, FLAG, AT(help), 0, 0, NULL, "print this"},
};

static const option *const table_end = table + sizeof table / sizeof *table;

void tk_complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("tagkey: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

void tk_options_help(FILE *out, tk_command command) {
    for (const option *o = table; o < table_end; o++)
        if (o->commands & command)
            fprintf(out, "  %s %-*s %s\n", o->name, 18 - (int)strlen(o->name), o->value_name,
                    o->help);
}

/* strtod and strtoull alone would also take blanks, signs, hex, "nan" and "inf". */
static bool parse_rate(const option *o, const char *text, double *rate) {
    char *end = NULL;
    *rate = strtod(text, &end);
    if (strspn(text, "0123456789.") == 0 || end == text ||
        strspn(text, "0123456789.eE-") < (size_t)(end - text))
        return false;
    if (*end == '%') {
        *rate /= 100;
        end++;
    }
    return *end == '\0' && (*rate < o->most || (*rate == o->most && o->kind == RATE));
}

static bool parse_whole(const char *text, uint64_t *number) {
    errno = 0;
    *number = strtoull(text, NULL, 10);
    return errno == 0 && strspn(text, "0123456789") == strlen(text);
}

static bool parse_value(const option *o, const char *text, void *field) {
    uint64_t number = 0;
    switch (o->kind) {
    case TEXT:
        *(const char **)field = text;
        return true;
    case SEED:
        return parse_whole(text, field);
    case COUNT:
    case POWER_OF_TWO:
        if (!parse_whole(text, &number) || (double)number < o->least || (double)number > o->most)
            return false;
        *(unsigned *)field = (unsigned)number;
        return o->kind == COUNT || (number & (number - 1)) == 0;
    default:
        return parse_rate(o, text, field);
    }
}

static bool apply(tk_options *options, const option *o, const char *value) {
    void *field = (char *)options + o->offset;
    options->seeded |= o->kind == SEED;
    if (o->kind == FLAG && value == NULL)
        return *(bool *)field = true;
    if (o->kind == FLAG)
        tk_complain("%s takes no value", o->name);
    else if (value == NULL || *value == '\0')
        tk_complain("%s needs %s", o->name, o->range);
    else if (!parse_value(o, value, field))
        tk_complain("%s needs %s, not '%s'", o->name, o->range, value);
    else
        return true;
    return false;
}

static const option *find(tk_command command, const char *word) {
    size_t length = strcspn(word, "=");
    for (const option *o = table; o < table_end; o++)
        if (o->commands & command && strlen(o->name) == length && !strncmp(o->name, word, length))
            return o;
    return NULL;
}

bool tk_options_parse(tk_options *options, tk_command command, int count, char **words) {
    *options = (tk_options){.config = tk_default_config(),
                            .channel_noise = -1,
                            .strength = -1,
                            .pairings = 200,
                            .bit_rate = 40000,
                            .timeout = 3};
    for (int i = 0; i < count; i++) {
        const option *o = find(command, strcmp(words[i], "-h") == 0 ? "--help" : words[i]);
        if (o == NULL) {
            tk_complain("unknown option '%s'. This command takes:", words[i]);
            tk_options_help(stderr, command);
            return false;
        }
        const char *value = strchr(words[i], '=');
        if (value != NULL)
            value++;
        else if (o->kind != FLAG && i + 1 < count && strncmp(words[i + 1], "--", 2) != 0)
            value = words[++i];
        if (!apply(options, o, value))
            return false;
    }
    if (options->channel_noise < 0)
        options->channel_noise = options->config.noise;
    return true;
}

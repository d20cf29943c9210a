/* The lines of selftest's report, as text and as JSON, with what is private taken out. */
#include "cli/selftest.h"

#include <stdarg.h>
#include <string.h>

enum {
    LINE_BYTES = 2 * PATH_MAX /* for a message that has a port's whole name in it */
};

typedef struct {
    char text[LINE_BYTES];
} line;

static void append(line *l, const char *text, size_t length) {
    size_t used = strlen(l->text);
    snprintf(l->text + used, sizeof l->text - used, "%.*s", (int)length, text);
}

/* ---- Privacy ---- */

#define HIDDEN "(hidden)"

/* The length of a device's name at `text`, if it is one that the system numbers by itself, or else
 * 0. Any other path may hold the user's name or an adapter's serial number. */
static size_t public_path(const char *text) {
    static const char *const stems[] = {"/dev/ttyUSB", "/dev/ttyACM", "/dev/ttyAMA", "/dev/ttyS",
                                        "/dev/pts/",   "/dev/i2c-",   "/dev/spidev"};
    for (size_t i = 0; i < sizeof stems / sizeof *stems; i++) {
        size_t stem = strlen(stems[i]);
        if (strncmp(text, stems[i], stem) != 0)
            continue;
        size_t length = stem + strspn(text + stem, "0123456789.");
        if (strchr(" :,", text[length]) != NULL) /* or the text's end */
            return length;
    }
    return 0;
}

/* The part of the reader's name after its driver, or all of a port's. NULL if that is public. */
static const char *private_name(const tk_reader *reader) {
    const char *name = reader->name;
    if (name != NULL && !tk_reader_is_board(reader))
        name = strchr(name, ':') != NULL ? strchr(name, ':') + 1 : NULL;
    return name != NULL && *name != '\0' && public_path(name) == 0 ? name : NULL;
}

/* libnfc's messages give a port without the speed that may follow it. So where the text has all of
 * the name up to its last colon, that is hidden too. Returns the length to hide, or 0. */
static size_t name_at(const char *text, const char *name) {
    if (name == NULL)
        return 0;
    const char *colon = strrchr(name, ':');
    size_t whole = strlen(name), port = colon != NULL ? (size_t)(colon - name) : whole;
    return strncmp(text, name, whole) == 0 ? whole : strncmp(text, name, port) == 0 ? port : 0;
}

/* Hides the reader's own name, which may have blanks in it, and any other path up to a blank. */
static line without_names(const char *text, const tk_reader *reader) {
    const char *name = private_name(reader);
    line clean = {""};
    for (bool starts_word = true; *text != '\0';) {
        const size_t shown = public_path(text);
        size_t hidden = starts_word ? name_at(text, name) : 0;
        if (hidden == 0 && shown == 0 && *text == '/')
            hidden = strcspn(text, " ");
        if (hidden > 0) {
            append(&clean, HIDDEN, strlen(HIDDEN));
            text += hidden;
        } else {
            const size_t kept = shown > 0 ? shown : 1; /* a public path whole, or one character */
            append(&clean, text, kept);
            text += kept;
        }
        starts_word = text[-1] == ' ' || text[-1] == ':';
    }
    return clean;
}

/* ---- Lines ---- */

void tk_selftest_line(tk_selftest *test, const char *name, tk_line_result result,
                      const char *format, ...) {
    static const struct {
        const char *text, *json;
    } words[] = {[TK_LINE_OK] = {"ok", "ok"},
                 [TK_LINE_FAILED] = {"FAIL", "failed"},
                 [TK_LINE_NOTE] = {"", "note"}};
    line said;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(said.text, sizeof said.text, format, arguments);
    va_end(arguments);
    said = without_names(said.text, &test->reader);

    test->failures += result == TK_LINE_FAILED;
    tk_print("%-9s %-5s %s\n", name, words[result].text, said.text);
    fflush(stdout);
    if (test->lines++ == 0)
        tk_json_open("lines", '{');
    else
        tk_json_close('}');
    tk_json_open(name, '{');
    tk_json_text("result", words[result].json);
    tk_json_text("text", said.text);
}

void tk_selftest_cut_short(tk_selftest *test, const char *name) {
    const char *error = tk_reader_error(&test->reader);
    if (tk_interrupted == SIGALRM)
        tk_selftest_line(test, name, TK_LINE_FAILED,
                         "the time ran out after %u s: --seconds allows more",
                         test->reader.options.seconds);
    else
        tk_selftest_line(test, name, TK_LINE_FAILED, "%s",
                         tk_interrupted  ? "interrupted"
                         : error != NULL ? error
                                         : tk_status_text(TK_LINK_FAILED));
}

void tk_selftest_tell_pairings(tk_selftest *test, const tk_pairing_tally *tally,
                               unsigned key_bits) {
    const unsigned agreed = tally->outcomes[TK_OK];
    line reasons = {""};
    test->has_paired = agreed > 0;
    for (unsigned status = TK_OK + 1; status < TK_STATUSES; status++) {
        size_t used = strlen(reasons.text);
        if (tally->outcomes[status] > 0)
            snprintf(reasons.text + used, sizeof reasons.text - used, ". %u failed: %s",
                     tally->outcomes[status], tk_reason_text((tk_status)status));
    }
    tk_selftest_line(test, "pairings", tk_ok_if(agreed == tally->count),
                     "%u of %u agreed on a %u-bit key, in %u tries in all and %.2f s each%s",
                     agreed, tally->count, key_bits, tally->tries, tally->seconds / tally->count,
                     reasons.text);
    tk_json_count("pairings", tally->count);
    tk_json_count("agreed", agreed);
    tk_json_count("tries", tally->tries);
    tk_json_count("key_bits", key_bits);
}

/* A tag that refuses everyone would seem to catch her. */
bool tk_selftest_can_try_eve(tk_selftest *test) {
    if (!test->has_paired)
        tk_selftest_line(test, "eve", TK_LINE_NOTE, "not tested, since no honest pairing agreed");
    return test->has_paired;
}

void tk_selftest_tell_eve(tk_selftest *test, tk_status status, bool sent, bool caught) {
    if (caught)
        tk_selftest_line(test, "eve", TK_LINE_OK, "she added energy, and was caught");
    else
        tk_selftest_line(test, "eve", TK_LINE_FAILED, "she added %s: %s",
                         sent ? "energy, and was not shown as caught" : "no energy",
                         status == TK_OK ? "the pairing agreed" : tk_reason_text(status));
}

void tk_selftest_sum_up(tk_selftest *test, double seconds) {
    tk_json_close('}'); /* the last line */
    tk_json_close('}');
    tk_json_text("version", TK_VERSION);
    tk_json_bool("passed", test->failures == 0);
    tk_json_number("seconds", seconds);
    if (test->failures == 0)
        tk_print("%-9s %-5s nothing failed, in %.1f s\n", "result", "ok", seconds);
    else
        tk_print("%-9s %-5s %u of these failed, in %.1f s\n", "result", "FAIL", test->failures,
                 seconds);
}

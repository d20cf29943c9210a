/* tagkey selftest: steps that each give a line of a report. The report is meant for a public bug
 * report, so it has no key, raw bit, UID or name of the user's. */
#ifndef TK_CLI_SELFTEST_H
#define TK_CLI_SELFTEST_H

#include "cli/reader.h"
#include "cli/report.h"
#include "lab/lab.h"

typedef enum {
    TK_LINE_OK,
    TK_LINE_FAILED,
    TK_LINE_NOTE /* neither: a fact, or a step that could not be run */
} tk_line_result;

typedef struct {
    tk_reader reader;
    unsigned lines, failures;
    bool has_paired; /* some honest pairing has agreed */
} tk_selftest;

/* ---- The report (selftest_report.c) ---- */

/* Adds a line. Any JSON fields that are given before the next line become part of this one. */
void tk_selftest_line(tk_selftest *test, const char *name, tk_line_result result,
                      const char *format, ...) __attribute__((format(printf, 4, 5)));

static inline tk_line_result tk_ok_if(bool holds) {
    return holds ? TK_LINE_OK : TK_LINE_FAILED;
}

static inline bool tk_selftest_goes_on(const tk_selftest *test) {
    return !tk_interrupted && tk_reader_error(&test->reader) == NULL;
}

/* Adds the failed line of a step that the link, a signal or the time limit has ended. */
void tk_selftest_cut_short(tk_selftest *test, const char *name);

/* How some pairings went. */
typedef struct {
    unsigned count, tries, outcomes[TK_STATUSES];
    double seconds;
} tk_pairing_tally;

/* Add the lines "pairings" and "eve". `status` is that of the pairing which she attacked. */
void tk_selftest_tell_pairings(tk_selftest *test, const tk_pairing_tally *tally, unsigned key_bits);
void tk_selftest_tell_eve(tk_selftest *test, tk_status status, bool sent, bool caught);

/* Whether it is worth setting Eve on the board. If not, this adds the line "eve". */
bool tk_selftest_can_try_eve(tk_selftest *test);

/* Ends the report. */
void tk_selftest_sum_up(tk_selftest *test, double seconds);

/* ---- The steps, for a reader that is open ---- */

void tk_selftest_nfc(tk_selftest *test);
void tk_selftest_slots(tk_selftest *test);

#endif

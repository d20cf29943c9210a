/* tagkey dump: a real tag's raw bits, a byte for each, as NIST's entropy tools take them.
 *
 * Every draw that came is written. To drop those that came before a failure would flatter a source
 * that is the cause of it. Only the restart test's file cannot keep them, since each of its rows
 * must be whole and begin at a reset. There the rows that were dropped are counted, and told. */
#include "cli/bit_run.h"
#include "cli/file.h"
#include "cli/nfc_visit.h"
#include "cli/report.h"

#include <errno.h>
#include <string.h>

enum {
    MOST_FAILURES = 3,                                 /* in a row, with nothing written between */
    BATCH_BITS = TK_NFC_MAX_SAMPLES * TK_NFC_DRAW_BITS /* the most that one reset gives */
};

typedef struct {
    tk_nfc_visit visit;
    FILE *out;
    unsigned wanted, written;
    unsigned row;        /* the samples of each restart, or 0 for a plain dump */
    unsigned failures;   /* batches that ended early, and were followed by another */
    unsigned stuck_runs; /* batches with a run that trips the stuck test */
    int write_error;     /* an errno */
} dump;

/* Resets the tag once, and writes the next row, or as many of the missing samples as that gives. */
static tk_status write_batch(dump *d) {
    tk_nfc_frame draws[TK_NFC_MAX_SAMPLES] = {0};
    const tk_nfc_config config = tk_nfc_declared(&d->visit.reader.options);
    unsigned bits = d->row > 0 ? d->row : d->wanted - d->written;
    bits = bits < BATCH_BITS ? bits : BATCH_BITS;
    const size_t count = (bits - 1) / TK_NFC_DRAW_BITS + 1;
    tk_status status = tk_nfc_sample(&config, &d->visit.reader.link, draws, count);

    const unsigned end = d->written + (d->row > 0 && status != TK_OK ? 0 : bits);
    tk_bit_run run = TK_RUN_AT_RESET;
    for (size_t i = 0; i < count; i++) {
        tk_bit_run_add(&run, &draws[i]);
        for (size_t at = 0; at < draws[i].bits && d->written < end; at++, d->written++)
            fputc((int)tk_nfc_bit(&draws[i], at), d->out);
    }
    if (!tk_bit_run_is_stuck(&run))
        return status;
    d->stuck_runs++;
    /* The library looks for a run in the last draw alone. It takes a tag that one across two draws
     * has stopped for a tag that missed a request. */
    return status == TK_OK || status == TK_LINK_FAILED ? status : TK_STUCK_SOURCE;
}

/* Writes batches until the file is whole, and returns TK_OK or why it gave up. It also stops at the
 * first write error, which is then in d->write_error and not in the status. */
static tk_status write_all(dump *d) {
    for (unsigned in_a_row = 0;;) {
        unsigned before = d->written;
        tk_status status = write_batch(d);
        if (fflush(d->out) != 0 || ferror(d->out))
            d->write_error = errno;
        if (d->write_error != 0 || d->written == d->wanted)
            return status == TK_LINK_FAILED ? status : TK_OK;
        if (status == TK_NO_TAG && d->written > 0)
            return TK_TAG_LOST; /* another tag's bits must not follow */
        if (status == TK_NO_TAG && tk_nfc_visit_waits(&d->visit))
            continue;
        if (status == TK_NO_TAG || status == TK_LINK_FAILED || status == TK_STUCK_SOURCE)
            return status;
        /* After a frame that was lost or garbled, a reset may bring the tag back. */
        d->failures += status != TK_OK;
        in_a_row = d->written > before ? 0 : in_a_row + 1;
        if (in_a_row == MOST_FAILURES)
            return status;
    }
}

/* Of all that makes a file that was kept less than the source's plain output. */
static void warn(const dump *d, tk_status status) {
    const tk_reader *reader = &d->visit.reader;
    if (d->failures > 0 && d->row > 0)
        tk_complain("warning: %u more restarts were left out, as frames were lost or garbled. If "
                    "the source was the cause, this file flatters it",
                    d->failures);
    else if (d->failures > 0)
        tk_complain(
            "warning: the tag was reset %u more times, after frames that were lost or garbled",
            d->failures);
    if (reader->options.whisper && !tk_reader_is_board(reader))
        tk_complain("warning: a whispered bit is easily misheard, which passes for entropy. Trust "
                    "this file only if 'tagkey selftest --whisper' pairs at the first try here");
    if (status == TK_STUCK_SOURCE)
        tk_complain("the tag's random source is stuck, and the tag has stopped: its last samples "
                    "show the run");
    else if (d->stuck_runs > 0)
        tk_complain("warning: the tag drew %d or more equal bits in a row, as a stuck source does, "
                    "after %u of its resets",
                    TK_NFC_STUCK_RUN, d->stuck_runs);
}

static void tell(const dump *d, const tk_options *options, bool stored, const char *reason) {
    if (stored && d->row > 0)
        tk_print("%u restarts of %u samples, of one bit each, are in %s\n", options->restarts,
                 d->row, options->output);
    else if (stored)
        tk_print("%u samples of one bit each are in %s\n", d->written, options->output);
    tk_json_text("outcome", reason == NULL ? "dumped" : stored ? "stuck_source" : "failed");
    tk_json_text("reason", reason);
    tk_json_text("output", stored ? options->output : NULL);
    tk_json_count("samples", stored ? d->written : 0);
    tk_json_count("restarts", stored ? options->restarts : 0);
    tk_json_count("extra_resets", d->failures);
    tk_json_count("stuck_runs", d->stuck_runs);
    tk_json_text("reader", d->visit.reader.name);
}

/* Sets how much is wanted, or says why the options ask for too much. */
static bool measure_out(dump *d, const tk_options *options) {
    d->wanted = options->samples;
    if (options->restarts == 0)
        return true;
    d->row = tk_options_given(options, "--samples") ? options->samples : TK_RESTART_SAMPLES;
    d->wanted = d->row * options->restarts;
    if (d->row > BATCH_BITS)
        tk_complain("with --restarts, --samples can be at most %d", BATCH_BITS);
    else if (options->restarts > TK_MOST_SAMPLES / d->row)
        tk_complain("--restarts times --samples can be at most %d", TK_MOST_SAMPLES);
    else
        return true;
    return false;
}

int tk_dump_command(const tk_options *options) {
    tk_file file = {0};
    dump d = {0};
    if (options->output == NULL) {
        tk_complain("dump needs --output FILE");
        return TK_EXIT_USAGE;
    }
    if (!measure_out(&d, options))
        return TK_EXIT_USAGE;
    tk_catch_signals();
    if (!tk_file_begin(&file, options->output, options->force)) {
        tell(&d, options, false, "the file cannot be written");
        return TK_EXIT_FAILED;
    }

    d.out = file.stream;
    tk_status status = tk_nfc_visit_open(&d.visit, options) ? write_all(&d) : TK_LINK_FAILED;
    const char *error = tk_nfc_visit_close(&d.visit, &status);
    /* Part of a plain dump is still evidence. Part of a restart file is not that file. */
    bool worth_keeping = status == TK_OK || (status == TK_STUCK_SOURCE && d.row == 0);
    if (d.write_error != 0)
        tk_complain("cannot write %s: %s", options->output, strerror(d.write_error));
    bool stored = worth_keeping && d.write_error == 0 && tk_file_commit(&file);
    tk_file_discard(&file);
    if (d.visit.reader.misused)
        return TK_EXIT_USAGE;

    if (!worth_keeping && error == NULL)
        tk_complain("nothing was kept: %s%s", tk_status_text(status),
                    status == TK_STUCK_SOURCE ? ". A dump without --restarts shows the run" : "");
    if (worth_keeping && !stored)
        error = "the file cannot be written";
    if (error == NULL && status != TK_OK)
        error = tk_status_text(status);
    tell(&d, options, stored, error);
    if (stored)
        warn(&d, status);
    return error == NULL ? TK_EXIT_OK : TK_EXIT_FAILED;
}

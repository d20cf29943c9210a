/* tagkey dump: a real tag's raw bits, a byte for each, as NIST's entropy tool takes them.
 *
 * Every draw that came is written. To drop those that came before a failure would flatter a source
 * that is the cause of it. */
#include "cli/file.h"
#include "cli/nfc_visit.h"
#include "cli/report.h"
#include "lib/nfc_air.h"

#include <errno.h>
#include <string.h>

enum {
    MOST_FAILURES = 3 /* in a row, with no draw between them */
};

typedef struct {
    tk_nfc_visit visit;
    FILE *out;
    unsigned written, restarts;
    int write_error; /* an errno */
} dump;

/* Resets the tag once, and writes as many of the missing samples as that gives. */
static tk_status write_batch(dump *d) {
    tk_nfc_frame draws[TK_NFC_MAX_SAMPLES] = {0};
    const tk_nfc_config config = tk_nfc_declared(d->visit.options);
    const unsigned wanted = d->visit.options->samples;
    size_t count = (wanted - d->written - 1) / TK_NFC_DRAW_BITS + 1;
    count = count < TK_NFC_MAX_SAMPLES ? count : TK_NFC_MAX_SAMPLES;
    tk_status status = tk_nfc_sample(&config, &d->visit.reader.link, draws, count);
    for (size_t i = 0; i < count; i++)
        for (size_t at = 0; at < draws[i].bits && d->written < wanted; at++, d->written++)
            fputc((int)tk_nfc_bit(&draws[i], at), d->out);
    return status;
}

/* Writes batches until the file is whole, and returns TK_OK or why it gave up. It also stops at the
 * first write error, which is then in d->write_error and not in the status. */
static tk_status write_all(dump *d) {
    for (unsigned failures = 0;;) {
        unsigned before = d->written;
        tk_status status = write_batch(d);
        if (fflush(d->out) != 0 || ferror(d->out))
            d->write_error = errno;
        if (d->write_error != 0 || d->written == d->visit.options->samples)
            return status == TK_LINK_FAILED ? status : TK_OK;
        if (status == TK_NO_TAG && d->written > 0)
            return TK_TAG_LOST; /* another tag's bits must not follow */
        if (status == TK_NO_TAG && tk_nfc_visit_waits(&d->visit))
            continue;
        if (status == TK_NO_TAG || status == TK_LINK_FAILED || status == TK_STUCK_SOURCE)
            return status;
        /* After a frame that was lost or garbled, a reset may bring the tag back. */
        d->restarts += status != TK_OK;
        failures = d->written > before ? 0 : failures + 1;
        if (failures == MOST_FAILURES)
            return status;
    }
}

int tk_dump_command(const tk_options *options) {
    tk_file file = {0};
    if (options->output == NULL) {
        tk_complain("dump needs --output FILE");
        return TK_EXIT_USAGE;
    }
    tk_catch_signals();
    if (!tk_file_begin(&file, options->output, options->force))
        return TK_EXIT_FAILED;

    dump d = {.out = file.stream};
    tk_status status = tk_nfc_visit_open(&d.visit, options) ? write_all(&d) : TK_LINK_FAILED;
    bool told = tk_nfc_visit_close(&d.visit, &status) != NULL;
    bool worth_keeping = status == TK_OK || status == TK_STUCK_SOURCE;
    if (d.write_error != 0)
        tk_complain("cannot write %s: %s", options->output, strerror(d.write_error));
    bool stored = worth_keeping && d.write_error == 0 && tk_file_commit(&file);
    tk_file_discard(&file);
    if (!worth_keeping && !told)
        tk_complain("nothing was kept: %s", tk_status_text(status));
    if (!stored)
        return TK_EXIT_FAILED;

    tk_print("%u samples of one bit each are in %s\n", d.written, options->output);
    if (d.restarts > 0)
        tk_complain(
            "warning: the tag was reset %u more times, after frames that were lost or garbled",
            d.restarts);
    if (status == TK_OK)
        return TK_EXIT_OK;
    tk_complain("the tag's random source is stuck, and the tag has stopped: its last %d samples "
                "show the run",
                TK_NFC_DRAW_BITS);
    return TK_EXIT_FAILED;
}

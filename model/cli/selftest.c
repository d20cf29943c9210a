/* tagkey selftest: what it runs on, what it finds, and its limit of time. */
#include "cli/selftest.h"

#include <sys/utsname.h>

/* Not the machine's name, which is the user's. */
static void tell_system(tk_selftest *test) {
    struct utsname system = {0};
    uname(&system);
    tk_selftest_line(test, "version", TK_LINE_NOTE, "tagkey " TK_VERSION ", libnfc %s",
                     tk_libnfc_version());
    tk_selftest_line(test, "system", TK_LINE_NOTE, "%s %s %s", system.sysname, system.release,
                     system.machine);
}

static void tell_found(tk_selftest *test) {
    const tk_reader *reader = &test->reader;
    const tk_board *board = &reader->board;
    if (!tk_reader_is_board(reader)) {
        unsigned gain = reader->options.gain != 0 ? reader->options.gain : TK_PN532_GAIN_DB;
        tk_selftest_line(test, "found", TK_LINE_OK, "the reader %s, at a gain of %u dB",
                         reader->name, gain);
    } else if (board->holds == TK_HOLDS_SLOT_FORM) {
        char description[TK_DESCRIPTION];
        tk_slot_form(board->tag.form)->describe(description, &board->tag);
        tk_selftest_line(test, "found", TK_LINE_OK, "a board on %s with %s: %s", reader->name,
                         tk_board_title(board), description);
    } else {
        tk_selftest_line(test, "found", TK_LINE_OK,
                         "a board on %s with %s: a %u-bit key, QUIET = %u, %swhispering",
                         reader->name, tk_board_title(board), board->nfc.key_bits, board->nfc.quiet,
                         board->nfc.whispers ? "" : "not ");
    }
}

static void tell_passed_over(tk_selftest *test) {
    char port[PATH_MAX];
    if (test->reader.options.reader == NULL && tk_discover(port, sizeof port, NULL) == 1)
        tk_selftest_line(test, "board", TK_LINE_NOTE,
                         "not checked, as a reader was found first: give --port %s", port);
}

int tk_selftest_command(const tk_options *options) {
    tk_selftest test = {0};
    tk_reader *reader = &test.reader;
    const double began = tk_port_now();
    tk_catch_signals();
    tk_interrupt_after(options->seconds);

    bool open = tk_reader_open(reader, options);
    if (reader->misused) {
        tk_reader_close(reader);
        tk_complain("%s", tk_reader_error(reader));
        return TK_EXIT_USAGE;
    }
    tell_system(&test);
    if (open)
        tell_found(&test);
    if (open && !tk_reader_is_board(reader))
        tell_passed_over(&test);
    if (!open)
        tk_selftest_cut_short(&test, "found");
    else if (tk_reader_is_board(reader) && reader->board.holds == TK_HOLDS_SLOT_FORM)
        tk_selftest_slots(&test);
    else
        tk_selftest_nfc(&test);
    tk_reader_close(reader);

    tk_selftest_sum_up(&test, tk_port_now() - began);
    if (tk_reader_is_board(reader) && reader->name == NULL)
        tk_list_ports();
    return test.failures == 0 ? TK_EXIT_OK : TK_EXIT_FAILED;
}

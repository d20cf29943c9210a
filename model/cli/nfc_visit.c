#include "cli/nfc_visit.h"

#include "cli/nfc_probe.h"
#include "cli/operator.h"

bool tk_nfc_visit_open(tk_nfc_visit *visit, const tk_options *options) {
    visit->deadline = 0;
    visit->error = NULL;
    return tk_reader_open(&visit->reader, options);
}

const char *tk_nfc_visit_close(tk_nfc_visit *visit, tk_status *status) {
    tk_reader *reader = &visit->reader;
    tk_reader_close(reader);
    const char *error = tk_interrupted ? "interrupted: nothing was kept" : tk_reader_error(reader);
    if (error != NULL)
        *status = TK_LINK_FAILED;
    else
        error = visit->error;
    if (error != NULL)
        tk_complain("%s", error);
    if (tk_reader_is_board(reader) && reader->name == NULL)
        tk_list_ports();
    return error;
}

/* Whether the wait, which the first call begins, has time left. */
static bool polls_on(tk_nfc_visit *visit) {
    const tk_options *options = &visit->reader.options;
    if (visit->deadline == 0) {
        visit->deadline = tk_port_now() + options->wait;
        tk_complain("waiting for a tag on %s, for %u s", visit->reader.name, options->wait);
        if (options->command == TK_PAIR)
            tk_complain("warning: whoever answers first gets the key, from any distance. It is "
                        "safer to put the tag in place before pairing");
    }
    return tk_port_now() < visit->deadline;
}

bool tk_nfc_visit_waits(tk_nfc_visit *visit) {
    tk_reader *reader = &visit->reader;
    bool finds_card = tk_probe_finds_card(&reader->link);
    if (tk_reader_is_board(reader)) {
        visit->error = finds_card ? "the card on the board is enrolled, and only a blank one sends "
                                    "raw bits: run 'tagkey release' first"
                                  : "the tag on the board does not answer: run 'tagkey selftest'";
        return false;
    }
    if (finds_card) {
        visit->error = "an ordinary card, or an enrolled one, is in the field, not a tagkey tag";
        return false;
    }
    if (tk_reader_error(reader) != NULL)
        return false;
    bool asks = reader->options.command == TK_PAIR && tk_operator_is_there();
    if (asks ? tk_operator_places("tag", reader->name, reader->options.wait) : polls_on(visit))
        return true;
    visit->error = "no tag came into the field, or its QUIET is far longer than --quiet";
    return false;
}

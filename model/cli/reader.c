#include "cli/reader.h"

#include <string.h>

static bool open_as(tk_reader *reader, const tk_reader_kind *kind) {
    reader->kind = kind;
    reader->absent = false;
    return kind->open(reader);
}

/* No board has shown an NFC tag or a card, so the user may have meant a reader. */
static void blame_both(tk_reader *reader) {
    tk_port *port = &reader->board.port;
    size_t used = strlen(port->error);
    snprintf(port->error + used, sizeof port->error - used, ". And %s",
             reader->absent ? tk_libnfc_error(&reader->libnfc) : "no NFC reader was found");
}

/* Only a board has an Eve, and only a reader a gain, so those options too choose a kind. A further
 * kind, named by --reader, belongs before libnfc's, which takes any name. */
bool tk_reader_open(tk_reader *reader, const tk_options *options) {
    *reader = (tk_reader){.options = *options};
    if (options->port != NULL || options->attack != NULL)
        return open_as(reader, &tk_board_kind);
    if (open_as(reader, &tk_libnfc_kind))
        return true;
    if (!reader->absent || options->gain != 0)
        return false;

    tk_reader_close(reader);
    if (open_as(reader, &tk_board_kind)) {
        /* Whoever meant a reader must not take the board's key, or its bits, for another tag's. */
        if (options->command != TK_SELFTEST)
            tk_complain("no NFC reader was found, so this is the demo board on %s", reader->name);
        return true;
    }
    if (reader->board.holds == TK_HOLDS_SLOT_FORM && !reader->misused)
        blame_both(reader);
    return false;
}

const char *tk_reader_error(const tk_reader *reader) {
    return reader->kind != NULL ? reader->kind->error(reader) : NULL;
}

void tk_reader_close(tk_reader *reader) {
    if (reader->kind != NULL)
        reader->kind->close(reader);
}

#include "cli/reader.h"

static bool open_as(tk_reader *reader, const tk_reader_kind *kind) {
    reader->kind = kind;
    reader->absent = false;
    return kind->open(reader);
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
    if (open_as(reader, &tk_board_kind))
        return true;
    /* With neither there, the message must serve the owner of each. */
    if (reader->absent) {
        tk_port *port = &reader->board.port;
        port->error[0] = '\0';
        tk_port_fail(port,
                     "no board found: plug one in, name its port with --port, or run 'make "
                     "virtual-board'. And %s",
                     tk_libnfc_error(&reader->libnfc));
    }
    return false;
}

const char *tk_reader_error(const tk_reader *reader) {
    return reader->kind != NULL ? reader->kind->error(reader) : NULL;
}

void tk_reader_close(tk_reader *reader) {
    if (reader->kind != NULL)
        reader->kind->close(reader);
}

/* A tk_reader that is a demo board: finding it, and holding the command against what it has. */
#include "cli/reader.h"

#include <string.h>

/* ---- Boards of any form ---- */

bool tk_find_board(tk_board *board, char found[PATH_MAX]) {
    tk_port *port = &board->port;
    if (port->path != NULL)
        return true;
    unsigned count = tk_discover(found, PATH_MAX, NULL);
    if (count == 0)
        return tk_port_fail(port, "no board found. Plug one in, name a port with --port, or run "
                                  "'make virtual-board' with TAG=nfc or CARD=yes");
    if (count > 1)
        return tk_port_fail(port, "%u ports may be a board: choose one with --port", count);
    port->path = found;
    return true;
}

void tk_list_ports(void) {
    char last[PATH_MAX];
    tk_discover(last, sizeof last, stderr);
}

const char *tk_board_title(const tk_board *board) {
    if (board->holds == TK_HOLDS_SLOT_FORM)
        return tk_slot_form(board->tag.form)->title;
    return board->holds == TK_HOLDS_CARD ? "the card" : "the NFC tag";
}

/* ---- What the board holds ---- */

static bool suits_command(tk_reader *reader) {
    tk_board *board = &reader->board;
    tk_port *port = &board->port;
    tk_command command = reader->options.command;
    const char *title = tk_board_title(board);
    if (tk_is_card_command(command) && board->holds != TK_HOLDS_CARD)
        return tk_port_fail(port,
                            "the board on %s holds %s, which cannot keep a key. Run 'tagkey pair', "
                            "or program the card with 'make prog CARD=yes'",
                            port->path, title);
    if (command == TK_PAIR && board->holds == TK_HOLDS_CARD)
        return tk_port_fail(port,
                            "the board on %s holds the card. Run 'tagkey enrol', or program the "
                            "tag with 'make prog TAG=nfc'",
                            port->path);
    if (command == TK_SELFTEST || board->holds != TK_HOLDS_SLOT_FORM)
        return true;
    reader->misused = reader->options.tag != NULL && reader->options.port != NULL;
    return tk_port_fail(port,
                        "the board on %s holds %s, not the NFC tag. %srogram that with 'make prog "
                        "TAG=nfc'",
                        port->path, title, command == TK_PAIR ? "Leave --tag out, or p" : "P");
}

static bool suits_options(tk_reader *reader) {
    const tk_options *options = &reader->options;
    const tk_board_nfc *nfc = &reader->board.nfc;
    tk_port *port = &reader->board.port;
    const char *title = tk_board_title(&reader->board);
    if (tk_options_given(options, "--key-bits") && options->config.key_bits != nfc->key_bits)
        tk_port_fail(port, "%s on this board makes a %u-bit key: leave --key-bits out", title,
                     nfc->key_bits);
    else if (options->quiet != 0 && options->quiet != nfc->quiet)
        tk_port_fail(port, "%s on this board has QUIET = %u: leave --quiet out", title, nfc->quiet);
    else if (options->whisper && !nfc->whispers)
        tk_port_fail(port,
                     "%s on this board does not whisper: leave --whisper out, or program it with "
                     "WHISPER=yes",
                     title);
    else
        return true;
    reader->misused = true;
    return false;
}

/* A slot form's board gets this far only for selftest. It has none of the NFC tag's settings. */
static bool suits_slot_form(tk_reader *reader) {
    static const char *const names[] = {"--key-bits", "--quiet", "--whisper", "--min-entropy"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        reader->misused = tk_options_given(&reader->options, names[i]);
        if (reader->misused)
            return tk_port_fail(&reader->board.port, "this board holds %s: leave %s out",
                                tk_board_title(&reader->board), names[i]);
    }
    return true;
}

/* ---- The kind ---- */

static bool open_board(tk_reader *reader) {
    tk_options *options = &reader->options;
    tk_board *board = &reader->board;
    *board = (tk_board){.port = {.path = options->port, .interrupted = &tk_interrupted},
                        .timeout = options->timeout};
    if (!tk_find_board(board, reader->found_port)) {
        reader->absent = reader->found_port[0] == '\0';
        return false;
    }
    reader->name = board->port.path;
    if (!tk_board_connect(board) || !suits_command(reader))
        return false;
    if (board->holds == TK_HOLDS_SLOT_FORM)
        return suits_slot_form(reader);
    if (!suits_options(reader))
        return false;

    options->config.key_bits = board->nfc.key_bits;
    options->quiet = board->nfc.quiet;
    options->whisper = board->nfc.whispers;
    board->nfc.eve_fills = options->attack != NULL && strcmp(options->attack, TK_FILL) == 0;
    reader->link = tk_nfc_board_link(board);
    reader->card_link = (tk_card_link){0};
    return true;
}

static const char *board_error(const tk_reader *reader) {
    return reader->board.port.error[0] != '\0' ? reader->board.port.error : NULL;
}

static void close_board(tk_reader *reader) {
    tk_board *board = &reader->board;
    bool had_error = board->port.error[0] != '\0';
    if (board->holds == TK_HOLDS_SLOT_FORM)
        tk_port_close(&board->port);
    else
        tk_nfc_board_close(board);
    /* What was done before stays done, even if the cable is pulled now. */
    if (!had_error)
        board->port.error[0] = '\0';
}

const tk_reader_kind tk_board_kind = {open_board, board_error, close_board};

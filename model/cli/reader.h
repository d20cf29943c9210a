/* The one place that opens whatever gives a tk_nfc_link: a reader that libnfc drives, or a demo
 * board with its own reader. Each kind has a file, reader_KIND.c, and reader.c chooses between
 * them.
 */
#ifndef TK_CLI_READER_H
#define TK_CLI_READER_H

#include "board/nfc_board.h"
#include "cli/libnfc.h"

#include <limits.h>

typedef struct tk_reader tk_reader;

typedef struct {
    /* Sets the reader's name as soon as it is known, and fills in a link. */
    bool (*open)(tk_reader *reader);
    const char *(*error)(const tk_reader *reader); /* NULL if there is none */
    void (*close)(tk_reader *reader);
} tk_reader_kind;

extern const tk_reader_kind tk_libnfc_kind, tk_board_kind;

/* It points into itself, so it must stay where it is. */
struct tk_reader {
    tk_options options; /* the user's, and over them all that a board tells of its tag */
    const tk_reader_kind *kind;
    const char *name; /* a connection string or a port; NULL until it is known */
    tk_nfc_link link;
    /* For verify and release, a reader that activates cards itself fills this in instead. */
    tk_card_link card_link;

    bool absent;  /* none was named, and the search found none */
    bool misused; /* an option does not suit it, which is bad usage */

    tk_libnfc libnfc;
    tk_board board;
    char found_port[PATH_MAX];
};

/* Opens what --reader or --port names. With neither it takes the first reader that libnfc finds,
 * or else the one board that is plugged in. Close it whatever this returns. */
bool tk_reader_open(tk_reader *reader, const tk_options *options);

/* Why opening or the link failed, or NULL. It outlasts the close. */
const char *tk_reader_error(const tk_reader *reader);

/* Leaves the field off, unless the reader has hung. A reader that is all zeros may be closed. */
void tk_reader_close(tk_reader *reader);

/* A board's tag is always in place, and can be asked for its own verdict. */
static inline bool tk_reader_is_board(const tk_reader *reader) {
    return reader->kind == &tk_board_kind;
}

/* ---- Boards of any form ---- */

/* Unless the board's port has a path, looks for the one board that is plugged in, and keeps its
 * path in `found`. If that fails the reason is in port.error. */
bool tk_find_board(tk_board *board, char found[PATH_MAX]);

/* After a search that failed: lists the USB serial ports on standard error. */
void tk_list_ports(void);

/* Decrypts what a slot form's tag has sent under its key. Only a message that is known beforehand
 * can show that the two keys are the same, so this returns whether it is TK_BOARD_MESSAGE. */
bool tk_read_board_message(const tk_board_result *result, const uint8_t *key, unsigned key_bits,
                           char message[TK_BOARD_MESSAGE_BYTES + 1]);

/* What a board holds, such as "the NFC tag". */
const char *tk_board_title(const tk_board *board);

#endif

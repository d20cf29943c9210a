/* What the tag or the card on a board says of itself. One on a reader can say nothing. */
#ifndef TK_CLI_BOARD_VERDICT_H
#define TK_CLI_BOARD_VERDICT_H

#include "cli/reader.h"

/* The reason for a failure that she caused, and the advice after any failure on a board. */
#define TK_EVE_CAUGHT "Eve was caught: she filled a pause, so the tag did not accept"
#define TK_WITHOUT_EVE "Run it again without Eve: no --attack, and her button released"
#define TK_CHECK_BOARD "'tagkey selftest' checks the board"

/* It may hold a key: wipe it. */
typedef struct {
    bool known;
    tk_nfc_board_verdict says;
} tk_board_verdict;

/* Call it just after the library's call that returned `status`, while the reader is open. */
tk_board_verdict tk_ask_board(tk_reader *reader, tk_status status);

/* A line and its JSON fields, if the reader is a board. Never the key. */
void tk_tell_board_verdict(const tk_reader *reader, const tk_board_verdict *verdict);

#endif

/* The host's side of a board that holds the NFC tag or the card (docs/board.md). Such a board has a
 * reader of its own, wired to the tag's pins.
 *
 * Fill in a tk_board's port.path, port.interrupted and timeout, and call tk_board_connect, as for
 * any board. If `holds` is then not TK_HOLDS_SLOT_FORM, `nfc` describes the tag, and the functions
 * below serve it. End with tk_nfc_board_close. A function that fails leaves the reason in
 * port.error, and nothing more is sent after that. */
#ifndef TK_BOARD_NFC_BOARD_H
#define TK_BOARD_NFC_BOARD_H

#include "board/board.h"

/* The board's reader. Its clock is the board's, so neither latency nor a slow simulator bends it.
 * From its first use the tag is cut off from the coil's pins. The board takes that back, and
 * switches the field off, if it gets no request for 20 to 40 s: the link then fails.
 *
 * An exchange also fails, with no error, once port.interrupted is set. Set nfc.eve_fills to have
 * Eve fill the first pause after each time that the field comes on. */
tk_nfc_link tk_nfc_board_link(tk_board *board);

/* All but the last two tell of the time since the field last came on, even if it is off again. */
typedef struct {
    bool has_key;    /* the tag accepted; or the card has a key in its memory */
    bool stuck;      /* its source failed the stuck test */
    bool eve_caught; /* Eve filled a pause, the tag refused, and the LEDs show it */
    /* The tag's own key, as tk_nfc_pair orders it, while the field is still on. Otherwise zeros,
     * and always so for a card. */
    uint8_t key[TK_MAX_KEY_BYTES];
    bool enrolled; /* the card's o_enrolled is high: what a tk_card_config's witness must see */
    bool eve_sent; /* she has filled a pause on this link, by command or by the button */
} tk_nfc_board_verdict;

/* Asks the tag itself how things stand, and leaves the field as it is. `status` is what the
 * library's call returned, or TK_OK while that is under way: the board shows Eve as caught only if
 * the reader, too, saw the tag refuse. */
bool tk_nfc_board_ask(tk_board *board, tk_status status, tk_nfc_board_verdict *verdict);

/* Switches the field off, gives the tag back to the coil's pins, and closes the port. */
void tk_nfc_board_close(tk_board *board);

#endif

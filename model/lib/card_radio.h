/* A tk_card_link over a link of raw frames: the activation and framing that a phone does itself. */
#ifndef TK_CARD_RADIO_H
#define TK_CARD_RADIO_H

#include "lib/card_protocol.h"

/* Set `link`, and leave the rest 0. */
typedef struct {
    const tk_nfc_link *link;
    /* A card that is powering up or writing its memory hears nothing. So a selection goes on
     * trying until patience_us after the time `since`. */
    uint32_t since, patience_us;
    bool heard_card; /* something has answered as a card does */
    bool heard_draw; /* the last frame that came was a blank card's draw */
} tk_card_radio;

/* The link points to `radio`. Its selection can also return TK_BLANK_CARD and TK_GARBLED. */
tk_card_link tk_card_radio_link(tk_card_radio *radio);

/* Switches the field on, and gives a quick card the time to power up. Returns TK_OK or
 * TK_LINK_FAILED, as does the next. */
tk_status tk_card_radio_start(tk_card_radio *radio);

/* The same, after the field has been off for long enough to reset a card. */
tk_status tk_card_radio_restart(tk_card_radio *radio);

#endif

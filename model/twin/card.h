/* A whole simulated card, to put in a field: its logic, its memory, its source's stuck test and its
 * two inputs. The logic is the twin, or a Verilated design. */
#ifndef TK_TWIN_CARD_H
#define TK_TWIN_CARD_H

#include "twin/card_core.h"
#include "twin/nfc_field.h"

typedef struct {
    void *context;
    tk_card_outputs (*clock)(void *context, const tk_card_inputs *in); /* as tk_card_twin_clock */
} tk_card_logic;

typedef struct {
    tk_card_memory memory;
    bool forbidden, erase; /* i_allow is low; i_erase is high */
    tk_card_logic logic;   /* if it has no clock, the twin */

    /* Unless NULL, it may change the pins of each cycle that the field does not hurry through. */
    unsigned (*upset)(void *context, unsigned pins);
    void *upset_context;

    tk_card_twin twin;
    bool owned, enrolled; /* o_owned and o_enrolled */
    bool in_reset;
    /* Its source's last bit, and how many like it came in a row. Draws that the field hurries
     * through are not counted. */
    bool last_bit;
    unsigned run;
} tk_card;

/* A blank one, with a UID made from the seed. */
tk_card tk_card_new(uint64_t seed);

/* Makes it the field's tag, with no power yet. Both must then stay where they are. The field must
 * have been made for a key of 128 bits. Do it again after a change of `logic`. */
void tk_card_put(tk_card *card, tk_nfc_field *field);

#endif

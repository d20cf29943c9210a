/* The twin of rtl/card/tk_card_core.v: the twins of its blocks, wired as it wires them. */
#ifndef TK_TWIN_CARD_CORE_H
#define TK_TWIN_CARD_CORE_H

#include "twin/card_life.h"
#include "twin/card_simon.h"

typedef struct {
    unsigned pins; /* as for tk_nfc_twin_clock */
    bool allow, erase, mem_data, mem_busy;
} tk_card_inputs;

typedef struct {
    bool load, whisper, sample, owned, enrolled;
    tk_memory_request memory;
} tk_card_outputs;

/* Point `pairing` to a twin with a key of 128 bits, and leave the rest 0. It is held outside, so
 * that a field can take its short cuts with it. */
typedef struct {
    tk_nfc_twin *pairing;
    tk_type_a_twin type_a;
    tk_life_twin life;
    tk_simon_twin simon;
    bool has_key; /* it has been taken from the pairing, or is being loaded */
    uint8_t key[TK_CARD_KEY_BYTES], block[TK_SIMON_BLOCK_BYTES];

    /* The ports of the life cycle in the last cycle, for a bench of that block alone. */
    tk_life_inputs to_life;
    tk_life_leads leads;
    tk_life_outputs from_life;
} tk_card_twin;

/* Returns the outputs during one cycle with these inputs, and then takes its rising edge. */
tk_card_outputs tk_card_twin_clock(tk_card_twin *card, const tk_card_inputs *in);

/* Whether only the pairing has anything to do, until the next pause or reset. */
bool tk_card_twin_rests(const tk_card_twin *card);

/* The cipher's key, from the register that has this remainder: its top bit leaves first. */
void tk_card_key_of(tk_nfc_poly remainder, uint8_t key[TK_CARD_KEY_BYTES]);

#endif

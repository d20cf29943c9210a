/* The twin of rtl/card/tk_card_life.v. */
#ifndef TK_TWIN_CARD_LIFE_H
#define TK_TWIN_CARD_LIFE_H

#include "twin/card_memory.h"
#include "twin/card_type_a.h"

typedef struct {
    bool reset, erase, mem_data, mem_busy, random;
    tk_type_a_outputs frame;
    bool encrypting, cipher_busy, key_bit, block_bit;
} tk_life_inputs;

/* The outputs that tk_card_type_a needs in order to give its own. */
typedef struct {
    bool hold, count, has_body, own_bit;
} tk_life_leads;

/* The others. */
typedef struct {
    tk_memory_request memory;
    bool owned, enrolled, sample, wrong, start, key_shift, key_bit, block_shift, block_bit;
} tk_life_outputs;

typedef enum {
    TK_LIFE_BOOT,
    TK_LIFE_LOAD,
    TK_LIFE_CLEAR,
    TK_LIFE_CLEARED,
    TK_LIFE_WRITE,
    TK_LIFE_CHECK,
    TK_LIFE_SEAL,
    TK_LIFE_IDLE
} tk_life_job;

/* All 0 is a card as a reset leaves it. */
typedef struct {
    tk_card_purpose state;
    tk_life_job job;
    bool asked; /* the memory has been told of the present address */
    bool loaded, keep, armed;
} tk_life_twin;

/* Of in->frame, this needs only the argument. */
tk_life_leads tk_life_twin_leads(const tk_life_twin *twin, const tk_life_inputs *in);

/* Returns the outputs during a cycle, and then takes its rising edge. */
tk_life_outputs tk_life_twin_clock(tk_life_twin *twin, const tk_life_inputs *in);

#endif

/* A Verilated tk_card or tk_card_core, as the logic of a simulated card. */
#ifndef TK_BENCH_CARD_DEVICE_H
#define TK_BENCH_CARD_DEVICE_H

#include "twin/card.h"
#include "wrapper/sim.h"

typedef struct {
    tk_sim *sim;
    uint8_t *clk, *rst, *pause, *allow, *erase, *mem_data, *mem_busy;
    uint8_t *random, *sample; /* NULL for tk_card, which has its own source */
    const uint8_t *load, *whisper, *owned, *enrolled, *read, *write, *data;
    tk_pin address;
} tk_rtl_card;

tk_rtl_card tk_rtl_card_on(tk_sim *sim);

/* The two halves of a cycle, for a bench that clocks the model itself. */
void tk_rtl_card_set(const tk_rtl_card *rtl, const tk_card_inputs *in);
tk_card_outputs tk_rtl_card_get(const tk_rtl_card *rtl);

/* The name of a port at which the two differ while it counts, or NULL. */
const char *tk_card_difference(const tk_card_outputs *a, const tk_card_outputs *b);

/* It points to `rtl`. */
tk_card_logic tk_rtl_card_logic(tk_rtl_card *rtl);

unsigned tk_card_quiet_of(const tk_model *model);

#endif

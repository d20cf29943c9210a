/* The cycle-accurate twin of rtl/tk_tag.v: the C tag, played out on the module's ports. */
#ifndef TK_TWIN_TAG_PINS_H
#define TK_TWIN_TAG_PINS_H

#include "twin/tag.h"

/* The twin keeps its own memory, so it has no i_ram_rdata. */
typedef struct {
    bool rst, random, slot, rx;
} tk_tag_inputs;

typedef struct {
    bool ready, tx, raw, key_valid, alarm;
    /* ram_we and ram_addr count only with ram_en; ram_wdata only with both. */
    tk_tag_clock clock;
} tk_tag_outputs;

typedef struct {
    tk_tag tag;
    tk_tag_clock trace[TK_TAG_MAX_CLOCKS];
    unsigned played;
} tk_tag_twin;

/* Starts as just after a reset. */
void tk_tag_twin_init(tk_tag_twin *twin, unsigned hash_bits, unsigned memory_bits);

/* Returns the outputs just before a rising edge with these inputs, and then takes that edge. */
tk_tag_outputs tk_tag_twin_clock(tk_tag_twin *twin, tk_tag_inputs inputs);

#endif

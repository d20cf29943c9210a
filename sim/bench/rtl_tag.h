/* A Verilated tk_tag with what a design puts around it: the RAM and a key register. */
#ifndef TK_BENCH_RTL_TAG_H
#define TK_BENCH_RTL_TAG_H

#include "twin/device.h"
#include "twin/rng.h"
#include "wrapper/sim.h"

typedef struct {
    tk_sim *sim;
    tk_pin clk, rst, random, slot, rx, ram_rdata;
    tk_pin ready, tx, raw, ram_en, ram_we, ram_addr, ram_wdata;
    tk_pin key_shift, key_bit, key_valid, alarm;
    tk_device_state since_reset; /* the key and the clocks */
    uint8_t ram[TK_MAX_MEMORY_BITS];
} tk_rtl_tag;

/* Finds the ports, and fills the RAM at random. */
void tk_rtl_tag_connect(tk_rtl_tag *tag, tk_sim *sim, tk_rng *rng);

/* Call it just before each rising edge. Returns i_ram_rdata for the next clock: the bit that is
 * read, or else `garbage`. */
static inline bool tk_rtl_tag_serve(tk_rtl_tag *tag, bool garbage) {
    tk_device_state *state = &tag->since_reset;
    state->clocks++;
    if (tk_pin_get(tag->key_shift)) {
        unsigned at = state->key_bits++;
        if (at < 8 * TK_MAX_KEY_BYTES)
            state->key[at / 8] |= (uint8_t)(tk_pin_get(tag->key_bit) << (7 - at % 8));
    }
    if (!tk_pin_get(tag->ram_en))
        return garbage;
    uint8_t *cell = &tag->ram[tk_pin_get(tag->ram_addr)];
    if (!tk_pin_get(tag->ram_we))
        return *cell;
    *cell = (uint8_t)tk_pin_get(tag->ram_wdata);
    return garbage;
}

/* A tk_device's `state`, for any context that starts with a tk_rtl_tag. */
tk_device_state tk_rtl_tag_state(const void *context);

#endif

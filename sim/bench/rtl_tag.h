/* Either Verilated tag, with what a design puts around tk_tag: the RAM and a key register. */
#ifndef TK_BENCH_RTL_TAG_H
#define TK_BENCH_RTL_TAG_H

#include "twin/device.h"
#include "twin/rng.h"
#include "wrapper/sim.h"

typedef struct {
    tk_sim *sim;
    tk_pin clk, rst, random, slot, rx, tx, raw, key_valid, alarm;
    /* A port that this tag lacks is tied off: ready high, and the others low. */
    tk_pin key;
    tk_pin ready, key_shift, key_bit, ram_en, ram_we, ram_addr, ram_wdata, ram_rdata;
    uint8_t high, low, unused;
    tk_device_state since_reset; /* the key and the clocks */
    uint8_t ram[TK_MAX_MEMORY_BITS];
} tk_rtl_tag;

/* Finds the ports, and fills any RAM at random. `tag` must not move afterwards. */
void tk_rtl_tag_connect(tk_rtl_tag *tag, tk_sim *sim, tk_rng *rng);

static inline void tk_append_key_bit(tk_device_state *state, unsigned bit) {
    unsigned at = state->key_bits++;
    if (at < 8 * TK_MAX_KEY_BYTES)
        state->key[at / 8] |= (uint8_t)(bit << (7 - at % 8));
}

/* Call it just before each rising edge. Returns i_ram_rdata for the next clock: the bit that is
 * read, or else `garbage`. */
static inline bool tk_rtl_tag_serve(tk_rtl_tag *tag, bool garbage) {
    tk_device_state *state = &tag->since_reset;
    state->clocks++;
    if (tk_pin_get(tag->key_shift))
        tk_append_key_bit(state, tk_pin_bit(tag->key_bit, 0));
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

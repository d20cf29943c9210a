#include "bench/rtl_device.h"

#include "twin/allocate.h"
#include "twin/rng.h"

typedef struct {
    tk_sim *sim;
    uint8_t *clk, *rst, *random, *slot, *rx, *ram_rdata;
    const uint8_t *ready, *tx, *ram_en, *ram_we, *ram_wdata;
    const uint8_t *key_shift, *key_bit, *key_valid, *alarm;
    tk_pin ram_addr;
    tk_device_state state;
    uint8_t ram[TK_MAX_MEMORY_BITS];
} rtl_tag;

static void take_key_bit(tk_device_state *state, unsigned bit) {
    if (state->key_bits < 8 * TK_MAX_KEY_BYTES)
        state->key[state->key_bits / 8] |= (uint8_t)(bit << (7 - state->key_bits % 8));
    state->key_bits++;
}

static void tick(rtl_tag *tag) {
    *tag->clk = 0;
    tk_sim_eval(tag->sim);
    uint8_t rdata = 0;
    if (*tag->ram_en) {
        uint8_t *cell = &tag->ram[tk_pin_get(tag->ram_addr)];
        rdata = *cell;
        if (*tag->ram_we)
            *cell = *tag->ram_wdata;
    }
    if (*tag->key_shift)
        take_key_bit(&tag->state, *tag->key_bit);
    *tag->clk = 1;
    tk_sim_eval(tag->sim);
    *tag->ram_rdata = rdata;
    tag->state.clocks++;
}

static void reset(void *context) {
    rtl_tag *tag = context;
    *tag->rst = 1;
    *tag->slot = 0;
    tick(tag);
    *tag->rst = 0;
    *tag->slot = 1; /* and it stays high: the tag ignores it while busy */
    tag->state = (tk_device_state){0};
}

static unsigned slot(void *context, unsigned rx, unsigned random) {
    rtl_tag *tag = context;
    *tag->rx = (uint8_t)rx;
    *tag->random = (uint8_t)random;
    do
        tick(tag);
    while (!*tag->ready);
    return *tag->tx;
}

static tk_device_state state(const void *context) {
    const rtl_tag *tag = context;
    tk_device_state result = tag->state;
    result.accepted = *tag->key_valid;
    result.alarm = *tag->alarm;
    return result;
}

tk_device tk_rtl_device_open(const tk_model *model, uint64_t seed) {
    rtl_tag *tag = tk_allocate(sizeof *tag);
    tk_sim *sim = tk_sim_open(model, seed);
    *tag = (rtl_tag){.sim = sim,
                     .clk = tk_sim_byte(sim, "i_clk"),
                     .rst = tk_sim_byte(sim, "i_rst"),
                     .random = tk_sim_byte(sim, "i_random"),
                     .slot = tk_sim_byte(sim, "i_slot"),
                     .rx = tk_sim_byte(sim, "i_rx"),
                     .ram_rdata = tk_sim_byte(sim, "i_ram_rdata"),
                     .ready = tk_sim_byte(sim, "o_ready"),
                     .tx = tk_sim_byte(sim, "o_tx"),
                     .ram_en = tk_sim_byte(sim, "o_ram_en"),
                     .ram_we = tk_sim_byte(sim, "o_ram_we"),
                     .ram_wdata = tk_sim_byte(sim, "o_ram_wdata"),
                     .key_shift = tk_sim_byte(sim, "o_key_shift"),
                     .key_bit = tk_sim_byte(sim, "o_key_bit"),
                     .key_valid = tk_sim_byte(sim, "o_key_valid"),
                     .alarm = tk_sim_byte(sim, "o_alarm"),
                     .ram_addr = tk_sim_pin(sim, "o_ram_addr")};
    tk_rng rng = {seed};
    for (size_t i = 0; i < sizeof tag->ram; i++)
        tag->ram[i] = (uint8_t)tk_rng_bit(&rng);
    reset(tag);
    return (tk_device){tag, reset, slot, state};
}

void tk_rtl_device_close(tk_device device) {
    rtl_tag *tag = device.context;
    tk_sim_close(tag->sim);
    free(tag);
}

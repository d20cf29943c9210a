#include "bench/rtl_device.h"

#include "bench/rtl_tag.h"
#include "twin/allocate.h"

void tk_rtl_tag_connect(tk_rtl_tag *tag, tk_sim *sim, tk_rng *rng) {
    *tag = (tk_rtl_tag){.sim = sim,
                        .clk = tk_sim_pin(sim, "i_clk"),
                        .rst = tk_sim_pin(sim, "i_rst"),
                        .random = tk_sim_pin(sim, "i_random"),
                        .slot = tk_sim_pin(sim, "i_slot"),
                        .rx = tk_sim_pin(sim, "i_rx"),
                        .ram_rdata = tk_sim_pin(sim, "i_ram_rdata"),
                        .ready = tk_sim_pin(sim, "o_ready"),
                        .tx = tk_sim_pin(sim, "o_tx"),
                        .raw = tk_sim_pin(sim, "o_raw"),
                        .ram_en = tk_sim_pin(sim, "o_ram_en"),
                        .ram_we = tk_sim_pin(sim, "o_ram_we"),
                        .ram_addr = tk_sim_pin(sim, "o_ram_addr"),
                        .ram_wdata = tk_sim_pin(sim, "o_ram_wdata"),
                        .key_shift = tk_sim_pin(sim, "o_key_shift"),
                        .key_bit = tk_sim_pin(sim, "o_key_bit"),
                        .key_valid = tk_sim_pin(sim, "o_key_valid"),
                        .alarm = tk_sim_pin(sim, "o_alarm")};
    for (size_t i = 0; i < sizeof tag->ram; i++)
        tag->ram[i] = (uint8_t)tk_rng_bit(rng);
}

tk_device_state tk_rtl_tag_state(const void *context) {
    const tk_rtl_tag *tag = context;
    tk_device_state state = tag->since_reset;
    state.accepted = tk_pin_get(tag->key_valid);
    state.alarm = tk_pin_get(tag->alarm);
    return state;
}

static void tick(tk_rtl_tag *tag) {
    tk_pin_set(tag->clk, 0);
    tk_sim_eval(tag->sim);
    bool rdata = tk_rtl_tag_serve(tag, false);
    tk_pin_set(tag->clk, 1);
    tk_sim_eval(tag->sim);
    tk_pin_set(tag->ram_rdata, rdata);
}

static void reset(void *context) {
    tk_rtl_tag *tag = context;
    tk_pin_set(tag->rst, 1);
    tk_pin_set(tag->slot, 0);
    tick(tag);
    tk_pin_set(tag->rst, 0);
    tk_pin_set(tag->slot, 1); /* and it stays high: the tag ignores it while busy */
    tag->since_reset = (tk_device_state){0};
}

static unsigned slot(void *context, unsigned rx, unsigned random) {
    tk_rtl_tag *tag = context;
    tk_pin_set(tag->rx, rx);
    tk_pin_set(tag->random, random);
    do
        tick(tag);
    while (!tk_pin_get(tag->ready));
    return (unsigned)tk_pin_get(tag->tx);
}

tk_device tk_rtl_device_open(const tk_model *model, uint64_t seed) {
    tk_rtl_tag *tag = tk_allocate(sizeof *tag);
    tk_rng rng = {seed};
    tk_rtl_tag_connect(tag, tk_sim_open(model, seed), &rng);
    reset(tag);
    return (tk_device){tag, reset, slot, tk_rtl_tag_state};
}

void tk_rtl_device_close(tk_device device) {
    tk_rtl_tag *tag = device.context;
    tk_sim_close(tag->sim);
    free(tag);
}

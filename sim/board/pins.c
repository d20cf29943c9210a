#include "board/pins.h"

#include <stddef.h>

enum {
    BYTE_BITS = 10, /* with start and stop */
    POWER_UP_CLOCKS = 300
};

static uint8_t *input(tk_sim *sim, const char *name) {
    return tk_sim_has_pin(sim, name) ? tk_sim_byte(sim, name) : NULL;
}

void tk_pins_open(tk_pins *pins, const tk_model *model, tk_pins_config config) {
    tk_sim *sim = tk_sim_open(model, config.seed);
    *pins = (tk_pins){.config = config,
                      .sim = sim,
                      .clk = tk_sim_byte(sim, "i_clk"),
                      .rx = input(sim, "i_rx"),
                      .button = input(sim, "i_button"),
                      .pause = input(sim, "i_pause"),
                      .tx = tk_sim_byte(sim, "o_tx"),
                      .leds = tk_sim_pin(sim, "o_leds"),
                      .step = (1 + config.baud_error) / config.clock_mhz,
                      .sending_at = BYTE_BITS + 1,
                      .receiving_at = -1};
    tk_pins_press(pins, false);
    if (pins->pause != NULL)
        *pins->pause = 1; /* as its pull-up leaves it */
    while (pins->clocks < POWER_UP_CLOCKS)
        tk_pins_clock(pins);
}

bool tk_pins_send(tk_pins *pins, uint8_t byte) {
    if (pins->sending_at < BYTE_BITS)
        return false;
    /* Back to back, a byte starts where the last one ended, which is between two clocks. */
    pins->sending_at = pins->sending_at < BYTE_BITS + 1 ? pins->sending_at - BYTE_BITS : 0;
    pins->sending = 1U << 9 | (unsigned)byte << 1;
    return true;
}

/* Samples each bit in its middle. A byte with no stop bit is dropped. */
static int listen(tk_pins *pins) {
    if (pins->receiving_at < 0) {
        if (!*pins->tx)
            pins->receiving_at = pins->receiving = pins->received_bits = 0;
        return TK_PINS_NOTHING;
    }
    pins->receiving_at += pins->step;
    if (pins->receiving_at >= pins->received_bits + 0.5)
        pins->receiving |= (unsigned)*pins->tx << pins->received_bits++;
    if (pins->received_bits < BYTE_BITS)
        return TK_PINS_NOTHING;
    pins->receiving_at = -1;
    return *pins->tx ? (int)(pins->receiving >> 1 & 0xff) : TK_PINS_NOTHING;
}

int tk_pins_clock(tk_pins *pins) {
    if (pins->rx != NULL)
        *pins->rx = pins->sending_at >= BYTE_BITS || pins->sending >> (int)pins->sending_at & 1;
    if (pins->sending_at < BYTE_BITS + 1)
        pins->sending_at += pins->step;
    *pins->clk = 0;
    tk_sim_eval(pins->sim);
    *pins->clk = 1;
    tk_sim_eval(pins->sim);
    pins->clocks++;
    return listen(pins);
}

void tk_pins_press(tk_pins *pins, bool pressed) {
    if (pins->button != NULL)
        *pins->button = (uint8_t)(pressed ^ pins->config.button_low);
}

unsigned tk_pins_lit(const tk_pins *pins) {
    return (unsigned)tk_pin_get(pins->leds) ^ pins->config.leds_low;
}

/* A Verilated board, driven only by its pins, with the host's UART at the other end of the line. */
#ifndef TK_BOARD_PINS_H
#define TK_BOARD_PINS_H

#include "wrapper/sim.h"

typedef struct {
    double clock_mhz;
    double baud_error; /* 0.02 makes the host 2% fast */
    unsigned leds_low, button_low;
    uint64_t seed; /* for registers that have no initial value */
} tk_pins_config;

typedef struct {
    tk_pins_config config;
    uint64_t clocks;

    tk_sim *sim;
    uint8_t *clk;
    uint8_t *rx, *button, *pause; /* NULL if the board has none */
    const uint8_t *tx;
    tk_pin leds;
    /* Bit times: in one clock, and since each direction's byte began. */
    double step, sending_at, receiving_at;
    unsigned sending, receiving, received_bits;
} tk_pins;

enum {
    TK_PINS_NOTHING = -1
};

/* Powers the board up. */
void tk_pins_open(tk_pins *pins, const tk_model *model, tk_pins_config config);

/* Starts a byte towards the board. False while the one before is still on the line. */
bool tk_pins_send(tk_pins *pins, uint8_t byte);

/* Runs one clock. Returns the board's byte that ended in it, or TK_PINS_NOTHING. */
int tk_pins_clock(tk_pins *pins);

/* Does nothing on a board with no button. */
void tk_pins_press(tk_pins *pins, bool pressed);

/* A 1 for each LED that is lit. */
unsigned tk_pins_lit(const tk_pins *pins);

#endif

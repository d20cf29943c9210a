/* A board with the NFC tag or the card, by its pins: a host on its serial line, and a reader on its
 * coil. wired.c takes the place of model/board/port.c, so the rest of the host's code runs as it
 * is, in simulated time. */
#ifndef TK_ICE40_WIRED_H
#define TK_ICE40_WIRED_H

#include "board/nfc_board.h"
#include "board/pins.h"
#include "twin/nfc_field.h"

/* The LEDs. */
enum {
    TK_LED_READY = 1,
    TK_LED_FIELD = 2,
    TK_LED_HEARD = 4,
    TK_LED_KEY = 8,
    TK_LED_ALARM = 16
};

typedef struct {
    tk_board host; /* first, as its port is how the calls of port.h find the rest */
    tk_pins pins;
    uint8_t *load, *whisper;

    /* The coil's reader. Its field is also on i_pause while the host works. */
    tk_nfc_field coil;
    uint64_t load_cycles, whisper_cycles; /* for which each pin was high */

    /* The cable. Bytes of the board's are counted from 1, and 0 means none. */
    unsigned latency_us; /* before each request */
    uint64_t bytes, changed_byte, lost_byte;
    uint64_t last_byte; /* after it the cable is dead */

    /* If not NULL, it is called before each cycle of the carrier. */
    void (*each_cycle)(void *context);
    void *context;

    double owed; /* clocks */
    uint8_t inbox[2 * TK_FRAME_MAX_BYTES];
    size_t taken, held;
} tk_wired;

/* Powers the board up. A bitstream's clock is the PLL's 30 MHz, and any other's the carrier. */
void tk_wired_open(tk_wired *board, const tk_model *model, unsigned leds_low, unsigned button_low);

/* A new host program starts, over a sound cable. Returns what tk_board_connect does. */
bool tk_wired_connect(tk_wired *board);

/* Lets time pass, and returns the LEDs that are then lit. */
unsigned tk_wired_lit_after(tk_wired *board, unsigned us);

#endif

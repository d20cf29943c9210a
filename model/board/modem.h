/* The corrected channel: the twin of rtl/board/tk_modem.v. */
#ifndef TK_BOARD_MODEM_H
#define TK_BOARD_MODEM_H

#include <stdbool.h>

typedef struct {
    unsigned tolerance;
    bool rst, raw, valid, chip;
} tk_modem_inputs;

/* All zeros is the state after a reset. */
typedef struct {
    unsigned chips, ones;
    bool slot, bit; /* the outputs; `bit` counts only with `slot` */
} tk_modem;

/* Takes one rising edge. */
void tk_modem_clock(tk_modem *modem, tk_modem_inputs inputs);

#endif

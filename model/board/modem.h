/* The corrected channel: the twin of rtl/board/tk_modem.v, and the repetition that it needs. */
#ifndef TK_BOARD_MODEM_H
#define TK_BOARD_MODEM_H

#include "tagkey.h"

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

/* The chance that noise turns the majority of an odd number of chips. */
double tk_modem_error(double noise, unsigned repetition);

/* The most that the clean slots may add to the chance that an honest pairing aborts. */
#define TK_MODEM_ABORT_RATE 0.001

/* The least odd number of chips for each clean slot that keeps a pairing of this plan within
 * TK_MODEM_ABORT_RATE, at a `noise` from 0 to 0.5. Returns 0 if a million are too few. */
unsigned tk_modem_repetition(const tk_plan *plan, double noise);

#endif

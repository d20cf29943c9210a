/* The twin of rtl/tk_berger.v: the binary digits of the number of zeros in a word. */
#ifndef TK_TWIN_BERGER_H
#define TK_TWIN_BERGER_H

#include "lib/buffered_air.h"

/* Set `length` and leave the rest 0. */
typedef struct {
    unsigned length;
    unsigned zeros;
    unsigned shown; /* check bits so far */
} tk_berger_twin;

typedef struct {
    bool clear, step, check, bit;
} tk_berger_inputs;

/* Returns o_check just before a rising edge with these inputs, and then takes that edge. */
static inline bool tk_berger_twin_clock(tk_berger_twin *twin, tk_berger_inputs inputs) {
    bool digit = twin->zeros >> twin->shown & 1;
    if (inputs.step && inputs.check)
        twin->shown++;
    else if (inputs.step && !inputs.bit)
        twin->zeros++;
    if (inputs.clear || twin->shown == tk_berger_bits(twin->length))
        *twin = (tk_berger_twin){.length = twin->length};
    return digit;
}

#endif

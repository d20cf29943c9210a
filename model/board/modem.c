#include "board/modem.h"

#include <math.h>

void tk_modem_clock(tk_modem *modem, tk_modem_inputs inputs) {
    modem->chips += inputs.valid;
    modem->ones += inputs.valid && inputs.chip;
    modem->slot = !inputs.rst && modem->chips == (inputs.raw ? 1 : 2 * inputs.tolerance + 1);
    modem->bit = 2 * modem->ones > modem->chips;
    if (inputs.rst || modem->slot)
        modem->chips = modem->ones = 0;
}

/* The binomial tail, summed from its largest term, which is the narrowest wrong majority. */
double tk_modem_error(double noise, unsigned repetition) {
    unsigned least = repetition / 2 + 1;
    double n = repetition, sum = 0;
    double term = exp(lgamma(n + 1) - lgamma(least + 1) - lgamma(n - least + 1) +
                      least * log(noise) + (n - least) * log1p(-noise));
    for (unsigned wrong = least; wrong <= repetition; wrong++) {
        sum += term;
        term *= (n - wrong) / (wrong + 1) * noise / (1 - noise);
    }
    return sum;
}

unsigned tk_modem_repetition(const tk_plan *plan, double noise) {
    enum {
        TOO_MANY = 500000
    };
    double allowed = TK_MODEM_ABORT_RATE / (plan->expected_slots - plan->expected_raw_slots);
    unsigned low = 0, high = TOO_MANY;
    while (low < high) {
        unsigned tolerance = (low + high) / 2;
        if (tk_modem_error(noise, 2 * tolerance + 1) <= allowed)
            high = tolerance;
        else
            low = tolerance + 1;
    }
    return low < TOO_MANY ? 2 * low + 1 : 0;
}

#include "board/modem.h"

void tk_modem_clock(tk_modem *modem, tk_modem_inputs inputs) {
    modem->chips += inputs.valid;
    modem->ones += inputs.valid && inputs.chip;
    modem->slot = !inputs.rst && modem->chips == (inputs.raw ? 1 : 2 * inputs.tolerance + 1);
    modem->bit = 2 * modem->ones > modem->chips;
    if (inputs.rst || modem->slot)
        modem->chips = modem->ones = 0;
}

/* Usage: TK_COVERAGE=FOLDER card_edges enrol|verify
 * Taps the linked netlist of tk_card_core on the simulated reader, and writes how often each net
 * changed. Prints the cycles for which the card had power. */
#include "bench/card_device.h"
#include "lab/card_desk.h"

#include <stdio.h>
#include <string.h>

static tk_desk desk;
static tk_card_logic netlist;
static unsigned long cycles;

/* Reset and pause together mean that the field is off. */
static tk_card_outputs clock_if_powered(void *context, const tk_card_inputs *in) {
    if (in->pins & TK_NFC_RESET && in->pins & TK_NFC_PAUSE)
        return (tk_card_outputs){0};
    cycles++;
    return netlist.clock(context, in);
}

int main(int argc, char **argv) {
    if (argc != 2)
        return 2;
    bool enrol = strcmp(argv[1], "enrol") == 0;
    tk_rtl_card rtl = tk_rtl_card_on(tk_sim_open(tk_model_at(0), 0));
    netlist = tk_rtl_card_logic(&rtl);
    tk_desk_open(&desk, tk_card_quiet_of(tk_model_at(0)), 1);
    tk_desk_use(&desk, (tk_card_logic){netlist.context, clock_if_powered});
    if (!enrol)
        tk_desk_issue(&desk);
    tk_status status = enrol ? tk_desk_enrol(&desk) : tk_desk_verify(&desk);
    tk_sim_close(rtl.sim);
    if (status != TK_OK || !tk_desk_enrolled(&desk)) {
        fprintf(stderr, "The card's netlist fails to %s.\n", argv[1]);
        return 1;
    }
    printf("%lu\n", cycles);
    return 0;
}

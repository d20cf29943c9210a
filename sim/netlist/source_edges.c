/* Usage: TK_COVERAGE=FOLDER source_edges
 * Takes one draw from the linked netlist of tk_source, with fair random bits in place of its rings,
 * and writes how often each net changed. Prints the cycles. */
#include "twin/nfc.h"
#include "twin/rng.h"
#include "wrapper/sim.h"

#include <stdio.h>

enum {
    RESET_CLOCKS = 2
};

int main(void) {
    tk_sim *sim = tk_sim_open(tk_model_at(0), 0);
    tk_rng rng = tk_rng_split(1, 0);
    for (unsigned cycle = 0; cycle < TK_NFC_PERIOD; cycle++) {
        *tk_sim_byte(sim, "i_rst") = cycle < RESET_CLOCKS;
        *tk_sim_byte(sim, "i_sample") = cycle % TK_NFC_BIT == TK_NFC_BIT - 1;
        *tk_sim_byte(sim, "i_rings") = tk_rng_next(&rng) & 3;
        for (uint8_t level = 0; level <= 1; level++) {
            *tk_sim_byte(sim, "i_clk") = level;
            tk_sim_eval(sim);
        }
    }
    bool stuck = *tk_sim_byte(sim, "o_stuck");
    tk_sim_close(sim);
    if (stuck)
        fputs("The source's netlist takes random bits for stuck ones.\n", stderr);
    else
        printf("%d\n", TK_NFC_PERIOD);
    return stuck;
}

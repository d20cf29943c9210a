/* Usage: nfc_draws VCD
 * Asks the linked netlist of tk_nfc for two draws, and records them for synth/layout/leak.awk, at
 * two steps of time a clock. Prints a line for each bit time: the step at which it starts and its
 * raw bit, for the first draw and then for the second. */
#include "bench/nfc_device.h"
#include "twin/rng.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    DRAWS = 2,
    BITS = TK_NFC_PERIOD / TK_NFC_BIT - 1, /* the turn takes no bit */
    SEED = 1
};

static tk_sim *sim;
static uint8_t *clk, *random_bit;
static uint64_t steps;

static void set_clock(uint8_t level, bool recorded) {
    *clk = level;
    tk_sim_eval(sim);
    if (recorded)
        tk_sim_dump(sim, steps++);
}

static void run(unsigned clocks) {
    while (clocks-- > 0) {
        set_clock(1, false);
        set_clock(0, false);
    }
}

static void pulse(const char *pin) {
    *tk_sim_byte(sim, pin) = 1;
    set_clock(0, false);
    run(1);
    *tk_sim_byte(sim, pin) = 0;
}

/* A real source changes i_random on any clock. Between samples it is the same in every draw. */
static bool draw(tk_rng *raw, uint64_t starts[BITS], bool bits[BITS]) {
    const uint8_t *sample = tk_sim_byte(sim, "o_sample");
    tk_rng between = tk_rng_split(SEED, 0);
    pulse("i_pause");
    for (unsigned waited = 0; !*sample && waited < TK_NFC_PERIOD; waited++)
        run(1);
    for (unsigned bit = 0; bit < BITS; bit++) {
        if (!*sample)
            return false;
        *random_bit = bits[bit] = tk_rng_bit(raw);
        set_clock(0, true);
        starts[bit] = steps - 1;
        for (unsigned clock = 1; clock <= TK_NFC_BIT; clock++) {
            set_clock(1, true);
            if (clock < TK_NFC_BIT)
                *random_bit = (uint8_t)tk_rng_bit(&between);
            set_clock(0, clock < TK_NFC_BIT);
        }
    }
    run(TK_NFC_BIT);
    return true;
}

int main(int argc, char **argv) {
    uint64_t starts[DRAWS][BITS];
    bool bits[DRAWS][BITS];
    tk_rng raw = tk_rng_split(SEED, 1);
    sim = tk_sim_open(tk_model_at(0), 0);
    if (argc != 2 || !tk_sim_wave(sim, argv[1])) {
        fputs("nfc_draws needs a file that it can write.\n", stderr);
        return 2;
    }
    clk = tk_sim_byte(sim, "i_clk");
    random_bit = tk_sim_byte(sim, "i_random");
    pulse("i_rst");
    run(tk_nfc_config_of(tk_model_at(0)).quiet * TK_NFC_PERIOD);
    for (unsigned n = 0; n < DRAWS; n++)
        if (!draw(&raw, starts[n], bits[n])) {
            fputs("The tag does not take a raw bit in each bit time of a draw.\n", stderr);
            return 1;
        }
    tk_sim_close(sim);
    /* The first bit time's record also holds all that changed before it. */
    for (unsigned bit = 1; bit < BITS; bit++)
        printf("%" PRIu64 " %d %" PRIu64 " %d\n", starts[0][bit], bits[0][bit], starts[1][bit],
               bits[1][bit]);
    return 0;
}

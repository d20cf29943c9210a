/* Usage: make_trace cu8|cs8|cs16|cf32|widened white|held|stepped|bursts SAMPLES OFFSET >FILE
 * Writes Gaussian I/Q noise of deviation 16, the same on every run, around a DC offset. `held`
 * gives each sample twice, `stepped` has half the level in its second half, and `bursts` has half
 * but for 8 samples in 320. `widened` is the numbers of cu8, less 127.4, scaled to fill cs16. */
#include "bench/number.h"
#include "twin/rng.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static double gaussian(tk_rng *rng) {
    double radius = sqrt(-2 * log(((double)(tk_rng_next(rng) >> 11) + 0.5) * 0x1p-53));
    return radius * cos((double)(tk_rng_next(rng) >> 11) * 0x1p-52 * M_PI);
}

static void put_bytes(uint32_t word, unsigned count) {
    for (unsigned i = 0; i < count; i++)
        putchar((int)(word >> 8 * i & 0xff));
}

static void put_number(const char *format, double value) {
    if (strcmp(format, "cf32") == 0) {
        float number = (float)(value / 128);
        uint32_t word = 0;
        memcpy(&word, &number, sizeof word);
        put_bytes(word, 4);
    } else if (strcmp(format, "cs16") == 0) {
        put_bytes((uint32_t)lround(256 * value), 2);
    } else if (strcmp(format, "widened") == 0) {
        put_bytes((uint32_t)(int32_t)((round(value + 127.5) - 127.4) / 128 * 32767), 2);
    } else {
        put_bytes((uint32_t)lround(value + (strcmp(format, "cu8") == 0 ? 127.5 : 0)), 1);
    }
}

int main(int argc, char **argv) {
    uint64_t count = 0, offset = 0;
    if (argc != 5 || !tk_parse_number(argv[3], &count) || !tk_parse_number(argv[4], &offset)) {
        fprintf(stderr, "Usage: %s FORMAT KIND SAMPLES OFFSET\n", argv[0]);
        return 2;
    }
    bool held = strcmp(argv[2], "held") == 0, stepped = strcmp(argv[2], "stepped") == 0;
    bool bursts = strcmp(argv[2], "bursts") == 0;
    tk_rng rng = {1};
    double i = 0, q = 0;
    for (uint64_t n = 0; n < count; n++) {
        if (!held || n % 2 == 0) {
            i = gaussian(&rng);
            q = gaussian(&rng);
        }
        double level = (stepped && n >= count / 2) || (bursts && n % 320 >= 8) ? 8 : 16;
        put_number(argv[1], level * i + (double)offset);
        put_number(argv[1], level * q - (double)offset);
    }
    return fflush(stdout) != 0;
}

/* Telling a capture's type from its numbers. sim/cli/trace_test.sh has whole files. */
#include "unit/unit.h"

#include "twin/capture.h"

enum {
    NUMBERS = 4096
};

/* How a program saves a radio's signed 8-bit number k: as k * scale + offset, cut to the type. */
typedef struct {
    const char *type;
    double scale, offset;
} storage;

static const storage storages[] = {
    {"cu8", 1, 128},
    {"cs8", 1, 0},
    {"cs16", 1, 0},
    {"cs16", 1, 128}, /* cu8, only widened */
    {"cs16", 16, 0},
    {"cs16", 100, 0},
    {"cs16", 256, 0},
    {"cs16", 257, 128},
    {"cs16", 32767 / 128.0, 0.6 * 32767 / 128}, /* an RTL-SDR's bytes, less 127.4 */
    {"cs16_be", 32767 / 128.0, 0.6 * 32767 / 128},
    {"cu16", 256, 32768},
    {"cu16", 257, 128 * 257},
    {"cs32", 65536, 0},
    {"cs32", 0x1p24 - 0.1, 1e6},
    {"cf32", 1, 0},
    {"cf32", 1, 128},
    {"cf32", 1 / 128.0, 0.5 / 128},
    {"cf32", 1 / 127.5, 0.5 / 127.5},
    {"cf32", 1 / 255.0, 128 / 255.0},
    {"cf32_be", 1 / 128.0, 0.6 / 128},
    {"cf64", 1, 0},
    {"cf64", 1 / 127.5, 0.5 / 127.5},
};

static void put(const tk_sample_type *type, uint8_t *bytes, double number) {
    float single = (float)number;
    uint32_t single_word = 0;
    uint64_t word = 0;
    memcpy(&single_word, &single, sizeof single_word);
    memcpy(&word, &number, sizeof word);
    if (type->kind != 'f')
        word = (uint64_t)(int64_t)number;
    else if (type->width == sizeof single)
        word = single_word;
    for (size_t i = 0; i < type->width; i++)
        bytes[type->big_endian ? type->width - 1 - i : i] = (uint8_t)(word >> 8 * i);
}

/* Whole numbers that are about Gaussian: twelve uniform draws have a deviation of 1. */
static double noise(tk_rng *rng, double deviation) {
    double sum = -6;
    for (unsigned i = 0; i < 12; i++)
        sum += (double)tk_rng_next(rng) * 0x1p-64;
    return round(deviation * sum);
}

TEST("8-bit noise is known in every wider type, at any scale and offset") {
    static const double deviations[] = {2, 5, 12};
    static uint8_t bytes[NUMBERS * sizeof(double)];
    const tk_sample_type *cs8 = tk_sample_type_named("cs8");
    for (const storage *s = storages; s < storages + COUNT(storages); s++) {
        const tk_sample_type *type = tk_sample_type_named(s->type);
        size_t size = NUMBERS * type->width;
        for (size_t level = 0; level < COUNT(deviations); level++) {
            for (size_t at = 0; at < size; at += type->width)
                put(type, bytes + at, noise(rng, deviations[level]) * s->scale + s->offset);
            bool known = tk_sample_type_evident(bytes, size) == type &&
                         tk_sample_type_likely(bytes, size, type) == type &&
                         tk_sample_type_likely(bytes, size, cs8) == type;
            if (!known)
                printf("# %s times %g, deviation %g\n", s->type, s->scale, deviations[level]);
            EXPECT(known);
        }
    }
}

TEST("no type is guessed where the numbers do not tell one") {
    static uint8_t bytes[2 * NUMBERS];
    const tk_sample_type *cs16 = tk_sample_type_named("cs16");
    EXPECT(tk_sample_type_evident(bytes, sizeof bytes) == NULL); /* all zeros */
    tk_rng_fill(rng, bytes, sizeof bytes);
    EXPECT(tk_sample_type_evident(bytes, sizeof bytes) == NULL);
    for (size_t at = 0; at < sizeof bytes; at++)
        bytes[at] = (uint8_t)(int)noise(rng, 5);
    EXPECT(tk_sample_type_evident(bytes, 1024) == NULL); /* too few */

    /* A drifting offset hides the grid, and the two bytes of a number then pass for I and Q. */
    for (size_t n = 0; n < NUMBERS; n++)
        put(cs16, bytes + 2 * n, 255 * (noise(rng, 5) + 0.3 * sin((double)n / 500)));
    const tk_sample_type *guess = tk_sample_type_evident(bytes, sizeof bytes);
    EXPECT(guess == NULL || guess == cs16);
    EXPECT(tk_sample_type_likely(bytes, sizeof bytes, cs16) == cs16);
}

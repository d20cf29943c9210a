/* Usage: make_field FORM FLOOR [EVERY] >WAV
 * 40 pauses of 38 cycles, 192 apart, at 100 MS/s. Each pause, or each EVERY-th, falls only to FLOOR
 * per cent; the others to 1. FORM is what the instrument saves: see forms below. */
#include "bench/number.h"

#include <math.h>
#include <sndfile.h>
#include <string.h>
#include <unistd.h>

enum {
    RATE = 100000000,
    CARRIER_HZ = 13560000,
    PAUSES = 40,
    /* In cycles. */
    MARGIN = 1000,
    PAUSE = 38,
    PERIOD = 192
};

/* A sample is offset + envelope * (level + wave * the carrier's sine). A second channel has the
 * cosine, and so is Q. `idle` is how long the field is off at the end, in cycles. */
static const struct form {
    const char *name;
    double offset, level, wave;
    int channels, format;
    unsigned idle;
} forms[] = {
    {"envelope", 0, 1, 0, 1, SF_FORMAT_WAV, 0},
    {"inverted", 0, -1, 0, 1, SF_FORMAT_WAV, 0},
    {"iq", 0, 0, 1, 2, SF_FORMAT_WAV, 0},
    {"rifx", 0, 1, 0, 1, SF_FORMAT_WAV | SF_ENDIAN_BIG, 0},
    {"rf64", 0, 1, 0, 1, SF_FORMAT_RF64, 0},
    {"w64", 0, 1, 0, 1, SF_FORMAT_W64, 0},
    {"ac-coupled", -0.85, 1, 0, 1, SF_FORMAT_WAV, 0},
    {"carrier", 0, 0, 1, 1, SF_FORMAT_WAV, 0},
    {"brief-carrier", 0, 0, 1, 1, SF_FORMAT_WAV, 200000},
    {"offset-carrier", 1, 0, 1, 1, SF_FORMAT_WAV, 0},
    {"switched-off", 0, 1, 0, 1, SF_FORMAT_WAV, 5000},
};

static double envelope_at(double cycle, double bottom, uint64_t every) {
    if (cycle >= 2 * MARGIN + PAUSES * PERIOD)
        return 0;
    double place = (cycle - MARGIN) / PERIOD;
    if (place < 0 || place >= PAUSES || fmod(place, 1) * PERIOD >= PAUSE)
        return 1;
    return (uint64_t)place % every == 0 ? bottom : 0.01;
}

int main(int argc, char **argv) {
    uint64_t percent = 0, every = 1;
    const struct form *form = NULL;
    for (size_t i = 0; argc >= 3 && i < sizeof forms / sizeof *forms; i++)
        form = strcmp(argv[1], forms[i].name) == 0 ? &forms[i] : form;
    if (form == NULL || !tk_parse_number(argv[2], &percent) ||
        (argc > 3 && !tk_parse_number(argv[3], &every)) || every == 0)
        return 2;
    SF_INFO info = {
        .samplerate = RATE, .channels = form->channels, .format = form->format | SF_FORMAT_PCM_16};
    SNDFILE *out = sf_open_fd(STDOUT_FILENO, SFM_WRITE, &info, 0);
    if (out == NULL)
        return 1;
    uint64_t cycles = 2 * MARGIN + PAUSES * PERIOD + form->idle;
    for (uint64_t n = 0; n < cycles * RATE / CARRIER_HZ; n++) {
        double cycle = (double)n * CARRIER_HZ / RATE, phase = 2 * M_PI * cycle;
        double envelope = envelope_at(cycle, (double)percent / 100, every);
        /* A third of full scale leaves room for the offset. */
        const double sample[] = {
            (form->offset + envelope * (form->level + form->wave * sin(phase))) / 3,
            envelope * form->wave * cos(phase) / 3};
        sf_writef_double(out, sample, 1);
    }
    return sf_close(out) != 0;
}

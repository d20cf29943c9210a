/* A recording of a reader's field, as the level of its envelope at each cycle of the carrier. */
#ifndef TK_AIR_RECORDING_H
#define TK_AIR_RECORDING_H

#include <stddef.h>

/* A pause goes below 5% of the carrier. In real recordings a card's reply comes down to 10%. */
enum {
    TK_THRESHOLD_PERCENT = 7
};

typedef struct {
    float *level; /* for the caller to free */
    size_t cycles;
    double carrier, threshold, lowest; /* levels */
    /* Dips that have a pause's shape but stay above the threshold, and the highest floor of one. */
    size_t shallow_pauses;
    double shallowest;
} tk_recording;

/* Takes a WAV file of an envelope or of I/Q. Any other ends the program, with the cause. */
tk_recording tk_recording_read(const char *path);

#endif

#include "twin/rng.h"

tk_rng tk_rng_split(uint64_t seed, uint64_t branch) {
    tk_rng mixer = {seed};
    mixer.state = tk_rng_next(&mixer) ^ branch;
    return (tk_rng){tk_rng_next(&mixer)};
}

static bool fill(void *context, uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)tk_rng_next(context);
    return true;
}

tk_random tk_rng_random(tk_rng *rng) {
    return (tk_random){rng, fill};
}

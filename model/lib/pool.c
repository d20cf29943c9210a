#include "lib/pool.h"

#include "lib/bits.h"

#include <string.h>

/* A sound source fails this with a chance below 2^-60. */
static bool looks_random(const uint8_t *bytes, size_t count) {
    unsigned ones = 0;
    for (size_t i = 0; i < count; i++)
        ones += tk_ones(bytes[i]);
    for (size_t period = 1; period <= count / 2; period++)
        if (bytes[0] == bytes[period] && memcmp(bytes, bytes + period, count - period) == 0)
            return false;
    return ones > 2 * count && ones < 6 * count;
}

static bool refill(tk_pool *pool) {
    uint8_t before[8];
    memcpy(before, pool->bytes, sizeof before);
    bool sound = pool->source->fill(pool->source->context, pool->bytes, sizeof pool->bytes) &&
                 memcmp(before, pool->bytes, sizeof before) != 0 &&
                 looks_random(pool->bytes, sizeof pool->bytes);
    tk_wipe(before, sizeof before);
    pool->bits_left = sound ? 8 * sizeof pool->bytes : 0;
    return sound;
}

tk_status tk_pool_draw(tk_pool *pool, unsigned bits, uint64_t *value) {
    for (*value = 0; bits > 0;) {
        if (pool->bits_left == 0 && !refill(pool))
            return TK_RANDOM_FAILED;
        unsigned in_byte = (pool->bits_left - 1) % 8 + 1, taken = in_byte < bits ? in_byte : bits;
        pool->bits_left -= taken;
        unsigned byte = pool->bytes[pool->bits_left / 8];
        *value = *value << taken | (byte >> pool->bits_left % 8 & ((1U << taken) - 1));
        bits -= taken;
    }
    return TK_OK;
}

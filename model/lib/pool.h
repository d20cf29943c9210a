/* The reader's random bits: drawn from the caller's source in blocks, and checked. */
#ifndef TK_POOL_H
#define TK_POOL_H

#include "tagkey.h"

/* Set `source` and leave the rest 0. */
typedef struct {
    const tk_random *source;
    uint8_t bytes[64];
    unsigned bits_left;
} tk_pool;

/* Draws 1 to 64 bits. Returns TK_OK or TK_RANDOM_FAILED. */
tk_status tk_pool_draw(tk_pool *pool, unsigned bits, uint64_t *value);

#endif

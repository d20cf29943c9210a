/* A simulated tag as the channel sees it: the C tag, or a Verilated one. */
#ifndef TK_TWIN_DEVICE_H
#define TK_TWIN_DEVICE_H

#include "twin/stream.h"
#include "twin/tag.h"

typedef struct {
    bool accepted, alarm;
    uint8_t key[TK_MAX_KEY_BYTES]; /* buffered: the first bits out; stream: once accepted */
    unsigned key_bits;
    uint64_t clocks; /* since reset */
} tk_device_state;

typedef struct {
    void *context;
    /* Keeps the RAM. After it the tag sends 0 in the first slot. */
    void (*reset)(void *context);
    /* Ends a slot, and returns what the tag sends in the next. */
    unsigned (*slot)(void *context, unsigned rx, unsigned random);
    tk_device_state (*state)(const void *context);
    /* May be NULL. Ends `count` slots, faster; each has the lowest bit of one draw as its random
     * bit. Puts what the tag sent in each into `sent`, and returns as `slot` does. */
    unsigned (*run)(void *context, const uint8_t *rx, tk_rng random, uint8_t *sent, size_t count);
} tk_device;

/* Room for the C tag of any form. */
typedef union {
    tk_tag buffered;
    tk_stream stream;
} tk_twin;

/* Makes `twin` a new tag with the form and the parameters in `config`. */
tk_device tk_twin_device(tk_twin *twin, const tk_config2 *config);

#endif

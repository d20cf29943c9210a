/* The simulated air: a link to a device. A raw slot reaches its receiver through noise, and Eve
 * through an independent noise of her own. A field that is left 0 adds nothing. */
#ifndef TK_TWIN_CHANNEL_H
#define TK_TWIN_CHANNEL_H

#include "twin/device.h"
#include "twin/rng.h"
#include "twin/trace.h"

/* What Eve can do in a slot. Her energy arrives on top of the noise. */
enum {
    TK_RAISE_AT_TAG = 1,
    TK_RAISE_AT_READER = 2,
    TK_RAISE = TK_RAISE_AT_TAG | TK_RAISE_AT_READER,
    TK_CANCEL = 4 /* outside the threat model: removes the energy, before any raising */
};

/* All that Eve is given. In a raw slot the sender's bit is her best guess. */
typedef struct {
    bool raw;
    uint8_t from_reader, from_tag;
    float odds; /* of a raw slot: her natural log-odds that it was 1. Infinite if she is sure */
} tk_overheard;

/* The whole truth about a slot, for recorders and referees. */
typedef struct {
    tk_slot slot;
    unsigned tag_sent, tag_heard, reader_heard, tag_random;
} tk_slot_event;

typedef struct {
    tk_device device;
    tk_rng rng; /* the noises and the tag's random bits */

    /* A raw 0 is heard wrong with chance noise - skew, and a raw 1 with noise + skew. */
    double noise, skew;
    double bias; /* the tag's source gives 1 with chance 0.5 + bias */

    /* If not NULL, it takes the place of noise and skew, from chip `place` on. Each clean slot is
     * the majority of so many of its chips, or perfect if that number is 0. */
    const tk_trace *trace;
    size_t place;
    unsigned down_chips, up_chips;

    tk_listener listener;
    double eve_noise; /* the chance that her best guess of a raw slot is wrong */

    /* Each may be NULL. `eve` hears a slot and returns what she does in that same slot. */
    unsigned (*eve)(void *context, tk_overheard overheard);
    void (*eve_reset)(void *context);
    void *eve_context;
    void (*watch)(void *context, const tk_slot_event *event);
    void (*watch_reset)(void *context);
    void *watch_context;

    /* The channel's own, from the last reset on. */
    unsigned tag_tx;
    double eve_weight;
} tk_channel;

/* The link has no progress function. */
tk_link tk_channel_link(tk_channel *channel);

#endif

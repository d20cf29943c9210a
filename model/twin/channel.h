/* The simulated air: a link to a device, with a binary symmetric channel on each raw slot for the
 * tag and an independent one for Eve. */
#ifndef TK_TWIN_CHANNEL_H
#define TK_TWIN_CHANNEL_H

#include "twin/device.h"
#include "twin/rng.h"

/* What Eve can do in a slot. Her energy arrives on top of the noise. */
enum {
    TK_RAISE_AT_TAG = 1,
    TK_RAISE_AT_READER = 2,
    TK_RAISE = TK_RAISE_AT_TAG | TK_RAISE_AT_READER,
    TK_CANCEL = 4 /* outside the threat model: removes the energy, before any raising */
};

/* All that Eve is given. In a raw slot from_reader has passed through her noise. */
typedef struct {
    bool raw;
    unsigned from_reader, from_tag;
} tk_overheard;

/* The whole truth about a slot, for recorders and referees. */
typedef struct {
    tk_slot slot;
    unsigned tag_sent, tag_heard, reader_heard, tag_random;
} tk_slot_event;

typedef struct {
    tk_device device;
    double noise, eve_noise;
    tk_rng rng; /* the noise and the tag's random bits */

    /* Each may be NULL. `eve` hears a slot and returns what she does in that same slot. */
    unsigned (*eve)(void *context, tk_overheard overheard);
    void *eve_context;
    void (*watch)(void *context, const tk_slot_event *event);
    void *watch_context;

    unsigned tag_tx;
} tk_channel;

/* The link has no progress function. */
tk_link tk_channel_link(tk_channel *channel);

#endif

#include "twin/channel.h"

#include "lib/air.h"

static bool reset(void *context) {
    tk_channel *channel = context;
    channel->device.reset(channel->device.context);
    channel->tag_tx = 0;
    return true;
}

/* One draw serves a slot: 31 bits for each of the two noises, and one for the tag. */
static uint32_t threshold(double noise) {
    return (uint32_t)(noise * 0x1p31);
}

static bool exchange(void *context, const uint8_t *slots, uint8_t *heard, size_t count) {
    tk_channel *channel = context;
    uint32_t tag_flips = threshold(channel->noise), eve_flips = threshold(channel->eve_noise);
    for (size_t i = 0; i < count; i++) {
        uint64_t draw = tk_rng_next(&channel->rng);
        unsigned sent = slots[i] & 1U, raw = tk_slot_is_raw(slots[i]);
        tk_slot_event event = {.slot = slots[i],
                               .tag_sent = channel->tag_tx,
                               .tag_heard = sent ^ (raw & ((uint32_t)draw >> 1 < tag_flips)),
                               .reader_heard = channel->tag_tx,
                               .tag_random = draw & 1};
        if (channel->eve != NULL) {
            tk_overheard overheard = {raw, sent ^ (raw & (draw >> 33 < eve_flips)), event.tag_sent};
            unsigned action = channel->eve(channel->eve_context, overheard);
            if (action & TK_CANCEL)
                event.tag_heard = event.reader_heard = 0;
            event.tag_heard |= (action & TK_RAISE_AT_TAG) != 0;
            event.reader_heard |= (action & TK_RAISE_AT_READER) != 0;
        }
        heard[i] = (uint8_t)(event.reader_heard & (slots[i] == TK_LISTEN));
        channel->tag_tx =
            channel->device.slot(channel->device.context, event.tag_heard, event.tag_random);
        if (channel->watch != NULL)
            channel->watch(channel->watch_context, &event);
    }
    return true;
}

tk_link tk_channel_link(tk_channel *channel) {
    return (tk_link){.context = channel, .reset = reset, .exchange = exchange};
}

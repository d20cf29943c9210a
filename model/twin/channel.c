#include "twin/channel.h"

#include "lib/air.h"
#include "lib/listener.h"

#include <math.h>

static bool reset(void *context) {
    tk_channel *channel = context;
    channel->device.reset(channel->device.context);
    channel->tag_tx = 0;
    if (channel->eve_reset != NULL)
        channel->eve_reset(channel->eve_context);
    if (channel->watch_reset != NULL)
        channel->watch_reset(channel->watch_context);
    return true;
}

/* One draw serves a slot: 31 bits for each of the two noises, and one for the tag. */
static uint32_t threshold(double noise) {
    return (uint32_t)(noise * 0x1p31);
}

/* Eve's receiver, worked out once for a batch. */
typedef struct {
    uint32_t errs;
    double weight; /* hard: the odds that one bit gives. Soft: the margin, in deviations */
} receiver;

static receiver tune(const tk_channel *channel) {
    double q = channel->eve_noise;
    if (channel->eve == NULL || q == 0)
        return (receiver){0, INFINITY};
    return (receiver){threshold(q), channel->listener == TK_EVE_SOFT  ? tk_gaussian_margin(q)
                                    : channel->listener == TK_EVE_ANY ? INFINITY
                                                                      : log((1 - q) / q)};
}

static tk_overheard overhear(tk_channel *channel, receiver ear, const tk_slot_event *event,
                             uint32_t draw) {
    tk_overheard heard = {tk_slot_is_raw(event->slot), event->slot & 1U, (uint8_t)event->tag_sent,
                          0};
    if (!heard.raw)
        return heard;
    uint8_t *bit = tk_slot_listens(event->slot) ? &heard.from_tag : &heard.from_reader;
    if (channel->listener == TK_EVE_SOFT && ear.errs > 0) {
        double angle = (double)(tk_rng_next(&channel->rng) >> 11) * 0x1p-52 * M_PI;
        double noise = sqrt(-2 * log((draw + 0.5) * 0x1p-31)) * cos(angle);
        heard.odds = (float)(2 * ear.weight * ((*bit ? ear.weight : -ear.weight) + noise));
        *bit = heard.odds > 0;
        return heard;
    }
    /* Of the slots that `any` misses, she guesses half wrong. */
    *bit ^= draw < ear.errs;
    if (channel->listener != TK_EVE_ANY || draw / 2 >= ear.errs)
        heard.odds = (float)(*bit ? ear.weight : -ear.weight);
    return heard;
}

static bool turns_clean(tk_channel *channel, unsigned bit, double errors, unsigned chips) {
    if (channel->trace != NULL && chips > 0)
        return tk_trace_turns(channel->trace, &channel->place, bit, chips);
    return errors > 0 && tk_rng_chance(&channel->rng, errors);
}

static bool exchange(void *context, const uint8_t *slots, uint8_t *heard, size_t count) {
    tk_channel *channel = context;
    const uint32_t errs[2] = {threshold(channel->noise - channel->skew),
                              threshold(channel->noise + channel->skew)};
    receiver ear = tune(channel);
    for (size_t i = 0; i < count; i++) {
        uint64_t draw = tk_rng_next(&channel->rng);
        tk_slot_event event = {slots[i], channel->tag_tx, slots[i] & 1U, channel->tag_tx, draw & 1};
        bool up = tk_slot_listens(slots[i]);
        unsigned *bit = up ? &event.reader_heard : &event.tag_heard;
        if (!tk_slot_is_raw(slots[i]))
            *bit ^= up ? turns_clean(channel, *bit, channel->up_errors, channel->up_chips)
                       : turns_clean(channel, *bit, channel->down_errors, channel->down_chips);
        else if (channel->trace != NULL)
            *bit ^= tk_trace_turns(channel->trace, &channel->place, *bit, 1);
        else
            *bit ^= (uint32_t)draw >> 1 < errs[*bit];
        if (channel->bias != 0)
            event.tag_random = tk_rng_chance(&channel->rng, 0.5 + channel->bias);

        if (channel->eve != NULL) {
            unsigned action = channel->eve(channel->eve_context,
                                           overhear(channel, ear, &event, (uint32_t)(draw >> 33)));
            if (action & TK_CANCEL)
                event.tag_heard = event.reader_heard = 0;
            event.tag_heard |= (action & TK_RAISE_AT_TAG) != 0;
            event.reader_heard |= (action & TK_RAISE_AT_READER) != 0;
        }
        heard[i] = (uint8_t)(event.reader_heard & up);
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

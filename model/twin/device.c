#include "twin/device.h"

#include <string.h>

static void reset(void *context) {
    tk_tag_reset(context);
}

static unsigned slot(void *context, unsigned rx, unsigned random) {
    tk_tag *tag = context;
    tk_tag_slot(tag, rx, random);
    return tag->tx;
}

static tk_device_state state(const void *context) {
    const tk_tag *tag = context;
    tk_device_state result = {.accepted = tag->stage == TK_TAG_ACCEPTED,
                              .alarm = tag->stage == TK_TAG_ALARMED,
                              .key_bits = tag->key_bits,
                              .clocks = tag->clocks};
    memcpy(result.key, tag->key, sizeof result.key);
    return result;
}

tk_device tk_tag_device(tk_tag *tag) {
    return (tk_device){tag, reset, slot, state};
}

#include "twin/tag_pins.h"

void tk_tag_twin_init(tk_tag_twin *twin, unsigned hash_bits, unsigned memory_bits) {
    tk_tag_init(&twin->tag, hash_bits, memory_bits);
    twin->tag.trace = twin->trace;
    twin->played = twin->tag.traced = 0;
}

tk_tag_outputs tk_tag_twin_clock(tk_tag_twin *twin, tk_tag_inputs inputs) {
    tk_tag *tag = &twin->tag;
    tk_tag_outputs outputs = {.ready = twin->played == tag->traced};
    if (outputs.ready) {
        outputs.tx = tag->tx;
        outputs.raw = tk_tag_raw(tag);
        outputs.key_valid = tag->stage == TK_TAG_ACCEPTED;
        outputs.alarm = tag->stage == TK_TAG_ALARMED;
        if (inputs.slot) {
            tk_tag_slot(tag, inputs.rx, inputs.random);
            twin->played = 0;
        }
    }
    if (twin->played < tag->traced)
        outputs.clock = twin->trace[twin->played++];
    if (inputs.rst) {
        tk_tag_reset(tag);
        twin->played = tag->traced;
    }
    return outputs;
}

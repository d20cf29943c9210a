/* The Verilated tag and the C tag against arbitrary slots. One input byte is one slot. Most bytes
 * give a check, digest or vote its right value, so that the fuzzer gets into every phase. */
#include "fuzz/fuzz.h"

#include "bench/rtl_device.h"
#include "lib/buffered_air.h"

#include <string.h>

enum {
    RESET = 0xff,
    FAULT = 0xfe
};

/* What the tag checks this slot against; negative if it takes anything. */
static int expected(const tk_tag *tag) {
    if (tag->stage == TK_TAG_VOTE2)
        return !tag->previous;
    if (tag->stage == TK_TAG_CHECK && tag->phase != TK_IDENTIFY)
        return (int)(tk_berger_check(tag->hash_bits, tag->word) >> tag->position & 1);
    if (tag->stage == TK_TAG_DATA && tag->phase == TK_VERIFY)
        return (int)(tag->digest >> (tag->hash_bits - 1 - tag->position) & 1);
    return -1;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static tk_tag twin;
    static tk_device rtl;
    if (rtl.context == NULL)
        rtl = tk_rtl_device_open(tk_model_named("fuzz_tag"), 1);
    tk_tag_init(&twin, 8, 256);
    rtl.reset(rtl.context);

    bool faulty = false, alarmed = false;
    for (size_t i = 0; i < size; i++) {
        if (data[i] == RESET) {
            tk_tag_reset(&twin);
            rtl.reset(rtl.context);
            faulty = alarmed = false;
            continue;
        }
        int right = expected(&twin);
        unsigned rx = right < 0 ? data[i] & 1U : (unsigned)right ^ (data[i] == FAULT);
        uint64_t clocks = twin.clocks;
        faulty |= right >= 0 && data[i] == FAULT;
        tk_tag_slot(&twin, rx, data[i] >> 1 & 1U);
        unsigned tx = rtl.slot(rtl.context, rx, data[i] >> 1 & 1U);

        tk_device_state state = rtl.state(rtl.context);
        tk_require(tx == twin.tx && state.clocks == twin.clocks, "the RTL does as the C tag");
        tk_require(twin.clocks - clocks <= twin.memory_bits + 1, "a slot's work ends");
        tk_require(!state.accepted || (!faulty && !memcmp(state.key, twin.key, sizeof twin.key)),
                   "only a faultless pairing gives a key");
        tk_require(!alarmed || (state.alarm && !state.accepted && tx), "the alarm is final");
        alarmed = state.alarm;
    }
    return 0;
}

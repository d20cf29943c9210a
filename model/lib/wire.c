#include "lib/wire.h"

#include "lib/bits.h"

#include <string.h>

void tk_wire_put_word(tk_wire *wire, uint64_t word, unsigned bits) {
    static const uint8_t nibbles[16][4] = {{0, 0, 0, 0}, {0, 0, 0, 1}, {0, 0, 1, 0}, {0, 0, 1, 1},
                                           {0, 1, 0, 0}, {0, 1, 0, 1}, {0, 1, 1, 0}, {0, 1, 1, 1},
                                           {1, 0, 0, 0}, {1, 0, 0, 1}, {1, 0, 1, 0}, {1, 0, 1, 1},
                                           {1, 1, 0, 0}, {1, 1, 0, 1}, {1, 1, 1, 0}, {1, 1, 1, 1}};
    uint8_t *slot = wire->slots + wire->count;
    for (wire->count += bits; bits >= 4; bits -= 4, slot += 4)
        memcpy(slot, nibbles[word >> (bits - 4) & 15], 4);
    while (bits-- > 0)
        *slot++ = word >> bits & 1 ? TK_SEND_1 : TK_SEND_0;
}

void tk_wire_put_groups(tk_wire *wire, uint64_t bits, unsigned groups, unsigned size) {
    uint8_t *slot = wire->slots + wire->count;
    wire->batch_raw += groups * size;
    wire->batch_listens += groups;
    for (wire->count += groups * (size + 1); groups-- > 0; bits >>= 1) {
        /* One store of a fixed size is quicker. It stays within the spare end of `slots`. */
        memset(slot, (int)(TK_RAW_0 + (bits & 1)), TK_MAX_GROUP);
        slot += size;
        *slot++ = TK_LISTEN;
    }
}

void tk_wire_expect_silence(tk_wire *wire) {
    tk_bit_add(wire->silent, tk_wire_put(wire, TK_LISTEN), 1);
    wire->batch_silent++;
}

bool tk_wire_fits(const tk_wire *wire, unsigned slots) {
    return wire->count + slots + 2 * TK_VOTE_SLOTS + TK_ACK_SLOTS <= TK_MAX_BATCH;
}

bool tk_wire_frame(tk_wire *wire, bool next, bool listen) {
    bool votes = wire->in_frame;
    for (unsigned slot = 0; votes && slot < TK_VOTE_SLOTS; slot++) {
        if (slot != next)
            tk_wire_put(wire, TK_SEND_1);
        else if (listen)
            tk_wire_expect_silence(wire);
        else
            tk_wire_put(wire, TK_SEND_0);
    }
    wire->in_frame = true;
    return votes;
}

static void start_batch(tk_wire *wire) {
    if (wire->batch_silent > 0)
        memset(wire->silent, 0, sizeof wire->silent);
    wire->count = wire->batch_raw = wire->batch_listens = wire->batch_silent = 0;
}

tk_status tk_wire_reset(tk_wire *wire) {
    start_batch(wire);
    wire->in_frame = false;
    return wire->link->reset(wire->link->context) ? TK_OK : TK_LINK_FAILED;
}

static void count_slots(tk_wire *wire) {
    wire->raw_slots += wire->batch_raw;
    wire->up_slots += wire->batch_listens - wire->batch_silent;
    wire->both_slots += wire->batch_silent;
    wire->report->slots += wire->count;
    wire->report->round_trips++;
}

tk_status tk_wire_exchange(tk_wire *wire) {
    const tk_link *link = wire->link;
    unsigned count = wire->count;
    count_slots(wire);
    tk_status status =
        link->exchange(link->context, wire->slots, wire->heard, count) ? TK_OK : TK_LINK_FAILED;
    for (unsigned at = 0, left = wire->batch_silent; status == TK_OK && left > 0; at++, left--) {
        at = tk_bits_find(wire->silent, at, count);
        if (tk_wire_heard(wire, at))
            status = TK_TAG_ALARM;
    }
    start_batch(wire);
    if (link->progress != NULL)
        link->progress(link->context, wire->report);
    return status;
}

/* An accepting tag is silent for one slot and then sends. One that lost power never sends. */
tk_status tk_wire_finish(tk_wire *wire) {
    tk_wire_frame(wire, true, true);
    tk_wire_expect_silence(wire);
    unsigned alive = tk_wire_put(wire, TK_LISTEN);
    tk_status status = tk_wire_exchange(wire);
    return status == TK_OK && !tk_wire_heard(wire, alive) ? TK_BAD_CODEWORD : status;
}

/* Two ones would do for a tag that is in step. These cover a vote wherever the tag stands. */
bool tk_wire_refuse(tk_wire *wire, unsigned body_slots) {
    start_batch(wire);
    while (wire->count < 2 * (body_slots + TK_VOTE_SLOTS))
        tk_wire_put(wire, TK_SEND_1);
    return tk_wire_exchange(wire) == TK_OK;
}

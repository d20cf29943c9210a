#include "lib/wire.h"

#include "lib/bits.h"

#include <string.h>

void tk_wire_put_word(tk_wire *wire, uint64_t word, unsigned bits) {
    uint8_t *slot = wire->slots + wire->count;
    for (wire->count += bits; bits-- > 0;)
        *slot++ = word >> bits & 1 ? TK_SEND_1 : TK_SEND_0;
}

void tk_wire_put_groups(tk_wire *wire, uint64_t bits, unsigned groups, unsigned size) {
    uint8_t *slot = wire->slots + wire->count;
    for (wire->count += groups * (size + 1); groups-- > 0; bits >>= 1) {
        memset(slot, bits & 1 ? TK_RAW_1 : TK_RAW_0, size);
        slot += size;
        *slot++ = TK_LISTEN;
    }
}

void tk_wire_expect_silence(tk_wire *wire) {
    tk_bit_add(wire->silent, tk_wire_put(wire, TK_LISTEN), 1);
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
    wire->count = 0;
    memset(wire->silent, 0, sizeof wire->silent);
}

tk_status tk_wire_reset(tk_wire *wire) {
    start_batch(wire);
    wire->in_frame = false;
    return wire->link->reset(wire->link->context) ? TK_OK : TK_LINK_FAILED;
}

static void count_slots(tk_wire *wire) {
    uint32_t raw = 0, listens = 0, both = tk_bits_count(wire->silent, 0, wire->count);
    for (unsigned at = 0; at < wire->count; at++) {
        raw += tk_slot_is_raw(wire->slots[at]);
        listens += wire->slots[at] == TK_LISTEN;
    }
    wire->raw_slots += raw;
    wire->up_slots += listens - both;
    wire->both_slots += both;
    wire->report->slots += wire->count;
    wire->report->round_trips++;
}

tk_status tk_wire_exchange(tk_wire *wire) {
    const tk_link *link = wire->link;
    unsigned count = wire->count;
    count_slots(wire);
    tk_status status =
        link->exchange(link->context, wire->slots, wire->heard, count) ? TK_OK : TK_LINK_FAILED;
    for (unsigned at = 0; status == TK_OK && (at = tk_bits_find(wire->silent, at, count)) < count;
         at++)
        if (tk_wire_heard(wire, at))
            status = TK_TAG_ALARM;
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

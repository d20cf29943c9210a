#include "lib/wire.h"

#include <string.h>

bool tk_wire_fits(const tk_wire *wire, unsigned slots) {
    return wire->count + slots + 2 * TK_VOTE_SLOTS + TK_ACK_SLOTS <= TK_MAX_BATCH;
}

static void expect_silence(tk_wire *wire) {
    tk_bit_add(wire->silent, tk_wire_put(wire, TK_LISTEN), 1);
}

/* The reader is silent in one of the two slots anyway, so it listens there. */
static void vote(tk_wire *wire, bool next) {
    if (!next)
        expect_silence(wire);
    tk_wire_put(wire, TK_SEND_1);
    if (next)
        expect_silence(wire);
}

void tk_wire_frame(tk_wire *wire, tk_phase phase) {
    if (wire->in_frame)
        vote(wire, phase > wire->report->phase);
    wire->in_frame = true;
    wire->report->phase = phase;
}

void tk_wire_coded_frame(tk_wire *wire, tk_phase phase, uint64_t word) {
    unsigned check = tk_berger_check(wire->hash_bits, word);
    tk_wire_frame(wire, phase);
    for (unsigned i = wire->hash_bits; i-- > 0;)
        tk_wire_put_bit(wire, word >> i);
    for (unsigned i = 0; i < tk_berger_bits(wire->hash_bits); i++)
        tk_wire_put_bit(wire, check >> i);
}

unsigned tk_wire_listen_frame(tk_wire *wire, tk_phase phase) {
    tk_wire_frame(wire, phase);
    unsigned start = wire->count;
    for (unsigned i = 0; i < wire->hash_bits + tk_berger_bits(wire->hash_bits); i++)
        tk_wire_put(wire, TK_LISTEN);
    return start;
}

unsigned tk_wire_query(tk_wire *wire, const tk_query *query) {
    uint64_t bits = tk_query_bits(wire->hash_bits, tk_query_pack(query));
    for (unsigned left = tk_query_slots(wire->hash_bits); left > 1; left--) {
        if (left % wire->hash_bits == 0)
            tk_wire_frame(wire, TK_QUERY);
        tk_wire_put_bit(wire, bits >> (left - 1));
    }
    return tk_wire_put(wire, TK_LISTEN);
}

static void start_batch(tk_wire *wire) {
    wire->count = 0;
    memset(wire->silent, 0, sizeof wire->silent);
}

tk_status tk_wire_exchange(tk_wire *wire) {
    const tk_link *link = wire->link;
    unsigned count = wire->count;
    wire->report->slots += count;
    wire->report->round_trips++;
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
    vote(wire, true);
    expect_silence(wire);
    unsigned alive = tk_wire_put(wire, TK_LISTEN);
    tk_status status = tk_wire_exchange(wire);
    return status == TK_OK && !tk_wire_heard(wire, alive) ? TK_BAD_CODEWORD : status;
}

/* Two ones would do for a tag that is in step. These cover a vote wherever the tag stands. */
void tk_wire_refuse(tk_wire *wire) {
    start_batch(wire);
    while (wire->count < 2 * (wire->hash_bits + TK_VOTE_SLOTS))
        tk_wire_put(wire, TK_SEND_1);
    (void)tk_wire_exchange(wire);
}

/* Packs frames into batches of slots and sends them over the link.
 *
 * A frame's vote goes out only when the next frame starts. So a batch always ends just before a
 * vote, and the reader can still choose between going on and refusing. */
#ifndef TK_WIRE_H
#define TK_WIRE_H

#include "lib/air.h"
#include "tagkey.h"

typedef struct {
    const tk_link *link;
    tk_report *report;
    unsigned hash_bits;
    bool in_frame;
    unsigned count;
    uint8_t slots[TK_MAX_BATCH], heard[TK_MAX_BATCH];
    uint32_t silent[TK_MAX_BATCH / 32]; /* slots in which energy means the tag's alarm */
} tk_wire;

/* Adds one slot to the batch and returns its place there. */
static inline unsigned tk_wire_put(tk_wire *wire, tk_slot slot) {
    wire->slots[wire->count] = (uint8_t)slot;
    return wire->count++;
}

static inline void tk_wire_put_bit(tk_wire *wire, uint64_t bit) {
    tk_wire_put(wire, bit & 1 ? TK_SEND_1 : TK_SEND_0);
}

/* What was heard at a place in the batch that was last exchanged. */
static inline unsigned tk_wire_heard(const tk_wire *wire, unsigned place) {
    return wire->heard[place] != 0;
}

/* Whether a frame of `slots` slots still fits the batch, with its vote and the closing slots. */
bool tk_wire_fits(const tk_wire *wire, unsigned slots);

/* Votes on the frame before, and starts one in `phase`. */
void tk_wire_frame(tk_wire *wire, tk_phase phase);

/* A whole frame: one word and its Berger check. */
void tk_wire_coded_frame(tk_wire *wire, tk_phase phase, uint64_t word);

/* A whole frame in which the tag sends a coded word. Returns the place of its first slot. */
unsigned tk_wire_listen_frame(tk_wire *wire, tk_phase phase);

/* The frames of one query. Returns the place of the answer. */
unsigned tk_wire_query(tk_wire *wire, const tk_query *query);

/* Sends the batch. Returns TK_OK, TK_LINK_FAILED or TK_TAG_ALARM. */
tk_status tk_wire_exchange(tk_wire *wire);

/* Sends the batch with the last vote, and returns TK_OK only if the tag accepted. */
tk_status tk_wire_finish(tk_wire *wire);

/* Drops the batch and raises the tag's alarm. Mere silence would let Eve carry on in our place. */
void tk_wire_refuse(tk_wire *wire);

#endif

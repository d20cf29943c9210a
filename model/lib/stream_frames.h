/* The streaming tag's frames, on the wire, and the reader's copy of its tally. Each function votes
 * on the frame before and adds a whole new one, which must be one that the protocol allows there.
 */
#ifndef TK_STREAM_FRAMES_H
#define TK_STREAM_FRAMES_H

#include "lib/stream_air.h"
#include "lib/wire.h"

/* Set the first two fields. */
typedef struct {
    tk_wire *wire;
    unsigned key_bits;
    tk_stream_phase last;
    unsigned tally;   /* in steps */
    uint32_t tops[9]; /* its highest bit after each number of steps, for a period and a frame */
    /* Since the last count frame: the tally's steps, and the slots in which Eve could have added
     * one. */
    unsigned steps, raisable;
} tk_framer;

/* After a reset. */
void tk_hello_frame(tk_framer *framer);

/* A distil frame with no slots yet: the caller adds them. */
void tk_distil_frame(tk_framer *framer);

/* Returns the place of the answer. */
unsigned tk_query_frame(tk_framer *framer, unsigned mask);

/* What the tag sent at the place of a reply or an answer. Call it once for each, in the batch that
 * was last exchanged, before the next count frame. */
unsigned tk_take_reply(tk_framer *framer, unsigned place);

void tk_seed_frame(tk_framer *framer, unsigned word);

/* Returns TK_OK, or TK_NOT_RECONCILED and adds nothing if the tally may have wrapped unseen. */
tk_status tk_count_frame(tk_framer *framer);

/* The reader listens for the alarm in its last slot. */
void tk_load_frame(tk_framer *framer);

/* Raises the tag's alarm. Returns false if the link failed. */
bool tk_framer_refuse(tk_framer *framer);

#endif

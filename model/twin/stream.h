/* The twin of rtl/tk_stream.v: docs/protocol-stream.md from the tag's side, in whole words. The tag
 * is never busy, so a slot is all that a clock can do. */
#ifndef TK_TWIN_STREAM_H
#define TK_TWIN_STREAM_H

#include "twin/accumulator.h"
#include "twin/rng.h"

typedef enum {
    TK_STREAM_DATA,
    TK_STREAM_REPLY,
    TK_STREAM_VOTE1,
    TK_STREAM_VOTE2,
    TK_STREAM_ACK, /* the silent slot of a tag that has accepted */
    TK_STREAM_ACCEPTED,
    TK_STREAM_ALARMED
} tk_stream_stage;

typedef struct {
    unsigned group, key_bits;
    bool uplink;

    tk_stream_phase phase;
    tk_stream_stage stage;
    unsigned word, bits; /* the slots so far of a frame or, when distilling, of a group */
    unsigned groups;     /* in this frame */
    bool voted_next;
    unsigned window, kept;
    tk_accumulator sum;
    unsigned tally;            /* a plain count since the hello */
    uint16_t count_words[255]; /* for each tally, kept for speed; 0 until it is needed */

    unsigned tx;     /* what the tag sends in the coming slot */
    uint64_t clocks; /* since reset */
} tk_stream;

/* Sets the parameters and resets. As in the RTL, the sum and the window last until the hello. */
void tk_stream_init(tk_stream *tag, unsigned group, unsigned key_bits, bool uplink);
void tk_stream_reset(tk_stream *tag);

/* Ends a slot in which the tag heard `rx`. The uplink sends `random` if the next slot is raw. */
void tk_stream_slot(tk_stream *tag, unsigned rx, unsigned random);

/* The same for `count` slots, each with the lowest bit of one draw. `sent` gets the tx of each. */
void tk_stream_run(tk_stream *tag, const uint8_t *rx, tk_rng random, uint8_t *sent, size_t count);

/* Whether the coming slot is raw. */
static inline bool tk_stream_raw(const tk_stream *tag) {
    return tag->phase == TK_STREAM_DISTIL && tag->stage == TK_STREAM_DATA;
}

static inline bool tk_stream_accepted(const tk_stream *tag) {
    return tag->stage == TK_STREAM_ACK || tag->stage == TK_STREAM_ACCEPTED;
}

/* The word that a count frame must carry after so many steps of the tally. */
unsigned tk_stream_count_word(unsigned key_bits, unsigned tally);

/* Its first key_bits / 8 bytes are the key, if the tag has accepted. The others are 0. */
void tk_stream_key(const tk_stream *tag, uint8_t key[TK_MAX_KEY_BYTES]);

#endif

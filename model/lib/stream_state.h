/* The state of a pairing with the streaming tag, and its steps. Each returns TK_OK or the reason to
 * abort. */
#ifndef TK_STREAM_STATE_H
#define TK_STREAM_STATE_H

#include "lib/reader.h"
#include "lib/stream_frames.h"
#include "lib/stream_plan.h"
#include "lib/stream_sum.h"

typedef struct {
    tk_reader base; /* its outcomes are this try's */
    tk_report *report;
    tk_framer framer;

    /* Over all tries, and all of it known to Eve. */
    double noise; /* the one to go by */
    double windows_seen, odd_windows;
    unsigned checks; /* the parities to ask of each window */

    /* This try. */
    tk_sum sum;
    double leaked_bits;
    unsigned window, kept; /* the kept bits, the first one highest, and how many they are */
    /* The uplink's last two windows, and how many bits differed from the one 1 to 16 before. */
    uint32_t recent, unequal[TK_WINDOW_BITS];
    unsigned answers[TK_WINDOW_BITS]; /* the places of the parities that were last asked */
} tk_stream_reader;

/* The mask of the parity that is asked in turn `row`, below TK_LOCATING_ROWS. Bit i of the window
 * is in row r + 1 if i has bit r, so that neighbouring errors show in the second. */
static inline unsigned tk_check_mask(unsigned row) {
    static const uint16_t masks[TK_LOCATING_ROWS] = {0xffff, 0xaaaa, 0xcccc, 0xf0f0, 0xff00};
    return masks[row];
}

/* Fills the window, and in the same last batch asks the first `checks` parities. */
tk_status tk_stream_fill(tk_stream_reader *reader);

/* Takes those answers and corrects the window, asking more if they show an error. */
tk_status tk_stream_repair(tk_stream_reader *reader);

/* Queues a whole seed, and adds its product with the window to the sum. */
tk_status tk_stream_absorb(tk_stream_reader *reader, const tk_sum *seed);

/* Draws the low `bits` bits of a seed. */
tk_status tk_stream_draw(tk_stream_reader *reader, unsigned bits, tk_sum *seed);

/* Compares the two sums, and ends the pairing if they agree. Else it returns TK_NOT_CONFIRMED, once
 * it knows that the tag's tally was right throughout. */
tk_status tk_stream_close(tk_stream_reader *reader);

#endif

/* The twin of rtl/tk_nfc.v and its core: the same outputs on every clock, from plain counts. */
#ifndef TK_TWIN_NFC_H
#define TK_TWIN_NFC_H

#include "twin/syndrome.h"
#include "twin/total.h"

/* A tag's pins, as bits. */
enum {
    TK_NFC_RESET = 1,
    TK_NFC_PAUSE = 2,
    TK_NFC_RANDOM = 4,
    TK_NFC_NO_CLOCK = 8, /* the cycle passes with no edge of i_clk */
    TK_NFC_LOAD = 1,
    TK_NFC_SAMPLE = 2,
    TK_NFC_WHISPER = 4
};

/* In carrier cycles. */
enum {
    TK_NFC_BIT = 128,
    TK_NFC_PERIOD = 511 * TK_NFC_BIT,
    TK_NFC_DELAY = 10 * TK_NFC_BIT + 84, /* from the end of the last pause to the reply */
    TK_NFC_BEACON_BITS = 9
};

typedef struct {
    unsigned quiet_periods;
    bool whispers;    /* WHISPER is 1 */
    bool seen, pause; /* a pause on its way through the synchroniser */
    uint32_t since;   /* clocks since the last one; whole periods after the turn are dropped */
    tk_syndrome_twin sum;
    tk_total_twin count;
    unsigned parity;
    bool quiet, valid, draw, zero, sending, failed;
    bool weak;                     /* the frame that it is sending is a whispered draw */
    bool forbidden, skips, yields; /* tk_nfc_core's inputs: not i_allow, i_skip and i_yield */
} tk_nfc_twin;

/* The air's timing, as tk_nfc_core lends it. */
typedef struct {
    bool symbol, fresh, settled, quarter, due, subcarrier;
    unsigned phase;
} tk_nfc_timing;

/* A tag as a reset leaves it. key_bits is 64 or 128. */
tk_nfc_twin tk_nfc_twin_new(unsigned key_bits, unsigned quiet);

/* Returns the outputs during one cycle with these inputs, and then takes its rising edge. */
unsigned tk_nfc_twin_clock(tk_nfc_twin *tag, unsigned pins);

/* These two give outputs of tk_nfc_core during the coming cycle. Of the strobes of o_due, `due` has
 * only the first after a pause. */
tk_nfc_timing tk_nfc_twin_timing(const tk_nfc_twin *tag);
static inline bool tk_nfc_twin_free(const tk_nfc_twin *tag) {
    return tag->skips || (tag->valid && !tag->quiet);
}

/* Whether o_key_valid is high. If so it writes the key, highest bit first. */
bool tk_nfc_twin_key(const tk_nfc_twin *tag, uint8_t key[TK_MAX_KEY_BYTES]);

/* ---- The same as many calls of tk_nfc_twin_clock, faster. They need an idle synchroniser. ---- */

/* Takes up to `clocks` of carrier, and stops before an edge that starts or ends a bit of a frame.
 * Returns how many it took. */
uint64_t tk_nfc_twin_skip(tk_nfc_twin *tag, uint64_t clocks);

/* Just before an edge that starts a bit of a frame: takes up to `count` bit times in which it
 * samples i_random, 32 at most, from `random`, low bit first. Returns how many. */
unsigned tk_nfc_twin_draw(tk_nfc_twin *tag, uint64_t random, unsigned count);

/* For each of `clocks`: takes so many of carrier, a whole pause and two clocks more. It stops where
 * more than a symbol would happen in them, and returns how many it took. */
size_t tk_nfc_twin_pauses(tk_nfc_twin *twin, const uint16_t *clocks, size_t count);

#endif

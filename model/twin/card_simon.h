/* The twin of rtl/card/tk_card_simon.v. It keeps the time, and leaves the cipher itself to the
 * library's, which works in whole words. */
#ifndef TK_TWIN_CARD_SIMON_H
#define TK_TWIN_CARD_SIMON_H

#include "lib/card_simon.h"

/* A round takes a clock for each bit of a word. 256 rounds bring the key back. */
enum {
    TK_SIMON_ENCRYPTING_CLOCKS = TK_SIMON_ROUNDS * 32,
    TK_SIMON_BUSY_CLOCKS = 256 * 32
};

typedef struct {
    unsigned clocks_left; /* 0 when it is idle */
} tk_simon_twin;

static inline bool tk_simon_twin_busy(const tk_simon_twin *twin) {
    return twin->clocks_left > 0;
}

static inline bool tk_simon_twin_encrypting(const tk_simon_twin *twin) {
    return twin->clocks_left > TK_SIMON_BUSY_CLOCKS - TK_SIMON_ENCRYPTING_CLOCKS;
}

/* One rising edge. The block has its final value at once, and the key never leaves its first: look
 * at neither while the RTL is working on it. */
static inline void tk_simon_twin_clock(tk_simon_twin *twin, bool reset, bool start,
                                       const uint8_t key[TK_CARD_KEY_BYTES],
                                       uint8_t block[TK_SIMON_BLOCK_BYTES]) {
    if (reset) {
        twin->clocks_left = 0;
    } else if (twin->clocks_left > 0) {
        twin->clocks_left--;
    } else if (start) {
        twin->clocks_left = TK_SIMON_BUSY_CLOCKS;
        tk_simon_encrypt(key, block);
    }
}

/* A shift register of the cipher's, as bytes: its lowest bit leaves, and `bit` enters at the top.
 */
static inline void tk_shift_down(uint8_t *bytes, size_t count, unsigned bit) {
    for (size_t i = 0; i < count; i++) {
        unsigned above = i + 1 < count ? bytes[i + 1] : bit;
        bytes[i] = (uint8_t)(bytes[i] >> 1 | above << 7);
    }
}

#endif

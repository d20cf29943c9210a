/* The NFC tag's bound (docs/bound.md), and the number of draws that meets it. */
#ifndef TK_NFC_PLAN_H
#define TK_NFC_PLAN_H

#include "lib/nfc_air.h"

enum {
    TK_NFC_TRIES = 7,
    /* The first and the last. Eve can steer a health test, and learn from its verdict, so these
     * draws count as hers. */
    TK_NFC_TESTED_DRAWS = 2,
    TK_NFC_POSITIONS = 2047,
    /* So many equal bits in a row trip the tag's stuck test (rtl/tk_source.v). */
    TK_NFC_STUCK_RUN = 48,
    /* Up to this bias, even the longest pairing trips it with a chance below 2^-26. The bound then
     * counts a trip as a failure, and charges nothing else for the test. */
    TK_NFC_SLIGHT_BIAS_PPM = 7000
};

/* What the bound takes from a code. sim/unit/nfc_bound.c derives each anew. */
typedef struct {
    unsigned least_weight; /* of a nonzero dual word */
    unsigned usual_weight; /* a share of at most 2^-rarity of them is lighter */
    unsigned rarity;
    unsigned charge; /* log2 of the factors before the two terms, rounded up */
} tk_nfc_spectrum;

const tk_nfc_spectrum *tk_nfc_spectrum_of(const tk_nfc_code *code);

#endif

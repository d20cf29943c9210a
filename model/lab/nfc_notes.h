/* What Eve knows of the NFC reader's register, and the keys that this leaves. All is linear: each
 * bit of a draw enters at a step, and each check is a sum of the top bit at some steps. */
#ifndef TK_LAB_NFC_NOTES_H
#define TK_LAB_NFC_NOTES_H

#include "lib/nfc_plan.h"

typedef struct {
    const tk_nfc_code *code;
    unsigned step, key_step; /* now, and at the end of the pad */
    unsigned checks;
    uint64_t sums; /* of the checks, one bit each */
    /* By step, round and round: the sum of the bits that she has, whether she missed any, and the
     * checks that take the top bit. */
    bool heard[TK_NFC_POSITIONS], missed[TK_NFC_POSITIONS];
    uint64_t picks[TK_NFC_POSITIONS];
} tk_nfc_notes;

/* Follows the pauses of a frame, and returns how many it has. */
unsigned tk_nfc_note_frame(tk_nfc_notes *notes, const tk_nfc_frame *frame, bool is_check);

/* The keys that fit her notes number 2 to the power of the result. NaN if `key` is not one. */
double tk_nfc_uncertainty(const tk_nfc_notes *notes, const uint8_t key[TK_MAX_KEY_BYTES]);

/* The same, for one who has no key to hold them against. */
double tk_nfc_uncertainty_of(const tk_nfc_notes *notes);

/* The register at the end of the pad, if every bit that she missed was a 0. */
tk_nfc_poly tk_nfc_best_guess(const tk_nfc_notes *notes);

/* Which of the 64 bits that enter from `step` on she can flip together, and fail no check. */
uint64_t tk_nfc_unchecked_flips(const tk_nfc_notes *notes, unsigned step);

#endif

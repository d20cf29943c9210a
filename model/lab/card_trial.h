/* One episode of a card's life under attack (docs/attacks.md). Every attack on the pairing is run
 * against an enrolment, and the card's own attacks follow them. */
#ifndef TK_LAB_CARD_TRIAL_H
#define TK_LAB_CARD_TRIAL_H

#include "lab/nfc_trial.h"
#include "twin/card.h"

typedef struct {
    tk_nfc_experiment pairing; /* with a key of 128 bits; its attack is ignored */
    unsigned attack;           /* an index for tk_card_attack_at */
    tk_card_logic logic;       /* of the card under attack. A design in it serves one thread */
} tk_card_experiment;

/* Up to a NULL name. */
tk_attack tk_card_attack_at(unsigned index);

/* The status is that of the honest reader's call which the attack aims at, or else of a
 * verification after it. The breaks are:
 *
 *   TK_READER_ALONE  the reader reported a success that the card's memory does not bear out
 *   TK_KEYS_DIFFER   the card can come up with a key that the store lacks
 *   TK_KEY_KNOWN     Eve knows some of a key that is kept
 *   TK_ALTERED       the reader passed, or the card obeyed, someone who has no right to that
 *
 * and TK_UNDERCHARGED and TK_OTHER_HARM. */
tk_verdict tk_card_trial(const tk_card_experiment *experiment, uint64_t index);

#endif

/* Eve, as her attacks see her: between the NFC reader and the simulated field. */
#ifndef TK_LAB_NFC_EVE_H
#define TK_LAB_NFC_EVE_H

#include "lab/nfc_notes.h"
#include "lab/nfc_trial.h"

/* By the last frame that the reader sent. */
typedef enum {
    TK_NFC_OPENING,
    TK_NFC_DRAWING,
    TK_NFC_CHECKING,
    TK_NFC_CLOSING
} tk_nfc_stage;

struct tk_nfc_eve {
    const tk_nfc_experiment *experiment;
    tk_nfc_plan plan;
    tk_nfc_field field;
    tk_rng rng;
    double strength, misses; /* the second is her chance of missing a bit of a draw */

    unsigned tries, frames; /* so far, less those with no frame; and so far in this try */
    tk_nfc_stage stage;
    uint64_t spoke;      /* when the reader's field came on, or its last frame ended */
    unsigned draw_step;  /* at which the last draw starts */
    bool reader_won_tag; /* the tag accepted at a frame of the reader's */

    /* The exchange in hand. `frame` is NULL if the reader only listens. */
    const tk_nfc_frame *frame;
    unsigned pauses;
    uint32_t timeout_us;
    tk_nfc_frame *reply;
    bool known[TK_NFC_DRAW_BITS]; /* the bits of a draw that she hears or makes */

    uint32_t fill_from, fill_to; /* she fills these cycles of these pauses */
    uint64_t filling, flips;
    unsigned resets;   /* that she has yet to give the tag in this try */
    uint64_t reset_at; /* the next of them */
    bool stalls;       /* the tag's clock stands still while the reader waits */
    uint64_t (*source)(void *state);
    tk_rng source_state, source_copy; /* the tag's, and hers */
    tk_nfc_poly tag_sum;              /* the tag's register, if she has kept it from drawing */
    tk_nfc_notes notes;
};

/* Sets a trial up, and gives the link on which she waits for the reader. Release her with free. */
tk_nfc_eve *tk_nfc_eve_new(const tk_nfc_experiment *experiment, uint64_t seed, tk_nfc_link *link);

/* The cycles to fill of a pause of so many: all, some in its middle, or some at either end. */
typedef enum {
    TK_NFC_FILL,
    TK_NFC_SPLIT,
    TK_NFC_STRETCH
} tk_nfc_tampering;
uint64_t tk_nfc_filling(tk_nfc_tampering how, unsigned cycles, tk_rng *rng);

/* Lets the exchange take its course. */
tk_nfc_heard tk_nfc_relay(tk_nfc_eve *eve);

void tk_nfc_fill_pauses(tk_nfc_eve *eve, unsigned skipped, unsigned count, uint64_t filling);

uint64_t tk_nfc_cycles_between(unsigned from, unsigned to);

bool tk_nfc_asked(const tk_nfc_eve *eve, tk_nfc_stage stage);

void tk_nfc_flip_bit(tk_nfc_eve *eve, unsigned at, uint64_t flip);

/* Adds a random multiple of the generator to a draw: it looks random, and leaves no remainder. */
void tk_nfc_add_codeword(tk_nfc_eve *eve);

void tk_nfc_turn(const tk_nfc_eve *eve, tk_nfc_poly *sum, unsigned steps);

/* Her own reply, louder than the tag's and over in so many bit times. */
tk_nfc_heard tk_nfc_forge(tk_nfc_eve *eve, unsigned bit_times);

tk_nfc_heard tk_nfc_forge_in_time(tk_nfc_eve *eve);

/* Whether the reader has had its silence, and now waits for a beacon. */
bool tk_nfc_beacon_due(const tk_nfc_eve *eve);

/* That beacon, when a true tag would send it. The real one may speak first. */
tk_nfc_heard tk_nfc_forge_due_beacon(tk_nfc_eve *eve);

/* Keeps the reader's receiver busy, after a beacon that came too early, until it was due. */
void tk_nfc_draw_out(tk_nfc_eve *eve);

/* Sends the pad, and listens for the reader. She gives the tag her resets meanwhile: the first so
 * many cycles after the pad, and each later one just before the tag would speak. */
tk_nfc_heard tk_nfc_pad_and_reset(tk_nfc_eve *eve, unsigned resets, uint64_t delay);

/* Pauses of her own: the symbols 1 0, or else 1 1. */
void tk_nfc_say(tk_nfc_eve *eve, bool zero, bool is_check);

/* Adds 5 or more to the count, with no draw and, if she finds a way, no failed check. */
void tk_nfc_count_up(tk_nfc_eve *eve, unsigned counts);

unsigned tk_nfc_draws_counts(const tk_nfc_eve *eve);

/* While the reader's field is off, she wakes the tag afresh with her own, and keeps it up. */
void tk_nfc_wake_tag(tk_nfc_eve *eve);

#endif

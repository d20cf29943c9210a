/* Eve, as the card's own attacks see her: at an honest desk, with a reader and a card of her own.
 */
#ifndef TK_LAB_CARD_EVE_H
#define TK_LAB_CARD_EVE_H

#include "lab/card_desk.h"
#include "lab/nfc_trial.h"
#include "lib/card_commands.h"
#include "lib/card_radio.h"

enum {
    TK_EVE_REPLY_BYTES = 32 /* room for any reply: the longest is READ's, of 18 */
};

typedef struct tk_card_eve tk_card_eve;

typedef struct {
    const char *name, *summary;
    void (*run)(tk_card_eve *eve);
    bool is_limit; /* she is expected to win */
} tk_card_attack;

extern const tk_card_attack tk_card_attacks[];
extern const unsigned tk_card_attack_count;

/* A frame of the honest reader's, and what is to come of it. */
typedef struct {
    const tk_nfc_frame *frame; /* NULL if it only listens */
    uint32_t timeout_us;
    tk_nfc_frame *reply;
    int command; /* the second byte of one of the card's own; else -1 */
} tk_card_exchange;

struct tk_card_eve {
    tk_desk desk;
    tk_desk other; /* her card, which has the same UID, and her store */
    tk_rng rng;
    tk_status status;
    unsigned breaks;

    /* Unless NULL, each exchange of the honest reader goes through this. */
    tk_nfc_heard (*meddle)(tk_card_eve *eve, const tk_card_exchange *exchange);
    bool two_fields;    /* the reader's field and clock reach her card too */
    unsigned fields_on; /* how often the reader has switched its field on */
    tk_nfc_frame noted; /* a frame that she has recorded */
    tk_nfc_frame asked; /* and the one that it answered, or that came before it */
    uint8_t uid_flip;   /* what she adds to the UID's second byte */
    uint32_t cut_write; /* unless 0: the power fails during this write, counting from 1 */

    /* Her reader, on the honest card's field. */
    tk_nfc_link link;
    tk_card_radio radio;
    tk_card_session session;
    tk_random random;
};

/* She must then stay where she is. */
void tk_card_eve_open(tk_card_eve *eve, const tk_nfc_experiment *setting, tk_card_logic logic,
                      uint64_t seed);

void tk_eve_wins_if(tk_card_eve *eve, tk_break kind, bool condition);

/* The honest reader enrols or releases, and the referee holds its verdict to the card's memory. */
void tk_eve_sees_enrol(tk_card_eve *eve);
void tk_eve_sees_release(tk_card_eve *eve);

/* ---- Between the reader and the card ---- */

tk_nfc_heard tk_eve_relay(tk_card_eve *eve, const tk_card_exchange *exchange);

/* She fills the frame's pauses, so that the card hears nothing. */
tk_nfc_heard tk_eve_block(tk_card_eve *eve, const tk_card_exchange *exchange);

/* Her card takes the real one's place, and is louder. But the real one still breaks a silence,
 * unless it only whispers. */
tk_nfc_heard tk_eve_pose(tk_card_eve *eve, const tk_card_exchange *exchange);

/* Gives a link to her card, which she has made a candidate with this register at this time. */
tk_nfc_link tk_eve_candidate(tk_card_eve *eve, tk_nfc_poly remainder, uint64_t now);

/* ---- With her own reader ---- */

/* Resets the card, and waits until it would be past a blank one's opening silence. */
void tk_eve_power_up(tk_card_eve *eve);

/* Counts a blank card to its total with no draw, and waits its closing silence out. Gives its key.
 */
tk_card_key tk_eve_pair_blindly(tk_card_eve *eve);

bool tk_eve_select(tk_card_eve *eve);

/* Sends these bytes and their CRC. Returns how many bytes came back, which are then in `reply`. */
size_t tk_eve_send(tk_card_eve *eve, const uint8_t *bytes, size_t count,
                   uint8_t reply[static TK_EVE_REPLY_BYTES]);

/* Sends a frame as it is, and waits until any writing is over. */
tk_nfc_heard tk_eve_replay(tk_card_eve *eve, const tk_nfc_frame *frame);

/* Whether the card obeyed. */
bool tk_eve_orders(tk_card_eve *eve, const tk_card_key *key, bool keep);

#endif

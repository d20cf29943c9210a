/* Eve. She is given tk_overheard, the plan and the channel's true rates, and nothing else. */
#ifndef TK_LAB_EVE_H
#define TK_LAB_EVE_H

#include "lib/bound.h"
#include "lib/buffered_air.h"
#include "lib/stream_plan.h"
#include "twin/channel.h"

enum {
    TK_EVE_LOG_SLOTS = 1 << 17,
    TK_EVE_MAX_BITS = 1 << 18, /* more than any try distils */
    TK_EVE_MAX_DEGREE = 64,
    TK_CLOSING_LOADS = 4
};

typedef struct tk_eve tk_eve;

/* What she does in the slot that she has just heard. */
typedef unsigned tk_act(tk_eve *eve, tk_overheard heard);

/* The first slots of a pairing, as she heard them, and the identifier that the tag sent. */
typedef struct {
    uint8_t from_reader[TK_EVE_LOG_SLOTS], from_tag[TK_EVE_LOG_SLOTS];
    unsigned slots;
    uint64_t identifier;
} tk_eve_log;

/* What a window's discussion taught her, in bits, if its bit at `place` is 0 and if it is 1. */
typedef struct {
    unsigned place;
    float bits[2];
} tk_lesson;

/* The window that the streaming tag is working on. */
typedef struct {
    unsigned start; /* its place in the string */
    unsigned queries, masks[TK_LOCATING_ROWS], answers;
    bool seeded; /* with more than 0 */
    /* For an attack's own use. */
    unsigned marked; /* some of its bits, the latest lowest */
    bool decided;
    double doubt;
} tk_eve_window;

struct tk_eve {
    /* A tag of her own, fed with what she hears. It tells her where the pairing stands. */
    tk_twin shadow;
    tk_eve_log log, earlier;
    /* Her chance that each bit of the tag's string is 1. NaN if it has no part in the key. */
    float belief[TK_EVE_MAX_BITS];
    tk_lesson lessons[TK_EVE_MAX_BITS / TK_WINDOW_BITS];

    /* The rest starts anew with each pairing. */
    const tk_plan2 *plan;
    tk_form form;
    const tk_channel *channel;
    tk_act *act;
    double strength;
    tk_rng rng;
    double arrives[2][2]; /* the chance that a group sent as [a] is kept as [b] */
    bool impersonating;   /* her tag gives its own replies, where else it copies the real one's */
    tk_tag_stage stage;   /* of the slot last heard */
    tk_phase phase;       /* likewise */
    unsigned word;        /* the reader's latest slots, the last lowest */
    unsigned tries;
    unsigned last_windows; /* of the try before; 0 in the first */

    /* For an attack's own use. */
    unsigned variant; /* random */
    tk_phase target;  /* random */
    unsigned stretch; /* random: in which of the streaming tag's stretches the target is */
    unsigned wait;    /* random: how many chances in the target to let pass */
    unsigned degree;
    uint64_t guess, forgery[TK_EVE_MAX_DEGREE + 1];
    double shares[TK_MAX_GROUP + 1];
    uint8_t stolen[TK_MAX_KEY_BYTES]; /* she claims that the key ends in the last... */
    unsigned stolen_bits;             /* ...so many bits of this */

    /* The rest starts anew with each try. */
    unsigned string_bits, lesson_count;
    unsigned windows, loads; /* the count frames ended, and the load frames begun */
    tk_eve_window window;
    unsigned group_slots, group_ones;
    double group_odds;
    int group_bit;             /* what she made the tag hear in this group; negative if nothing */
    unsigned step;             /* for an attack's own use */
    tk_accumulator difference; /* likewise */
};

/* Gets ready for a pairing on `channel`, and takes her place there. */
void tk_eve_begin(tk_eve *eve, const tk_plan2 *plan, tk_channel *channel, tk_act *act,
                  double strength, tk_rng rng);

/* Where the coming slot stands, in the buffered tag's terms: a count frame is TK_VERIFY, and a load
 * TK_CONFIRM. */
static inline tk_phase tk_eve_phase(const tk_eve *eve) {
    static const tk_phase phases[] = {TK_HELLO, TK_DISTIL, TK_QUERY,
                                      TK_SEED,  TK_VERIFY, TK_CONFIRM};
    return eve->form == TK_BUFFERED ? eve->shadow.buffered.phase : phases[eve->shadow.stream.phase];
}

static inline tk_tag_stage tk_eve_stage(const tk_eve *eve) {
    static const tk_tag_stage stages[] = {TK_TAG_DATA, TK_TAG_REPLY,    TK_TAG_VOTE1,  TK_TAG_VOTE2,
                                          TK_TAG_ACK,  TK_TAG_ACCEPTED, TK_TAG_ALARMED};
    return eve->form == TK_BUFFERED ? eve->shadow.buffered.stage : stages[eve->shadow.stream.stage];
}

/* Negative while her target lies ahead, 0 within it, and positive after it. */
int tk_eve_aim(const tk_eve *eve);

/* Her chance that the sender's bit is 1, at these log-odds from her receiver. */
double tk_eve_chance(const tk_eve *eve, double odds);

/* How surprised she would be by the tag's true string, in bits. */
double tk_eve_surprise(const tk_eve *eve, const uint8_t *string, unsigned bits);

/* How much less so for her lessons. */
double tk_eve_learnt(const tk_eve *eve, const uint8_t *string);

#endif

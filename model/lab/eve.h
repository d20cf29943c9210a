/* Eve. She is given tk_overheard and the public parameters, and nothing else. */
#ifndef TK_LAB_EVE_H
#define TK_LAB_EVE_H

#include "lib/bound.h"
#include "lib/buffered_air.h"
#include "twin/channel.h"

enum {
    TK_EVE_LOG_SLOTS = 1 << 17,
    TK_EVE_MAX_DEGREE = 64
};

typedef struct tk_eve tk_eve;

typedef struct {
    const char *name, *summary;
    double strength; /* the default; negative to draw a new one for each pairing */
    bool outside_model;
    bool rehearsed; /* she first listens to an honest pairing with the same tag */
    /* What she does in the slot that she has just heard. NULL if she is not there at all. */
    unsigned (*act)(tk_eve *eve, tk_overheard heard);
    /* What she does with the tag once the reader has gone. May be NULL. */
    void (*alone)(tk_eve *eve, const tk_link *tag);
} tk_attack;

/* The first slots of a pairing, as she heard them, and the identifier that the tag sent. */
typedef struct {
    uint8_t from_reader[TK_EVE_LOG_SLOTS], from_tag[TK_EVE_LOG_SLOTS];
    unsigned slots;
    uint64_t identifier;
} tk_eve_log;

struct tk_eve {
    /* A tag of her own, fed with what she hears. It tells her where the pairing stands. */
    tk_tag shadow;
    tk_eve_log log, earlier;
    float belief[TK_MAX_MEMORY_BITS];     /* her chance that each bit of the tag's string is 1 */
    float belief_after[TK_MAX_GROUP + 1]; /* for a kept group in which she heard so many ones */

    /* The rest starts anew with each pairing. */
    unsigned (*act)(tk_eve *eve, tk_overheard heard);
    double strength;
    tk_rng rng;
    tk_tag_stage stage; /* of the slot last heard */
    unsigned string_bits;
    unsigned group_ones;
    int group_bit; /* what she made the tag hear in this group; negative if nothing */

    /* For an attack's own use. */
    unsigned variant; /* random */
    tk_phase target;  /* random */
    unsigned wait;    /* random: how many chances in that phase to let pass */
    unsigned step, degree;
    uint64_t guess, forgery[TK_EVE_MAX_DEGREE + 1];
};

/* Gets ready for a pairing on `channel`, and takes her place there. */
void tk_eve_begin(tk_eve *eve, const tk_plan *plan, tk_channel *channel,
                  unsigned (*act)(tk_eve *, tk_overheard), double strength, tk_rng rng);

/* How surprised she would be by the tag's true string, in bits. */
double tk_eve_surprise(const tk_eve *eve, const uint8_t *string, unsigned bits);

#endif

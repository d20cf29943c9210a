/* The attacks. Their table, in attacks.c, says what each one tries. */
#ifndef TK_LAB_ATTACKS_H
#define TK_LAB_ATTACKS_H

#include "lab/eve.h"

/* What she does with the tag once the reader has gone. */
typedef void tk_visit(tk_eve *eve, const tk_link *tag);

typedef struct {
    const char *name, *summary;
    double strength;  /* the default; negative to draw a new one for each pairing */
    unsigned not_for; /* one bit for each tk_form to which it does not apply */
    bool outside_model;
    bool rehearsed;  /* she first listens to an honest pairing with the same tag */
    tk_act *act;     /* NULL if she is not there at all */
    tk_visit *alone; /* may be NULL */
} tk_attack;

extern const tk_attack tk_attacks[];
extern const unsigned tk_attack_count;

/* NULL if there is none of that name. */
const tk_attack *tk_find_attack(const char *name);

static inline bool tk_attack_applies(const tk_attack *attack, tk_form form) {
    return !(attack->not_for >> form & 1);
}

/* raw_attacks.c */
tk_act tk_listen, tk_inject_blind, tk_inject_guided, tk_inject_doubt, tk_inject_skew, tk_overwrite;

/* clean_attacks.c */
tk_act tk_tamper, tk_flood, tk_swap_hash, tk_forge, tk_cut_short, tk_middle, tk_replay, tk_cancel;

/* window_attacks.c */
tk_act tk_plant, tk_sift, tk_probe;

/* buffered_visits.c and stream_visits.c */
tk_visit tk_buffered_take_over, tk_buffered_read_back, tk_stream_take_over, tk_stream_read_back;

/* Whether tk_middle leaves the rest of this pairing to a visit. */
static inline bool tk_takes_over(const tk_eve *eve) {
    return eve->variant % 3 == 2;
}

static inline bool tk_clean_zero(tk_overheard heard) {
    return !heard.raw && !heard.from_reader && !heard.from_tag;
}

static inline bool tk_eve_dares(tk_eve *eve) {
    return tk_rng_chance(&eve->rng, eve->strength);
}

#endif

/* The attacks. Their table, in attacks.c, says what each one tries. */
#ifndef TK_LAB_ATTACKS_H
#define TK_LAB_ATTACKS_H

#include "lab/eve.h"

extern const tk_attack tk_attacks[];
extern const unsigned tk_attack_count;

/* NULL if there is none of that name. */
const tk_attack *tk_find_attack(const char *name);

typedef unsigned tk_act(tk_eve *eve, tk_overheard heard);

/* raw_attacks.c */
tk_act tk_listen, tk_inject_blind, tk_inject_guided, tk_inject_doubt, tk_overwrite;

/* clean_attacks.c */
tk_act tk_tamper, tk_flood, tk_swap_hash, tk_forge, tk_cut_short, tk_middle, tk_replay, tk_cancel;

/* lone_attacks.c */
void tk_take_over(tk_eve *eve, const tk_link *tag);
void tk_read_back(tk_eve *eve, const tk_link *tag);

/* Whether tk_middle leaves the rest of this pairing to tk_take_over. */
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

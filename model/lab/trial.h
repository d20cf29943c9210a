/* One pairing under attack, and the referee who sees everything and judges it. */
#ifndef TK_LAB_TRIAL_H
#define TK_LAB_TRIAL_H

#include "lab/attacks.h"

typedef struct {
    const tk_plan *plan;
    const tk_attack *attack;
    double channel_noise;
    double strength; /* negative for the attack's own */
    uint64_t seed;
    /* Sees each slot of the attacked pairing. May be NULL. */
    void (*watch)(void *context, const tk_slot_event *event);
    void *watch_context;
} tk_experiment;

/* The ways in which a pairing can be broken. */
typedef enum {
    TK_ALTERED,      /* a side accepted an altered discussion */
    TK_KEYS_DIFFER,  /* both accepted, with different keys */
    TK_READER_ALONE, /* the reader accepted and the tag did not */
    TK_KEY_KNOWN,    /* a side accepted a key longer than Eve's uncertainty */
    TK_BREAKS
} tk_break;

typedef struct {
    tk_status status;
    tk_report report;
    bool tag_accepted;
    unsigned breaks; /* one bit for each tk_break */
    /* Eve's surprise at the true string, less one for each bit disclosed. NaN if she was not there
     * or nobody accepted. */
    double uncertainty;
    uint64_t tag_clocks;
} tk_verdict;

/* The memory that trials work in: one for each thread. Release it with free(). */
typedef struct tk_arena tk_arena;
tk_arena *tk_arena_new(const tk_plan *plan);

/* The verdict depends only on the experiment and `index`. */
tk_verdict tk_trial(const tk_experiment *experiment, uint64_t index, tk_device tag,
                    tk_arena *arena);

#endif

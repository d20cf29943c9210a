/* One pairing under attack, and the referee who sees everything and judges it. */
#ifndef TK_LAB_TRIAL_H
#define TK_LAB_TRIAL_H

#include "lab/eve.h"

typedef struct {
    const tk_plan2 *plan;
    const tk_attack *attack;
    /* The true channel. Each trial gives its copy a device, a generator, Eve and a place in the
     * trace. Its watch sees the attacked pairing alone. */
    tk_channel channel;
    double strength; /* negative for the attack's own */
    uint64_t seed;
} tk_experiment;

/* On the declared noise and listener, with no skew or bias, and at the attack's own strength. */
tk_experiment tk_experiment_for(const tk_plan2 *plan, const tk_attack *attack, uint64_t seed);

/* The ways in which a pairing can be broken. */
typedef enum {
    TK_ALTERED,      /* a side accepted an altered discussion */
    TK_KEYS_DIFFER,  /* both accepted, with different keys */
    TK_READER_ALONE, /* the reader accepted and the tag did not */
    TK_KEY_KNOWN,    /* a side accepted a key longer than Eve's uncertainty */
    /* A side accepted, and the discussion had told Eve 20 bits more than the reader charged. With a
     * sound charge that has a chance of at most 2^-20 a try. */
    TK_UNDERCHARGED,
    TK_OTHER_HARM, /* only to the card: it was tracked or jammed, or gave something away */
    TK_BREAKS
} tk_break;

/* As JSON has them. */
extern const char *const tk_break_names[TK_BREAKS];

typedef struct {
    tk_status status;
    tk_report2 report;
    bool tag_accepted;
    unsigned breaks; /* one bit for each tk_break */
    /* Eve's surprise at the last try's true string, less one for each bit disclosed. NaN if she was
     * not there or nobody accepted. */
    double uncertainty;
    uint64_t tag_clocks, trace_chips, air_us;
} tk_verdict;

/* The memory that trials work in: one for each thread. Release it with free(). */
typedef struct tk_arena tk_arena;
tk_arena *tk_arena_new(const tk_plan2 *plan);
/* A C tag that lives in it. */
tk_device tk_arena_tag(const tk_arena *arena);

/* The verdict depends only on the experiment and `index`. */
tk_verdict tk_trial(const tk_experiment *experiment, uint64_t index, tk_device tag,
                    tk_arena *arena);

#endif

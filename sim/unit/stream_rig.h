/* The reader and the C streaming tag on a channel, with a place for a fault in each. */
#ifndef TK_UNIT_STREAM_RIG_H
#define TK_UNIT_STREAM_RIG_H

#include "unit/unit.h"

#include "twin/channel.h"
#include "twin/stream.h"

typedef struct tk_rig tk_rig;
struct tk_rig {
    tk_stream tag;
    tk_plan2 plan;
    tk_channel channel;
    tk_rng rng;
    /* If not NULL, it runs before each of the tag's slots, and may change the slot's inputs. */
    void (*before)(tk_rig *rig);
    unsigned rx, random;
    unsigned setting;
    void *context;
    unsigned fail_link_at, fail_random_at; /* counted from 1; 0 for never */

    unsigned link_calls, random_calls, resets, slots;
    unsigned windows, answers; /* in this try */
    uint64_t chips;
    tk_report2 report;
};

tk_rig tk_rig_for(tk_config2 config, tk_rng *rng);

/* Pairs in a misaligned workspace of just the stated size, and checks what must always hold. */
tk_status tk_rig_pair(tk_rig *rig);

/* Whether the coming slot is the first of a frame in this phase. */
static inline bool tk_rig_begins(const tk_rig *rig, tk_stream_phase phase) {
    return rig->tag.phase == phase && rig->tag.stage == TK_STREAM_DATA && rig->tag.bits == 0;
}

#endif

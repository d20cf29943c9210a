/* What the air protocols of both tags share. */
#ifndef TK_AIR_H
#define TK_AIR_H

#include "tagkey.h"

enum {
    TK_VOTE_SLOTS = 2,
    TK_ACK_SLOTS = 2,
    TK_MAX_GROUP = 16
};

static inline bool tk_slot_is_raw(unsigned slot) {
    return (slot & 2) != 0;
}

static inline bool tk_slot_listens(unsigned slot) {
    return (slot & 4) != 0;
}

#endif

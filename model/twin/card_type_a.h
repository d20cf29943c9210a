/* The twin of rtl/card/tk_card_type_a.v and its tk_card_frames. Where the RTL keeps a few bits of a
 * frame, this keeps all of its bytes, and takes parity and CRC from those. */
#ifndef TK_TWIN_CARD_TYPE_A_H
#define TK_TWIN_CARD_TYPE_A_H

#include "lib/card_protocol.h"
#include "twin/nfc.h"

enum {
    TK_TYPE_A_READ_BYTES = 16,
    TK_TYPE_A_LONGEST = TK_CARD_HEADER_BYTES + TK_TYPE_A_READ_BYTES + TK_CARD_CRC_BYTES
};

typedef struct {
    bool reset;
    tk_nfc_timing air;
    bool data, hold, count, wrong, has_body, own_bit;
} tk_type_a_inputs;

typedef struct {
    bool load, moves, step, bit, end, replying, own, accept;
    unsigned address, argument;
} tk_type_a_outputs;

/* All 0 is a card as a reset leaves it. */
typedef struct {
    enum {
        TK_TYPE_A_IDLE,
        TK_TYPE_A_READY,
        TK_TYPE_A_ACTIVE
    } state;
    bool halted;
    enum {
        TK_TYPE_A_LISTENING,
        TK_TYPE_A_RECEIVING,
        TK_TYPE_A_WAITING,
        TK_TYPE_A_SENDING
    } activity;
    bool faulty, middle, parity_next, sent;
    int position;                     /* of the next bit; negative in the header */
    uint8_t bytes[TK_TYPE_A_LONGEST]; /* the header, and then the frame's body or the reply's */
} tk_type_a_twin;

/* The outputs during a cycle. None depends on in->wrong. */
tk_type_a_outputs tk_type_a_twin_look(const tk_type_a_twin *twin, const tk_type_a_inputs *in);

/* The edge that ends it. */
void tk_type_a_twin_clock(tk_type_a_twin *twin, const tk_type_a_inputs *in,
                          const tk_type_a_outputs *out);

#endif

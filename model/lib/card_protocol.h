/* What a card and its reader must agree on (docs/protocol-card.md). */
#ifndef TK_CARD_PROTOCOL_H
#define TK_CARD_PROTOCOL_H

#include "tagkey.h"

/* The first byte of a frame. */
enum {
    TK_CARD_REQA = 0x26, /* these two have only seven bits */
    TK_CARD_WUPA = 0x52,
    TK_CARD_SELECT = 0x93, /* anticollision too */
    TK_CARD_HLTA = 0x50,
    TK_CARD_READ = 0x30,
    TK_CARD_OWN = 0x10
};

/* The second byte: after TK_CARD_SELECT, the frame's length in bytes and bits; */
enum {
    TK_CARD_ASK_UID = 0x20,
    TK_CARD_WHOLE_UID = 0x70
};

/* and after TK_CARD_OWN, the command. */
enum {
    TK_CARD_PROVE = 0,
    TK_CARD_ANSWER = 1,
    TK_CARD_NONCE_TO_RELEASE = 2,
    TK_CARD_NONCE_TO_KEEP = 3
};

/* The last byte of a block. In a proof it is the card's state, and in an answer the order. */
typedef enum {
    TK_CARD_CANDIDATE = 0,
    TK_CARD_KEPT = 1, /* since before this power-up */
    TK_CARD_RELEASED = 2,
    TK_CARD_NEWLY_KEPT = 3, /* a KEEP has written the flag in this power-up */
    TK_CARD_STATES = 4,
    TK_CARD_ORDER_RELEASE = 6,
    TK_CARD_ORDER_KEEP = 7
} tk_card_purpose;

enum {
    TK_CARD_HEADER_BYTES = 2,
    TK_CARD_TOKEN_BYTES = 7, /* a challenge, a proof, a nonce or an answer */
    TK_CARD_CRC_BYTES = 2,
    TK_CARD_SHORT_BITS = 7,
    TK_CARD_BYTE_BITS = 9, /* on the air, with its parity bit */
    /* So many equal bits in a row make tk_source call itself stuck, and the card deaf. */
    TK_CARD_STUCK_RUN = 48
};

enum {
    /* How long to wait for a reply, which starts within 0.1 ms. */
    TK_CARD_REPLY_MS = 1,
    /* The reply to ANSWER comes only once the memory is written, which may take this long. */
    TK_CARD_WRITE_MS = 1000,
    /* From ISO/IEC 14443-3: a card resets after so long without a field, and may be deaf for so
     * many carrier cycles after its own frame. */
    TK_CARD_RESET_US = 5100,
    TK_CARD_DEAF_CYCLES = 1172
};

#endif

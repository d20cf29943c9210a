/* What both sides of the NFC protocol must agree on (docs/protocol-nfc.md). */
#ifndef TK_NFC_AIR_H
#define TK_NFC_AIR_H

#include "lib/bits.h"
#include "tagkey.h"

enum {
    TK_NFC_CHECKS = 24,
    TK_NFC_MAX_WIDTH = 154,
    TK_NFC_CELLS = TK_NFC_MAX_WIDTH + 1, /* a step needs one to spare */
    TK_NFC_MAX_MASK = 79,
    /* A check's pauses outside its mask, and their counts: the first pause, and two 0s. */
    TK_NFC_FRAMING_PAUSES = 3,
    TK_NFC_FRAMING_COUNTS = 5,
    /* The silence that opens a try. Longer than a tag outside its quiet spells is ever silent, with
     * the few bits at the edges of a frame that a reader may miss. */
    TK_NFC_OPENING_US = 5100,
    /* The same for a reader that may miss a draw. Eve's last pause before the field comes can ask
     * for one, and the turn at which it ends is empty: two periods pass without a beacon. */
    TK_NFC_WHISPER_OPENING_US = 10000,
    /* What a link that counts in whole bytes makes of a draw. */
    TK_NFC_ROUNDED_DRAW_BITS = (TK_NFC_DRAW_BITS + 7) / 8 * 8,
    TK_NFC_REPLY_US = 1000,     /* the reader's wait for a reply to start: about ten turns */
    TK_NFC_FIELD_OFF_US = 5100, /* ISO/IEC 14443-3 resets a card in this time without a field */
    TK_NFC_POWER_UP_US = 5000,  /* the most that ISO/IEC 14443-3 gives a card */
    /* Upper bounds, for a tag whose clock is within 0.2% of the carrier. */
    TK_NFC_PERIOD_US = 4834, /* 511 bit times */
    TK_NFC_TURN_US = 102     /* from the last pause to the reply */
};

static inline unsigned tk_nfc_bit(const tk_nfc_frame *frame, size_t at) {
    return (unsigned)frame->data[at / 8] >> at % 8 & 1;
}

/* Over GF(2), of degree below a code's width. The low bit of word[0] is the highest term. */
typedef struct {
    uint64_t word[3];
} tk_nfc_poly;

/* The tag's register, at one size of key. After the inputs b_1 ... b_n it is a fixed, invertible
 * function of the remainder of start x^n + b_1 x^(n-1) + ... + b_n by the generator. */
typedef struct {
    unsigned key_bits, width;
    unsigned mask_bits;    /* in one check */
    unsigned total;        /* of the Berger count */
    tk_nfc_poly generator; /* without its x^width */
    tk_nfc_poly one;
    tk_nfc_poly top;   /* the terms of the remainder whose sum is the register's top bit */
    tk_nfc_poly start; /* the remainder that a wipe leaves */
    /* A step shifts up, and adds the old bit `from` to the new bit `to`. */
    unsigned tap_count;
    const struct tk_nfc_tap { uint8_t to, from; } * taps;
} tk_nfc_code;

/* NULL unless key_bits is 64 or 128. */
const tk_nfc_code *tk_nfc_code_for(unsigned key_bits);

/* One step of 32 registers at once: bit i of each is in cells[i]. */
void tk_nfc_step_cells(const tk_nfc_code *code, uint32_t *cells, uint32_t input);

/* Sets `cells` to the register that has this remainder, in bit 0 of each. */
void tk_nfc_cells_of(const tk_nfc_code *code, tk_nfc_poly remainder, uint32_t *cells);

/* The key in bit 0 of `cells`, highest bit first. */
void tk_nfc_key_of(const tk_nfc_code *code, const uint32_t *cells, uint8_t *key);

static inline unsigned tk_nfc_term(const tk_nfc_code *code, const tk_nfc_poly *p, unsigned power) {
    unsigned at = code->width - 1 - power;
    return (uint32_t)(p->word[at / 64] >> (at & 32)) >> at % 32 & 1;
}

/* Adds q to p if `when` is 1. */
static inline void tk_nfc_add(tk_nfc_poly *p, const tk_nfc_poly *q, unsigned when) {
    uint64_t all = 0 - (uint64_t)when;
    p->word[0] ^= q->word[0] & all;
    p->word[1] ^= q->word[1] & all;
    p->word[2] ^= q->word[2] & all;
}

/* The remainder after one more step, with the input 0. */
static inline void tk_nfc_step(const tk_nfc_code *code, tk_nfc_poly *p) {
    unsigned over = p->word[0] & 1;
    p->word[0] = p->word[0] >> 1 | p->word[1] << 63;
    p->word[1] = p->word[1] >> 1 | p->word[2] << 63;
    p->word[2] >>= 1;
    tk_nfc_add(p, &code->generator, over);
}

/* The same for 1 to 32 steps, whose inputs are `bits`, the lowest first. */
void tk_nfc_feed(const tk_nfc_code *code, tk_nfc_poly *p, uint32_t bits, unsigned count);

static inline unsigned tk_nfc_top(const tk_nfc_code *code, const tk_nfc_poly *p) {
    const uint64_t *top = code->top.word;
    return tk_odd((p->word[0] & top[0]) ^ (p->word[1] & top[1]) ^ (p->word[2] & top[2]));
}

#endif

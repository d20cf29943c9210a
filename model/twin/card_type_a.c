#include "twin/card_type_a.h"

#include "lib/card_frames.h"

enum {
    HEADER_BITS = 8 * TK_CARD_HEADER_BYTES,
    UID_BYTES = TK_CARD_UID_BYTES + 1, /* with its check byte */
    PAGES = 16,
    PAGE_BITS = 32,
    ATQA = 0x0004
};

/* ---- The frame in hand ---- */

static bool is_replying(const tk_type_a_twin *t) {
    return t->activity == TK_TYPE_A_WAITING || t->activity == TK_TYPE_A_SENDING;
}

static bool is_command(const tk_type_a_twin *t, uint8_t first_byte) {
    return t->state == TK_TYPE_A_ACTIVE && t->bytes[0] == first_byte;
}

/* Of the reader's frame or of the reply, without a header. */
typedef struct {
    int body_bytes;
    bool has_crc;
} shape;

static shape shape_of(const tk_type_a_twin *t, const tk_type_a_inputs *in) {
    if (is_command(t, TK_CARD_OWN))
        return (shape){is_replying(t) || in->has_body ? TK_CARD_TOKEN_BYTES : 0, true};
    if (!is_replying(t))
        return (shape){t->state == TK_TYPE_A_READY ? UID_BYTES : 0, true};
    if (t->state == TK_TYPE_A_READY)
        return (shape){t->bytes[0] == TK_CARD_SELECT ? UID_BYTES : 2, false};
    return (shape){t->bytes[0] == TK_CARD_SELECT ? 1 : TK_TYPE_A_READ_BYTES, true};
}

static int end_of(shape s) {
    return 8 * (s.body_bytes + (s.has_crc ? TK_CARD_CRC_BYTES : 0));
}

/* At the present position, which must be in the CRC. A reader's CRC covers its header too. */
static bool crc_bit(const tk_type_a_twin *t, shape s) {
    size_t skipped = is_replying(t) ? TK_CARD_HEADER_BYTES : 0;
    size_t count = (size_t)s.body_bytes + TK_CARD_HEADER_BYTES - skipped;
    return tk_card_crc(t->bytes + skipped, count) >> (t->position - 8 * s.body_bytes) & 1;
}

/* Of the byte that has just ended. Before the first there is the start bit, a 0. */
static bool parity_bit(const tk_type_a_twin *t) {
    int ended = (t->position + HEADER_BITS) / 8;
    return ended > 0 && tk_card_parity(t->bytes[ended - 1]);
}

static void take_bit(tk_type_a_twin *t, bool bit) {
    unsigned at = (unsigned)(t->position++ + HEADER_BITS);
    uint8_t *byte = &t->bytes[at / 8];
    unsigned earlier_bits = *byte & ((1U << at % 8) - 1); /* the others are an older frame's */
    *byte = (uint8_t)(earlier_bits | (unsigned)bit << at % 8);
    t->parity_next = at % 8 == 7;
}

/* ---- Receiving ---- */

static bool knows(const tk_type_a_twin *t) {
    if (t->state == TK_TYPE_A_READY)
        return t->bytes[0] == TK_CARD_SELECT;
    return is_command(t, TK_CARD_READ) || is_command(t, TK_CARD_HLTA) || is_command(t, TK_CARD_OWN);
}

/* Whether a frame that the card answers can go on with this bit. */
static bool fits(const tk_type_a_twin *t, const tk_type_a_inputs *in, bool bit) {
    shape s = shape_of(t, in);
    if (t->position < 0) /* a selected card takes no second byte above 15 */
        return !(t->state == TK_TYPE_A_ACTIVE && t->position >= -4 && bit);
    if (t->position < 8 * s.body_bytes)
        return t->state != TK_TYPE_A_READY || bit == in->data;
    return t->position < end_of(s) && bit == crc_bit(t, s);
}

static void hear(tk_type_a_twin *t, const tk_type_a_inputs *in, bool bit) {
    if (t->parity_next) {
        t->faulty |= bit != parity_bit(t);
        t->parity_next = false;
        return;
    }
    t->faulty |= !fits(t, in, bit);
    take_bit(t, bit);
    t->faulty |= t->position == 8 - HEADER_BITS && !knows(t);
}

/* A pause shows a 0 before it, unless it is a 1 after a 1. Once settled, it may be a 1 itself. */
static bool hears(const tk_type_a_twin *t, const tk_nfc_timing *air) {
    bool zero = air->symbol && !(t->middle && air->fresh), one = air->settled && t->middle;
    return t->activity == TK_TYPE_A_RECEIVING && !t->faulty && (zero || one);
}

typedef enum {
    REFUSE,
    WAKE,
    RESUME, /* anticollision: the rest of the UID follows */
    HALT,
    SERVE
} verdict;

static verdict judge(const tk_type_a_twin *t, const tk_type_a_inputs *in) {
    if (t->faulty || t->parity_next)
        return REFUSE;
    if (t->state == TK_TYPE_A_IDLE) {
        bool called = t->bytes[0] == TK_CARD_WUPA || (t->bytes[0] == TK_CARD_REQA && !t->halted);
        return called && t->position == TK_CARD_SHORT_BITS - HEADER_BITS ? WAKE : REFUSE;
    }
    if (t->state == TK_TYPE_A_READY && t->position >= 0 && t->position < 8 * UID_BYTES)
        return RESUME;
    if (t->position != end_of(shape_of(t, in)))
        return REFUSE;
    return is_command(t, TK_CARD_HLTA) ? HALT : SERVE;
}

static void end_frame(tk_type_a_twin *t, verdict v) {
    bool replies = v != REFUSE && v != HALT;
    t->halted |= v == HALT;
    t->state = v == SERVE ? TK_TYPE_A_ACTIVE : replies ? TK_TYPE_A_READY : TK_TYPE_A_IDLE;
    t->activity = replies ? TK_TYPE_A_WAITING : TK_TYPE_A_LISTENING;
    t->position = v == RESUME ? t->position : 0;
    t->parity_next = false;
}

/* ---- Replying ---- */

/* The reply's bit times end 84 clocks after a pause in the middle of a bit, and else 20. */
static bool at_edge(const tk_type_a_twin *t, const tk_nfc_timing *air) {
    return air->quarter && air->phase == (t->middle ? 3 : 0);
}

static bool reply_bit(const tk_type_a_twin *t, const tk_type_a_inputs *in) {
    shape s = shape_of(t, in);
    if (t->position >= 8 * s.body_bytes)
        return crc_bit(t, s);
    if (t->state == TK_TYPE_A_READY)
        return t->bytes[0] == TK_CARD_SELECT ? in->data : ATQA >> t->position & 1;
    if (t->bytes[0] == TK_CARD_SELECT)
        return false; /* SAK */
    return t->bytes[0] == TK_CARD_OWN ? in->own_bit : in->data;
}

static void reply(tk_type_a_twin *t, const tk_type_a_inputs *in, const tk_type_a_outputs *out) {
    if (t->activity == TK_TYPE_A_WAITING) {
        t->activity = in->hold ? TK_TYPE_A_WAITING : TK_TYPE_A_SENDING;
        t->sent = true;
    } else if (t->parity_next) {
        t->sent = parity_bit(t);
        t->parity_next = false;
    } else if (out->step) {
        t->sent = out->bit;
        take_bit(t, out->bit);
    } else {
        t->activity = TK_TYPE_A_LISTENING;
    }
}

/* ---- A clock ---- */

static bool starts(const tk_type_a_twin *t, const tk_type_a_inputs *in) {
    return in->air.symbol && t->activity != TK_TYPE_A_RECEIVING && !in->hold;
}

/* The RTL's position is a byte, in which the header's negative ones are 128 and more. */
tk_type_a_outputs tk_type_a_twin_look(const tk_type_a_twin *t, const tk_type_a_inputs *in) {
    tk_type_a_outputs out = {.end = t->activity == TK_TYPE_A_RECEIVING && in->air.due,
                             .replying = is_replying(t),
                             .own = is_command(t, TK_CARD_OWN) && (uint8_t)t->position < 128,
                             .address = (uint8_t)t->position % 128U,
                             .argument = t->bytes[1] % 16U};
    if (out.replying && is_command(t, TK_CARD_READ))
        out.address = (out.address + PAGE_BITS * out.argument) % (PAGES * PAGE_BITS);

    if (t->activity == TK_TYPE_A_SENDING) {
        bool first_half = t->middle == (in->air.phase == 2 || in->air.phase == 0);
        out.load = in->air.subcarrier && t->sent == first_half;
        out.step = at_edge(t, &in->air) && !t->parity_next && t->position < end_of(shape_of(t, in));
        out.bit = out.step && reply_bit(t, in);
    } else {
        out.step = hears(t, &in->air) && !t->parity_next;
        out.bit = in->air.settled;
    }
    verdict v = out.end ? judge(t, in) : REFUSE;
    out.accept = v == SERVE && is_command(t, TK_CARD_OWN);
    out.moves = in->reset || starts(t, in) || (out.end && v != RESUME) || out.step || in->count;
    return out;
}

void tk_type_a_twin_clock(tk_type_a_twin *t, const tk_type_a_inputs *in,
                          const tk_type_a_outputs *out) {
    const tk_nfc_timing *air = &in->air;
    if (in->reset) {
        *t = (tk_type_a_twin){0};
    } else if (starts(t, in)) {
        t->activity = TK_TYPE_A_RECEIVING;
        t->position = -HEADER_BITS;
        t->parity_next = true;
        t->faulty = t->middle = false;
    } else if (out->end) {
        end_frame(t, judge(t, in));
    } else if (t->activity == TK_TYPE_A_RECEIVING) {
        if (hears(t, air))
            hear(t, in, out->bit);
        t->faulty |= in->wrong;
        t->middle ^= air->symbol && air->phase < 2; /* one and a half bit times after the last */
    } else {
        if (out->replying && at_edge(t, air))
            reply(t, in, out);
        if (air->symbol || in->wrong)
            t->activity = TK_TYPE_A_LISTENING;
        t->position = (t->position + in->count) % 256;
    }
}

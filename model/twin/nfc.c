#include "twin/nfc.h"

/* Values of `since`. The synchroniser makes it lag the field by two clocks. */
enum {
    SETTLED = 50,     /* the pause counts once this clock is over */
    LAST_FRESH = 114, /* a pause up to here is a 0 */
    DUE = 1140 - 2,   /* o_due: a quarter of a bit time before the earliest reply, at 1172 */
    TURN = TK_NFC_DELAY - 2,
    BEACON_END = TURN + (1 + TK_NFC_BEACON_BITS) * TK_NFC_BIT,
    NEXT_TURN = TURN + TK_NFC_PERIOD
};

tk_nfc_twin tk_nfc_twin_new(unsigned key_bits, unsigned quiet) {
    const tk_nfc_code *code = tk_nfc_code_for(key_bits);
    return (tk_nfc_twin){.quiet_periods = quiet,
                         .pause = true,
                         .sum = {code, code->start},
                         .count = {.period = code->total},
                         .quiet = true};
}

static bool at_turn(const tk_nfc_twin *tag) {
    return tag->since == TURN || tag->since == NEXT_TURN;
}

__attribute__((always_inline)) static inline void take_pause(tk_nfc_twin *tag) {
    unsigned symbol = tag->since > LAST_FRESH;
    if (tag->since > SETTLED && (tag->valid || !tag->quiet)) {
        tag->draw = symbol & !tag->quiet;
        tag->zero |= !symbol;
        tk_total_twin_add(&tag->count, !symbol);
        /* Once the key is valid only a draw shows the parity, and its turn clears that first. */
        tag->parity ^= (symbol ^ 1) | tk_nfc_top(tag->sum.code, &tag->sum.remainder);
        if (!tag->valid)
            tk_syndrome_twin_step(&tag->sum, 0);
    }
    tag->sending = false;
    tag->since = 0;
}

/* Whether the coming turn is the first after a frame, and is left to another's reply. */
static bool leaves_turn(const tk_nfc_twin *tag) {
    return tag->yields && tag->valid && (tag->draw || tag->zero);
}

static void settle(tk_nfc_twin *tag) {
    if (tag->quiet && !tag->valid)
        return;
    bool total = tag->count.value == tag->quiet_periods - 1;
    tk_total_twin_add(&tag->count, 1);
    if (total && !tag->failed && !tag->valid && !tag->forbidden) {
        tag->valid = tag->quiet = true;
        tag->draw = false;
    }
}

static void end_bit(tk_nfc_twin *tag, unsigned random) {
    if (tag->draw && !tag->valid)
        tk_syndrome_twin_step(&tag->sum, random);
    tag->parity = tag->draw & random;
    tag->sending = tag->draw || (tag->since != BEACON_END);
}

static void take_turn(tk_nfc_twin *tag) {
    bool was_sending = tag->sending, left = leaves_turn(tag);
    if (was_sending)
        end_bit(tag, 0);
    tag->failed |= !tag->quiet && (tag->draw ? tag->zero : tag->parity);
    tag->sending = !was_sending && !tag->quiet && !left;
    tag->draw &= !was_sending && !left;
    tag->weak = tag->whispers && tag->draw;
    tag->parity = tag->zero = 0;
    tag->since = TURN;
    if (tag->quiet && !tag->skips) {
        tag->quiet =
            tag->count.value != (tag->valid ? 3 * tag->quiet_periods : tag->quiet_periods - 1);
        tk_total_twin_add(&tag->count, 1);
    }
}

static bool at_edge(const tk_nfc_twin *tag) {
    return tag->since % TK_NFC_BIT == TURN % TK_NFC_BIT;
}

static void take_carrier(tk_nfc_twin *tag, unsigned random) {
    if (tag->since == SETTLED)
        settle(tag);
    else if (at_turn(tag))
        take_turn(tag);
    else if (tag->sending && at_edge(tag))
        end_bit(tag, random);
    tag->since++;
}

unsigned tk_nfc_twin_clock(tk_nfc_twin *tag, unsigned pins) {
    unsigned phase = (tag->since - TURN - 1) % TK_NFC_BIT;
    bool modulates = tag->sending && phase % 16 < 8 && phase / 64 == tag->parity;
    unsigned load = !modulates ? 0 : tag->weak ? TK_NFC_WHISPER : TK_NFC_LOAD;
    bool sample = tag->sending && tag->draw && !tag->pause && at_edge(tag) && !at_turn(tag);
    tag->seen |= (pins & TK_NFC_PAUSE) != 0;
    if (pins & TK_NFC_NO_CLOCK)
        return load;

    bool pause = tag->seen && (!tag->quiet || tag->skips);
    if (tag->pause)
        take_pause(tag);
    else
        take_carrier(tag, (pins & TK_NFC_RANDOM) != 0);
    tag->pause = pause;
    tag->seen = pins & TK_NFC_PAUSE;
    if (pins & TK_NFC_RESET) {
        tag->pause = tag->quiet = true;
        tag->valid = tag->failed = tag->draw = false;
        tag->count.value = 0;
        tag->sum.remainder = tag->sum.code->start;
    }
    return load | (sample ? TK_NFC_SAMPLE : 0U);
}

tk_nfc_timing tk_nfc_twin_timing(const tk_nfc_twin *tag) {
    enum {
        QUARTER = TK_NFC_BIT / 4
    };
    static const unsigned phases[] = {2, 0, 1, 3}; /* of the four quarters after a bit's edge */
    unsigned in_bit = (tag->since - TURN - 1) % TK_NFC_BIT;
    return (tk_nfc_timing){.symbol = tag->pause && tag->since > SETTLED,
                           .fresh = tag->since <= LAST_FRESH,
                           .settled = !tag->pause && tag->since == SETTLED,
                           .quarter = !tag->pause && in_bit % QUARTER == QUARTER - 1,
                           .due = !tag->pause && tag->since == DUE,
                           .subcarrier = in_bit % 16 < 8,
                           .phase = phases[in_bit / QUARTER]};
}

bool tk_nfc_twin_key(const tk_nfc_twin *tag, uint8_t key[TK_MAX_KEY_BYTES]) {
    uint32_t cells[TK_NFC_CELLS];
    if (tag->valid) {
        tk_nfc_cells_of(tag->sum.code, tag->sum.remainder, cells);
        tk_nfc_key_of(tag->sum.code, cells, key);
    }
    return tag->valid;
}

uint64_t tk_nfc_twin_skip(tk_nfc_twin *tag, uint64_t clocks) {
    for (uint64_t left = clocks;; left--) {
        uint32_t idle = tag->sending            ? (TURN - tag->since) % TK_NFC_BIT
                        : tag->since <= SETTLED ? SETTLED - tag->since
                        : tag->since <= TURN    ? TURN - tag->since
                                                : NEXT_TURN - tag->since;
        if (left <= idle) {
            tag->since += (uint32_t)left;
            return clocks;
        }
        tag->since += idle;
        left -= idle;
        if (tag->since != SETTLED && !tag->quiet && !leaves_turn(tag))
            return clocks - left;
        take_carrier(tag, 0);
    }
}

unsigned tk_nfc_twin_draw(tk_nfc_twin *tag, uint64_t random, unsigned count) {
    unsigned left = tag->sending && tag->draw ? (NEXT_TURN - tag->since) / TK_NFC_BIT : 0;
    count = count < left ? count : left;
    count = count < 32 ? count : 32;
    if (count == 0)
        return 0;
    if (!tag->valid)
        tk_nfc_feed(tag->sum.code, &tag->sum.remainder, (uint32_t)random, count);
    tag->parity = (unsigned)(random >> (count - 1)) & 1;
    tag->since += count * TK_NFC_BIT;
    return count;
}

size_t tk_nfc_twin_pauses(tk_nfc_twin *twin, const uint16_t *clocks, size_t count) {
    tk_nfc_twin copy = *twin, *tag = &copy; /* so that it can stay in registers */
    size_t taken = 0;
    bool lent = tag->yields && tag->valid; /* then another block listens to the pauses too */
    for (; taken < count && !tag->quiet && !tag->sending && !lent; taken++) {
        uint32_t since = tag->since + clocks[taken] + 1; /* a pause takes a clock to act */
        bool settles = tag->since <= SETTLED;
        if (since > (tag->since <= TURN ? TURN : NEXT_TURN) ||
            (settles && (since <= SETTLED || tag->count.value == tag->quiet_periods - 1)))
            break;
        tk_total_twin_add(&tag->count, settles);
        tag->since = since;
        take_pause(tag);
    }
    *twin = copy;
    return taken;
}

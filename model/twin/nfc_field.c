#include "twin/nfc_field.h"

#include <math.h>
#include <string.h>

enum {
    HALF_BIT = TK_NFC_BIT / 2,
    FRAME_BITS = 512
};

tk_nfc_field tk_nfc_field_new(unsigned key_bits, unsigned quiet, uint64_t seed) {
    return (tk_nfc_field){.twin = tk_nfc_twin_new(key_bits, quiet),
                          .power_up_cycles = (uint32_t)tk_nfc_cycles(TK_NFC_FIELD_POWER_UP_US),
                          .tag_rng = tk_rng_split(seed, 0),
                          .pause_cycles = 34,
                          .rng = tk_rng_split(seed, 1)};
}

bool tk_nfc_field_key(tk_nfc_field *f, uint8_t key[TK_MAX_KEY_BYTES]) {
    memset(key, 0, TK_MAX_KEY_BYTES);
    return f->device.clock ? f->device.key(f->device.context, key) : tk_nfc_twin_key(&f->twin, key);
}

/* ---- The tag's side ---- */

static uint64_t next_random(tk_nfc_field *f) {
    if (f->random_bits == 0) {
        f->random = f->source ? f->source(f->source_context) : tk_rng_next(&f->tag_rng);
        f->random_bits = 64;
    }
    return f->random;
}

static void spend_random(tk_nfc_field *f, unsigned bits) {
    f->random = bits < 64 ? f->random >> bits : 0;
    f->random_bits -= bits;
}

static bool has_power(const tk_nfc_field *f) {
    return (f->on || f->held_up) && !f->absent;
}

/* One cycle. Returns whether the reader hears the tag's load. With no power it is held in reset. */
static bool cycle(tk_nfc_field *f, bool paused) {
    unsigned pins = next_random(f) & 1 ? TK_NFC_RANDOM : 0;
    if (!has_power(f)) {
        pins |= TK_NFC_RESET | TK_NFC_PAUSE;
        f->powered = 0;
    } else if (f->powered <= f->power_up_cycles) {
        pins |= TK_NFC_RESET;
        f->powered++;
    } else if (paused) {
        pins |= TK_NFC_PAUSE | (f->own_clock ? 0 : TK_NFC_NO_CLOCK);
    }
    unsigned out = f->device.clock ? f->device.clock(f->device.context, pins)
                                   : tk_nfc_twin_clock(&f->twin, pins);
    bool awake = !(pins & TK_NFC_RESET), load = out & (TK_NFC_LOAD | TK_NFC_WHISPER) && awake;
    if (out & TK_NFC_SAMPLE && awake && !(pins & TK_NFC_NO_CLOCK))
        spend_random(f, 1);
    if (f->watch)
        f->watch(f->watch_context, (f->on || f->held_up) && !paused, load, 1);
    f->now++;
    return load && (out & TK_NFC_LOAD || !f->misses_whispers);
}

static bool may_hurry(const tk_nfc_field *f) {
    bool twin_alone = !f->device.clock || (f->device_rests && f->device_rests(f->device.context));
    return twin_alone && !f->watch;
}

static inline bool running_freely(const tk_nfc_field *f) {
    return may_hurry(f) && has_power(f) && f->powered > f->power_up_cycles && !f->twin.seen &&
           !f->twin.pause;
}

/* Lets at least one of so many cycles pass, and more if the twin does nothing in them that could be
 * heard. */
static void pass(tk_nfc_field *f, uint64_t cycles) {
    uint64_t idle = running_freely(f) ? tk_nfc_twin_skip(&f->twin, cycles) : 0;
    if (may_hurry(f) && !has_power(f) && cycles > 2) {
        idle = cycles - 2;
    } else if (may_hurry(f) && has_power(f) && f->powered < f->power_up_cycles && f->powered > 1) {
        idle = cycles < f->power_up_cycles - f->powered ? cycles : f->power_up_cycles - f->powered;
        f->powered += (uint32_t)idle;
    }
    f->now += idle;
    if (idle == 0)
        cycle(f, false);
}

void tk_nfc_field_wait(tk_nfc_field *f, uint64_t cycles) {
    for (uint64_t end = f->now + cycles; f->now < end;)
        pass(f, end - f->now);
}

/* ---- The reader's transmitter ---- */

void tk_nfc_field_send(tk_nfc_field *f, const tk_nfc_frame *frame) {
    /* The carrier before each pause, from two cycles after the last one. */
    uint16_t gaps[FRAME_BITS + 3] = {0};
    unsigned span = f->pause_cycles + 2, count = 1, last = 0, before = 0;
    for (unsigned i = 0; i <= frame->bits; i++) { /* a 0 ends the frame */
        unsigned bit = i < frame->bits ? tk_nfc_bit(frame, i) : 0;
        unsigned at = (i + 1) * TK_NFC_BIT + bit * HALF_BIT, pauses = bit | (before ^ 1);
        gaps[count] = (uint16_t)(at - last - span);
        count += pauses;
        last += pauses * (at - last);
        before = bit;
    }
    uint64_t end = f->now + (frame->bits + 2) * TK_NFC_BIT;
    f->ended_in_0 = frame->bits == 0 || !tk_nfc_bit(frame, frame->bits - 1);
    for (size_t i = 0; i < count;) {
        uint64_t filled = f->fill ? f->fill(f->fill_context, f->pauses) : 0;
        size_t taken = filled || !f->on || !running_freely(f)
                           ? 0
                           : tk_nfc_twin_pauses(&f->twin, gaps + i, f->fill ? 1 : count - i);
        f->pauses += (uint32_t)(taken ? taken : 1);
        if (taken == 0) {
            tk_nfc_field_wait(f, gaps[i++]);
            for (unsigned at = 0; at < span; at++)
                cycle(f, at < f->pause_cycles && f->on && !(filled >> at & 1));
        }
        for (; taken > 0; taken--)
            f->now += gaps[i++] + span;
        f->pause_ended = f->now - 2;
    }
    tk_nfc_field_wait(f, end - f->now);
}

/* ---- The reader's receiver ---- */

/* Up to 32 bits. What does not fit is lost. */
static void append(tk_nfc_frame *frame, uint64_t bits, unsigned count) {
    size_t end = frame->bits + count < FRAME_BITS ? frame->bits + count : FRAME_BITS;
    bits = (bits & ((UINT64_C(1) << count) - 1)) << frame->bits % 8;
    for (size_t at = frame->bits / 8; 8 * at < end; at++, bits >>= 8)
        frame->data[at] |= (uint8_t)bits;
    frame->bits = end;
}

static bool subcarrier(tk_nfc_field *f, unsigned cycles) {
    unsigned loaded = 0;
    while (cycles-- > 0)
        loaded += cycle(f, false);
    return loaded >= HALF_BIT / 4;
}

/* Manchester, from just after the first loaded cycle. */
static tk_nfc_heard demodulate(tk_nfc_field *f, tk_nfc_frame *reply) {
    uint64_t delay = f->now - 1 - f->pause_ended + (f->ended_in_0 ? HALF_BIT : 0);
    f->off_grid +=
        delay / 2 < TK_NFC_DELAY && (delay < 9 * TK_NFC_BIT + 84 || (delay - 84) % TK_NFC_BIT > 5);
    bool first = subcarrier(f, HALF_BIT - 1), second = subcarrier(f, HALF_BIT);
    bool sound = first && !second;
    for (size_t bits = 0; bits <= FRAME_BITS; bits++) {
        first = subcarrier(f, HALF_BIT);
        second = subcarrier(f, HALF_BIT);
        if (!first && !second)
            return sound && bits > 0 ? TK_NFC_FRAME : TK_NFC_GARBLED;
        sound &= first != second;
        append(reply, first, 1);
    }
    return TK_NFC_GARBLED;
}

/* The same from the twin, which is about to start a frame or is within one. */
static tk_nfc_heard copy_frame(tk_nfc_field *f, tk_nfc_frame *reply) {
    tk_nfc_heard heard = f->twin.sending ? TK_NFC_GARBLED : TK_NFC_FRAME;
    for (cycle(f, false); f->twin.sending;) {
        f->now += tk_nfc_twin_skip(&f->twin, TK_NFC_BIT);
        for (unsigned bits = 1; bits > 0; spend_random(f, bits)) {
            uint64_t random = next_random(f);
            bits = tk_nfc_twin_draw(&f->twin, random, f->random_bits);
            append(reply, ~random, bits);
            f->now += (uint64_t)bits * TK_NFC_BIT;
        }
        cycle(f, false);
        append(reply, 1, f->twin.sending);
    }
    tk_nfc_field_wait(f, TK_NFC_BIT);
    return heard;
}

static void mishear(tk_nfc_field *f, tk_nfc_frame *reply) {
    for (size_t at = 0; f->noise > 0; at++) {
        double right = log((double)(tk_rng_next(&f->rng) >> 11 | 1) * 0x1p-53) / log1p(-f->noise);
        if (right >= (double)(reply->bits - at))
            return;
        at += (size_t)right;
        reply->data[at / 8] ^= (uint8_t)(1U << at % 8);
    }
}

tk_nfc_heard tk_nfc_field_listen(tk_nfc_field *f, uint64_t cycles, tk_nfc_frame *reply) {
    tk_nfc_heard heard = TK_NFC_SILENCE;
    memset(reply, 0, sizeof *reply);
    for (uint64_t end = f->now + cycles; heard == TK_NFC_SILENCE && f->now < end;) {
        bool next_is_missed = f->misses_whispers && f->twin.whispers && f->twin.draw;
        if (running_freely(f) && !next_is_missed) {
            f->now += f->twin.sending ? 0 : tk_nfc_twin_skip(&f->twin, end - f->now);
            heard = f->now < end ? copy_frame(f, reply) : heard;
        } else if (may_hurry(f)) {
            pass(f, end - f->now);
        } else if (cycle(f, false)) {
            heard = demodulate(f, reply);
        }
    }
    mishear(f, reply);
    return heard;
}

/* ---- The link ---- */

uint64_t tk_nfc_field_next_latency(tk_nfc_field *f) {
    uint32_t jitter = f->jitter_us ? tk_rng_below(&f->rng, f->jitter_us) : 0;
    return tk_nfc_cycles((uint64_t)f->latency_us + jitter);
}

static void lag(tk_nfc_field *f) {
    tk_nfc_field_wait(f, tk_nfc_field_next_latency(f));
    f->exchange_began = f->now;
}

static bool link_field(void *context, bool on) {
    tk_nfc_field *f = context;
    f->on = on;
    return true;
}

static tk_nfc_heard link_exchange(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                                  tk_nfc_frame *reply) {
    lag(context);
    if (frame && frame->bits > FRAME_BITS)
        return TK_NFC_FAULT;
    if (frame)
        tk_nfc_field_send(context, frame);
    return tk_nfc_field_listen(context, tk_nfc_cycles(timeout_us), reply);
}

static uint32_t link_clock(void *context, uint32_t wait_us) {
    tk_nfc_field *f = context;
    tk_nfc_field_wait(f, tk_nfc_cycles(wait_us));
    return (uint32_t)(f->now * 25 / 339);
}

tk_nfc_link tk_nfc_field_link(tk_nfc_field *field) {
    return (tk_nfc_link){field, link_field, link_exchange, link_clock};
}

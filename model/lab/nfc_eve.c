/* The moves from which Eve's attacks on the NFC tag are built. */
#include "lab/nfc_eve.h"

#include "lib/nfc_reader.h"

#include <string.h>

enum {
    DIP_CYCLES = 2712, /* 0.2 ms without field, which resets a tag */
    /* From the end of the reader's frame to that of a true reply, less the reply's own bits. */
    REPLY_OVERHEAD_BITS = 11
};

tk_nfc_heard tk_nfc_relay(tk_nfc_eve *eve) {
    return tk_nfc_field_link(&eve->field)
        .exchange(&eve->field, eve->frame, eve->timeout_us, eve->reply);
}

void tk_nfc_fill_pauses(tk_nfc_eve *eve, unsigned skipped, unsigned count, uint64_t filling) {
    eve->fill_from = eve->field.pauses + skipped;
    eve->fill_to = eve->fill_from + count;
    eve->filling = filling;
}

uint64_t tk_nfc_cycles_between(unsigned from, unsigned to) {
    return (UINT64_C(1) << to) - (UINT64_C(1) << from);
}

uint64_t tk_nfc_filling(tk_nfc_tampering how, unsigned cycles, tk_rng *rng) {
    unsigned from = 1 + tk_rng_below(rng, cycles / 4), to = cycles - 1 - tk_rng_below(rng, 4);
    if (how == TK_NFC_STRETCH)
        return tk_rng_bit(rng) ? tk_nfc_cycles_between(0, to) : ~tk_nfc_cycles_between(0, from);
    return how == TK_NFC_SPLIT ? tk_nfc_cycles_between(from, to) : UINT64_MAX;
}

bool tk_nfc_asked(const tk_nfc_eve *eve, tk_nfc_stage stage) {
    return eve->frame && eve->stage == stage;
}

void tk_nfc_flip_bit(tk_nfc_eve *eve, unsigned at, uint64_t flip) {
    eve->reply->data[at / 8] ^= (uint8_t)((flip & 1) << at % 8);
}

void tk_nfc_add_codeword(tk_nfc_eve *eve) {
    const tk_nfc_code *code = eve->notes.code;
    for (unsigned at = 0; at + code->width < TK_NFC_DRAW_BITS; at++)
        for (unsigned i = 0, add = tk_rng_bit(&eve->rng); add && i <= code->width; i++)
            tk_nfc_flip_bit(eve, at + i,
                            i == 0 || tk_nfc_term(code, &code->generator, code->width - i));
}

void tk_nfc_turn(const tk_nfc_eve *eve, tk_nfc_poly *sum, unsigned steps) {
    while (steps-- > 0)
        tk_nfc_step(eve->notes.code, sum);
}

/* Ends the last draw so that the reader's register will be the tag's. One more step follows it. */
static void match_tag(tk_nfc_eve *eve) {
    const tk_nfc_code *code = eve->notes.code;
    tk_nfc_poly gap = code->start;
    tk_nfc_turn(eve, &gap, eve->notes.step);
    tk_nfc_add(&gap, &eve->tag_sum, 1);
    tk_nfc_turn(eve, &gap, TK_NFC_POSITIONS - 1);
    for (unsigned power = 0; power < code->width; power++)
        tk_nfc_flip_bit(eve, TK_NFC_DRAW_BITS - 1 - power, tk_nfc_term(code, &gap, power));
}

/* Listens to the tag until that time, and resets it whenever she has planned to. */
static tk_nfc_heard listen_until(tk_nfc_eve *eve, uint64_t end) {
    tk_nfc_field *field = &eve->field;
    tk_nfc_heard heard = TK_NFC_SILENCE;
    while (heard == TK_NFC_SILENCE && field->now < end) {
        if (eve->resets > 0 && eve->reset_at <= field->now) {
            field->absent = true;
            tk_nfc_field_wait(field, DIP_CYCLES);
            field->absent = false;
            eve->resets--;
            eve->reset_at = field->now + field->power_up_cycles +
                            (uint64_t)field->twin.quiet_periods * TK_NFC_PERIOD;
        } else {
            uint64_t stop = eve->resets > 0 && eve->reset_at < end ? eve->reset_at : end;
            heard = tk_nfc_field_listen(field, stop - field->now, eve->reply);
        }
    }
    return heard;
}

/* The reader's latency, in which it hears nothing, and then its frame if it has one. */
static void begin_exchange(tk_nfc_eve *eve) {
    tk_nfc_field *field = &eve->field;
    uint64_t end = field->now + tk_nfc_field_next_latency(field);
    if (eve->stalls)
        field->now = end;
    while (field->now < end)
        listen_until(eve, end);
    if (eve->frame)
        tk_nfc_field_send(field, eve->frame);
}

static tk_nfc_heard reply_in(tk_nfc_eve *eve, unsigned bit_times) {
    tk_nfc_field_wait(&eve->field, (uint64_t)bit_times * TK_NFC_BIT);
    memset(eve->reply->data, 0xff, sizeof eve->reply->data);
    eve->reply->bits = tk_nfc_asked(eve, TK_NFC_DRAWING) ? TK_NFC_DRAW_BITS : TK_NFC_BEACON_BITS;
    if (tk_nfc_asked(eve, TK_NFC_DRAWING)) {
        tk_nfc_add_codeword(eve);
        if (eve->frames == eve->plan.draws)
            match_tag(eve);
        memset(eve->known, true, sizeof eve->known);
    }
    return TK_NFC_FRAME;
}

tk_nfc_heard tk_nfc_forge(tk_nfc_eve *eve, unsigned bit_times) {
    begin_exchange(eve);
    return reply_in(eve, bit_times);
}

tk_nfc_heard tk_nfc_forge_in_time(tk_nfc_eve *eve) {
    unsigned bits = tk_nfc_asked(eve, TK_NFC_DRAWING) ? TK_NFC_DRAW_BITS : TK_NFC_BEACON_BITS;
    return tk_nfc_forge(eve, REPLY_OVERHEAD_BITS + bits);
}

bool tk_nfc_beacon_due(const tk_nfc_eve *eve) {
    uint32_t wipe_us = tk_nfc_wipe_us(eve->experiment->whispered);
    /* A slow reader times one opening silence by a single long wait for its end. */
    bool only_times = eve->timeout_us > wipe_us + TK_NFC_PERIOD_US / 2;
    return !eve->frame && (eve->stage == TK_NFC_CLOSING || only_times ||
                           eve->field.now >= eve->spoke + tk_nfc_cycles(wipe_us));
}

/* Only the closing beacon can come too early for the reader. */
static uint64_t beacon_time(const tk_nfc_eve *eve) {
    uint64_t periods = eve->stage == TK_NFC_CLOSING ? 2 * eve->experiment->config.quiet + 1 : 0;
    return eve->spoke + periods * TK_NFC_PERIOD;
}

void tk_nfc_draw_out(tk_nfc_eve *eve) {
    if (eve->field.now < beacon_time(eve))
        tk_nfc_field_wait(&eve->field, beacon_time(eve) - eve->field.now);
}

tk_nfc_heard tk_nfc_forge_due_beacon(tk_nfc_eve *eve) {
    begin_exchange(eve);
    tk_nfc_heard heard = listen_until(eve, beacon_time(eve));
    return heard != TK_NFC_SILENCE ? heard
                                   : reply_in(eve, REPLY_OVERHEAD_BITS + TK_NFC_BEACON_BITS);
}

tk_nfc_heard tk_nfc_pad_and_reset(tk_nfc_eve *eve, unsigned resets, uint64_t delay) {
    begin_exchange(eve);
    eve->resets = resets;
    eve->reset_at = eve->field.now + delay;
    return listen_until(eve, eve->field.now + tk_nfc_cycles(eve->timeout_us));
}

void tk_nfc_say(tk_nfc_eve *eve, bool zero, bool is_check) {
    tk_nfc_frame frame = {.bits = !zero, .data = {1}};
    tk_nfc_note_frame(&eve->notes, &frame, is_check);
    tk_nfc_field_send(&eve->field, &frame);
    tk_nfc_field_wait(&eve->field, is_check ? 32 * TK_NFC_BIT : TK_NFC_BIT / 2);
}

/* Random symbols that add so many counts, and end in a 0. Returns a wiped tag's parity of them. */
static unsigned recite(tk_nfc_eve *eve, unsigned counts, tk_rng rng, bool aloud) {
    const tk_nfc_code *code = eve->notes.code;
    unsigned parity = 0;
    for (eve->tag_sum = code->start; counts > 0;) {
        bool zero = counts == 3 || counts == 6 || (counts > 7 && tk_rng_bit(&rng));
        for (unsigned i = 0; i < 2; i++, tk_nfc_turn(eve, &eve->tag_sum, 1))
            parity ^= i && zero ? 1 : tk_nfc_top(code, &eve->tag_sum);
        if (aloud)
            tk_nfc_say(eve, zero, false);
        counts -= 2U + zero;
    }
    return parity;
}

void tk_nfc_count_up(tk_nfc_eve *eve, unsigned counts) {
    for (unsigned i = 0; i < 64 && recite(eve, counts, eve->rng, false); i++)
        tk_rng_skip(&eve->rng, counts);
    recite(eve, counts, eve->rng, true);
}

unsigned tk_nfc_draws_counts(const tk_nfc_eve *eve) {
    return eve->plan.draws * eve->plan.draw_pauses;
}

void tk_nfc_wake_tag(tk_nfc_eve *eve) {
    tk_nfc_frame beacon;
    eve->field.on = eve->field.held_up = false;
    tk_nfc_field_wait(&eve->field, TK_NFC_BIT);
    eve->field.on = eve->field.held_up = true;
    tk_nfc_field_listen(&eve->field, (uint64_t)2 * TK_NFC_MAX_QUIET * TK_NFC_PERIOD, &beacon);
}

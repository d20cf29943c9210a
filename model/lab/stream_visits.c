/* Eve alone with the streaming tag, after the reader has gone. Her own tag keeps her in step. */
#include "lab/attacks.h"

/* Returns what the tag sent. */
static unsigned send(tk_eve *eve, const tk_link *tag, unsigned bit) {
    tk_stream *shadow = &eve->shadow.stream;
    uint8_t slot = bit ? TK_SEND_1 : TK_LISTEN, heard = 0;
    (void)tag->exchange(tag->context, &slot, &heard, 1);
    shadow->tx = heard;
    tk_stream_slot(shadow, bit, 0);
    return heard;
}

/* Sends the rest of the frame, with `word` as its body, and a vote. Returns the last reply. */
static unsigned finish_frame(tk_eve *eve, const tk_link *tag, unsigned word, bool next) {
    const tk_stream *shadow = &eve->shadow.stream;
    unsigned reply = 0;
    while (shadow->stage <= TK_STREAM_REPLY)
        reply = send(eve, tag,
                     shadow->stage == TK_STREAM_DATA &&
                         word >> (TK_WINDOW_BITS - 1 - shadow->bits) & 1);
    send(eve, tag, next);
    send(eve, tag, !next);
    return reply;
}

/* The tally is public, so she can answer for it. She votes her way straight to the end. */
void tk_stream_take_over(tk_eve *eve, const tk_link *tag) {
    const tk_stream *shadow = &eve->shadow.stream;
    while (tk_takes_over(eve) && shadow->stage < TK_STREAM_ACK)
        finish_frame(eve, tag,
                     shadow->phase == TK_STREAM_COUNT
                         ? tk_stream_count_word(shadow->key_bits, shadow->tally)
                         : 0,
                     true);
}

/* Begins a new try, and reads the window after a load, or after groups that are all dropped. */
static unsigned read_window(tk_eve *eve, const tk_link *tag, bool load) {
    (void)tag->reset(tag->context);
    tk_stream_reset(&eve->shadow.stream);
    finish_frame(eve, tag, 0, load);
    finish_frame(eve, tag, 0xaaaa, !load);
    unsigned window = 0;
    for (unsigned bit = 0; bit < TK_WINDOW_BITS; bit++)
        window |= finish_frame(eve, tag, 1U << bit, false) << bit;
    return window;
}

/* Two ways. The last load left the key's last 16 bits in the window. Or each load gives 16 more
 * bits of the old sum's quotient by the field polynomial, and multiplying back gives the sum. */
void tk_stream_read_back(tk_eve *eve, const tk_link *tag) {
    unsigned key_bits = eve->plan->config.key_bits;
    if (eve->variant % 2 && eve->form == TK_STREAM && eve->plan->group > 1) {
        unsigned window = read_window(eve, tag, false);
        eve->stolen[key_bits / 8 - 2] = (uint8_t)(window >> 8);
        eve->stolen[key_bits / 8 - 1] = (uint8_t)window;
        /* She makes nothing of a window that has been cleared. */
        eve->stolen_bits = window == 1 ? 0 : TK_WINDOW_BITS;
        return;
    }
    tk_accumulator quotient = {0};
    for (unsigned digit = tk_seed_frames(key_bits); digit-- > 0;)
        quotient.digits[digit] = (uint16_t)read_window(eve, tag, true);

    tk_stream old = {.key_bits = key_bits};
    unsigned shift = TK_WINDOW_BITS * tk_seed_frames(key_bits);
    for (unsigned power = 0; power < tk_sum_bits(key_bits); power++) {
        unsigned bit = tk_accumulator_bit(&quotient, power + shift - tk_sum_bits(key_bits));
        if (power < tk_sum_tap(key_bits))
            bit ^= tk_accumulator_bit(&quotient, power + shift - tk_sum_tap(key_bits));
        old.sum.digits[power / 16] |= (uint16_t)(bit << power % 16);
    }
    tk_stream_key(&old, eve->stolen);
    eve->stolen_bits = key_bits;
}

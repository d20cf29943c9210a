/* Attacks on the streaming tag's repair of a window. No clean slot changes. */
#include "lab/attacks.h"

#include <math.h>

static bool frame_ended(const tk_eve *eve, tk_phase phase) {
    return eve->phase == phase && eve->stage == TK_TAG_VOTE1 && eve->loads == 0;
}

/* ---- plant ---- */

/* The look at which she expects the reader to stop. */
static unsigned likely_stop(const tk_eve *eve) {
    const tk_plan2 *plan = eve->plan;
    double likely =
        eve->last_windows > 0 ? eve->last_windows : plan->expected_bits / TK_WINDOW_BITS;
    unsigned look = plan->internal.first_look;
    while (look <= eve->windows || look < likely)
        look = tk_next_look(plan, look);
    return look;
}

/* Whether the sums differ, but would pass the confirmation at that look if nothing mixed them. */
static bool would_pass(const tk_eve *eve) {
    tk_accumulator sum = eve->difference;
    unsigned any = 0, bits = eve->plan->config.confirm_bits, seeds = tk_seed_frames(sum.key_bits);
    for (unsigned i = 0; i < TK_ACCUMULATOR_DIGITS; i++)
        any |= sum.digits[i];
    if (any == 0)
        return false;
    /* The windows to come, and the closing up to its third load. */
    unsigned loaded[3] = {0}, frames = (likely_stop(eve) - eve->windows + 1) * seeds + 4;
    while (frames-- > 0)
        loaded[frames % 3] = tk_accumulator_add(&sum, TK_WINDOW_BITS, 0, 0);
    unsigned first = bits < TK_FIRST_CONFIRM_BITS ? bits : TK_FIRST_CONFIRM_BITS;
    return loaded[2] % (1U << first) == 0 && loaded[0] >> (TK_WINDOW_BITS - (bits - first)) == 0;
}

/* Two errors leave a window's parity as it was. The seeds are public, so she knows the difference
 * between the two sums, and she goes on until it suits her. */
unsigned tk_plant(tk_eve *eve, tk_overheard heard) {
    /* She begins late: the reader would notice the ones of many more windows. */
    const unsigned lead = 16;
    tk_eve_window *window = &eve->window;
    unsigned errors = tk_ones(window->marked);
    if (frame_ended(eve, TK_SEED)) {
        bool unseen = errors == 2 && window->queries < TK_LOCATING_ROWS;
        tk_accumulator_add(&eve->difference, TK_WINDOW_BITS, eve->word & TK_WINDOW_MASK,
                           unseen ? window->marked : 0);
    }
    if (eve->phase == TK_DISTIL && !window->decided) {
        window->decided = true;
        eve->step =
            eve->windows + lead >= likely_stop(eve) && !would_pass(eve) && tk_eve_dares(eve);
    }

    bool planting = eve->step && errors < 2 && heard.raw;
    if (eve->form == TK_UPLINK && heard.raw) {
        planting &= heard.odds < 0;
        window->marked = window->marked << 1 | planting;
    } else if (eve->phase == TK_DISTIL && eve->stage == TK_TAG_REPLY && heard.from_tag) {
        window->marked = window->marked << 1 | (eve->group_bit == 1 && eve->group_odds < 0);
    }
    return planting ? TK_RAISE : 0;
}

/* ---- sift ---- */

/* Once a window holds more doubt than she likes, she puts one error into it. */
unsigned tk_sift(tk_eve *eve, tk_overheard heard) {
    tk_eve_window *window = &eve->window;
    if (!heard.raw || window->marked)
        return 0;
    double chance = tk_eve_chance(eve, heard.odds);
    window->doubt += fmin(chance, 1 - chance);
    window->marked = heard.odds < 0 &&
                     window->doubt > (1 - eve->strength) * TK_WINDOW_BITS * eve->channel->eve_noise;
    return window->marked ? TK_RAISE : 0;
}

/* ---- probe ---- */

/* The chance of the window's first answers, by a Walsh transform of her beliefs. */
static double chance_of_answers(const tk_eve_window *window, const double belief[TK_WINDOW_BITS]) {
    unsigned rows = window->queries < TK_LOCATING_ROWS ? window->queries : TK_LOCATING_ROWS;
    double total = 0;
    for (unsigned subset = 0; subset < 1U << rows; subset++) {
        unsigned mask = 0;
        for (unsigned row = 0; row < rows; row++)
            mask ^= subset >> row & 1 ? window->masks[row] : 0;
        double term = tk_ones(subset & window->answers) % 2 ? -1 : 1;
        for (unsigned i = 0; i < TK_WINDOW_BITS; i++)
            term *= mask >> (TK_WINDOW_BITS - 1 - i) & 1 ? 1 - 2 * belief[i] : 1;
        total += term;
    }
    return ldexp(total, -(int)rows);
}

static void draw_lesson(tk_eve *eve) {
    const tk_eve_window *window = &eve->window;
    if (eve->string_bits != window->start + TK_WINDOW_BITS)
        return;
    double belief[TK_WINDOW_BITS], fits[2] = {1, 1};
    for (unsigned i = 0; i < TK_WINDOW_BITS; i++)
        belief[i] = eve->belief[window->start + i];

    /* But for noise, a repair means that the slot which she raised was a 0. */
    unsigned at = TK_WINDOW_BITS - 1 - tk_log2(window->marked);
    if (window->marked) {
        bool repaired = window->queries >= TK_LOCATING_ROWS;
        fits[repaired] = fmax(tk_odd_chance(eve->channel->noise), 0x1p-20);
        fits[!repaired] = 1 - fits[repaired];
    }
    double decision = (1 - belief[at]) * fits[0] + belief[at] * fits[1];
    belief[at] *= fits[1] / decision;
    double heard = decision * fmax(chance_of_answers(window, belief), 0x1p-24);
    eve->lessons[eve->lesson_count++] = (tk_lesson){
        window->start + at, {(float)log2(fits[0] / heard), (float)log2(fits[1] / heard)}};
}

/* She raises one slot that may be a 1, and watches whether the reader has anything to repair. */
unsigned tk_probe(tk_eve *eve, tk_overheard heard) {
    tk_eve_window *window = &eve->window;
    if (frame_ended(eve, TK_VERIFY))
        draw_lesson(eve);
    if (!heard.raw)
        return 0;
    if (eve->string_bits == window->start)
        eve->step = tk_eve_dares(eve);
    bool raise = eve->step && window->marked == 0 && heard.odds >= 0 && !isinf(heard.odds);
    window->marked = window->marked << 1 | raise;
    return raise ? TK_RAISE : 0;
}

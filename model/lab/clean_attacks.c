/* Attacks on the discussion. */
#include "lab/attacks.h"

#include "lib/field.h"

static bool in_word(const tk_eve *eve, tk_phase phase) {
    return eve->phase == phase && eve->stage == TK_TAG_DATA;
}

static bool in_vote(const tk_eve *eve) {
    return eve->stage == TK_TAG_VOTE1 || eve->stage == TK_TAG_VOTE2;
}

/* Call it at each chance to strike. Says yes from a random one in the target phase onwards. */
static bool time_has_come(tk_eve *eve) {
    int aim = tk_eve_aim(eve);
    if (aim > 0 || (aim == 0 && eve->wait-- == 0))
        eve->step = 1;
    return eve->step > 0 && eve->strength > 0;
}

/* If the reader should give her another try, she leaves that one alone. */
unsigned tk_tamper(tk_eve *eve, tk_overheard heard) {
    if (eve->tries > 1)
        return 0;
    bool first = eve->step == 0;
    return tk_clean_zero(heard) && time_has_come(eve) && (first || tk_eve_dares(eve)) ? TK_RAISE
                                                                                      : 0;
}

/* A word of all ones with a check of all ones is what a check one bit too short lets through. */
unsigned tk_flood(tk_eve *eve, tk_overheard heard) {
    bool one_frame = eve->variant % 2;
    if (one_frame && heard.raw)
        return 0;
    /* These two phases of the buffered tag have no word. */
    if (eve->form == TK_BUFFERED && (eve->target == TK_CONFIRM || eve->target == TK_EMIT))
        eve->target = TK_SEED;
    if (eve->step == 0 && tk_eve_aim(eve) >= 0 && !in_vote(eve))
        eve->step = 1;
    if (eve->step == 1 && one_frame && in_vote(eve))
        eve->step = 2;
    return eve->step == 1 && tk_eve_dares(eve) ? TK_RAISE : 0;
}

/* The streaming tag's hash is chosen by the seeds. */
unsigned tk_swap_hash(tk_eve *eve, tk_overheard heard) {
    bool names_hash = eve->form == TK_BUFFERED ? in_word(eve, TK_IDENTIFY) : in_word(eve, TK_SEED);
    return names_hash && tk_clean_zero(heard) && tk_eve_dares(eve) ? TK_RAISE : 0;
}

/* Multiplies her polynomial by the one whose roots are `guess` and its repeated squares. Those
 * roots are closed under squaring, so all coefficients come out as 0 or 1. */
static void add_guess(tk_eve *eve, uint64_t guess) {
    unsigned width = eve->plan->config.hash_bits;
    for (unsigned i = 0; i < width; i++, guess = tk_field_multiply(width, guess, guess))
        for (unsigned j = ++eve->degree; j > 0; j--)
            eve->forgery[j] ^= tk_field_multiply(width, eve->forgery[j - 1], guess);
}

/* The tag ignores the first slot of a query, but hashes it. Raising it in a run of queries, by the
 * coefficients of a polynomial, leaves the digest alone just when the identifier is a root. */
static unsigned forge_digest(tk_eve *eve, tk_overheard heard) {
    /* Short enough to be over before Cascade is. */
    const unsigned most_degree = 48;
    const tk_tag *shadow = &eve->shadow.buffered;

    /* Anything that the tag sends while it should be listening, she takes for the identifier. */
    if (heard.raw)
        eve->guess |= (uint64_t)heard.from_tag << (shadow->hash_bits - 1 - shadow->position);

    if (!in_word(eve, TK_QUERY) || shadow->query_position != 0)
        return 0;
    if (eve->step == 0) {
        uint64_t mask = tk_field_mask(shadow->hash_bits);
        eve->forgery[0] = 1;
        add_guess(eve, eve->guess != 0 ? eve->guess : tk_rng_next(&eve->rng) & mask);
        while (eve->degree + shadow->hash_bits <= most_degree)
            add_guess(eve, tk_rng_next(&eve->rng) & mask);
    }
    unsigned query = eve->step++;
    return query <= eve->degree && eve->forgery[query] && tk_eve_dares(eve) ? TK_RAISE : 0;
}

/* A whole period of steps leaves the tally alone. She gathers them wherever there is a 0, in a
 * window, or else in the closing's last seed, which no confirmation follows. */
static unsigned forge_tally(tk_eve *eve, tk_overheard heard) {
    unsigned period = (1U << tk_tally_bits(eve->plan->config.key_bits)) - 1;
    bool there = eve->variant % 2 ? eve->loads == 0 && eve->windows == 1
                                  : eve->loads == TK_CLOSING_LOADS - 1 &&
                                        (eve->phase == TK_SEED || period > TK_WINDOW_BITS);
    bool counted = eve->stage <= TK_TAG_REPLY && eve->phase != TK_VERIFY &&
                   eve->phase != TK_CONFIRM && tk_clean_zero(heard);
    if (!there || !counted || eve->step == period || !tk_eve_dares(eve))
        return 0;
    eve->step++;
    return TK_RAISE;
}

unsigned tk_forge(tk_eve *eve, tk_overheard heard) {
    return (eve->form == TK_BUFFERED ? forge_digest : forge_tally)(eve, heard);
}

/* She aims at the tag alone, so that the reader does not hear her in the vote. */
unsigned tk_cut_short(tk_eve *eve, tk_overheard heard) {
    if (!in_vote(eve) || heard.from_reader || eve->step > 0)
        return 0;
    eve->wait %= eve->form == TK_BUFFERED ? 16 : 2;
    return time_has_come(eve) && tk_eve_dares(eve) ? TK_RAISE_AT_TAG : 0;
}

/* Three ways: answer the reader on top of the tag; first put the tag out of the way with a bad
 * vote; or fill its string with ones, so that the reader gives up and she can go on in its place.
 */
unsigned tk_middle(tk_eve *eve, tk_overheard heard) {
    if (!tk_eve_dares(eve))
        return 0;
    if (tk_takes_over(eve))
        return heard.raw ? TK_RAISE : 0;
    bool upset_tag = eve->variant % 3 == 1 && eve->phase == TK_HELLO && in_vote(eve);
    unsigned own = eve->form == TK_BUFFERED ? eve->shadow.buffered.tx : eve->shadow.stream.tx;
    eve->impersonating = true;
    return (upset_tag ? TK_RAISE_AT_TAG : 0U) | (own ? TK_RAISE_AT_READER : 0U);
}

/* Three ways: the old identifier as her guess, the old tag's slots, or the old reader's. */
unsigned tk_replay(tk_eve *eve, tk_overheard heard) {
    const tk_eve_log *earlier = &eve->earlier;
    unsigned slot = eve->log.slots;
    if (eve->variant % 3 == 0 && eve->form == TK_BUFFERED) {
        eve->guess = earlier->identifier;
        return forge_digest(eve, heard);
    }
    const uint8_t *sent = eve->variant % 3 == 1 ? earlier->from_tag : earlier->from_reader;
    return !heard.raw && slot < earlier->slots && sent[slot] && tk_eve_dares(eve) ? TK_RAISE : 0;
}

/* One more 1 and one fewer leave a Berger check, or the tally, as it was. The streaming tag's last
 * seed comes after the confirmation and is all zeros, so she takes her 1 from the load before. */
unsigned tk_cancel(tk_eve *eve, tk_overheard heard) {
    unsigned this_step = heard.from_reader ? 1 : 2;
    bool there = eve->form == TK_BUFFERED
                     ? in_word(eve, TK_SEED)
                     : eve->loads == TK_CLOSING_LOADS - 1 &&
                           in_word(eve, heard.from_reader ? TK_CONFIRM : TK_SEED);
    if (!there || eve->step & this_step)
        return 0;
    eve->step |= this_step;
    if (!heard.from_reader)
        return TK_RAISE;
    return tk_eve_dares(eve) ? TK_CANCEL : 0;
}

/* The attacks on the NFC tag and its reader. The table at the end says what each one tries. Where a
 * timing matters, the strength sets it, and sim/attack/timings.c tries them all. The default is one
 * that beats the attack's flaw. */
#include "lab/nfc_eve.h"

#include <string.h>

enum {
    /* At i_pause, in cycles: the shortest that is allowed, and the longest that is safe. */
    SHORTEST_PAUSE = 14,
    LONGEST_PAUSE = 52,
    /* After a frame of the reader's, the bit times until a true beacon and a true draw are over: 11
     * for the turn and the start bit, and then their 9 and 510 bits. */
    BEACON_BIT_TIMES = 20,
    DRAW_BIT_TIMES = 521,
    /* The pad ends in 0s, a pause a bit time. So many of those span a turn and a beacon. */
    BEACON_PAUSES = 21,
    ASKING_COUNTS = 2, /* her request for a draw is the symbols 1 1 */
    LONGEST_SLIDE = 16,
    FEWEST_COUNTS = 5, /* that tk_nfc_count_up can add */
    PROBES = 24        /* wrong answers to them all fit the key with a chance of 2^-24 */
};

/* What is left of `whole` once her strength has taken its share. */
static unsigned rest_of(const tk_nfc_eve *eve, unsigned whole) {
    return (unsigned)((1 - eve->strength) * whole);
}

/* ---- On the pauses ---- */

/* One to four in a row, anywhere in the try. */
static void tamper(tk_nfc_eve *eve, uint64_t filling) {
    eve->field.own_clock = tk_rng_bit(&eve->rng);
    unsigned skipped = tk_rng_below(&eve->rng, eve->notes.code->total * 2 / 3);
    tk_nfc_fill_pauses(eve, skipped, 1 + tk_rng_below(&eve->rng, 4), filling);
}

static void fill(tk_nfc_eve *eve) {
    tamper(eve, UINT64_MAX);
}

static void split(tk_nfc_eve *eve) {
    tamper(eve, tk_nfc_filling(TK_NFC_SPLIT, eve->field.pause_cycles, &eve->rng));
}

static void stretch(tk_nfc_eve *eve) {
    tamper(eve, tk_nfc_filling(TK_NFC_STRETCH, eve->field.pause_cycles, &eve->rng));
}

static void runt(tk_nfc_eve *eve) {
    tamper(eve, ~(UINT64_C(1) << eve->field.pause_cycles / 2));
}

static tk_nfc_heard stretch_checks(tk_nfc_eve *eve) {
    if (tk_nfc_asked(eve, TK_NFC_CHECKING) && eve->tries == 1)
        tk_nfc_fill_pauses(eve, eve->pauses - 1, 1,
                           tk_nfc_cycles_between(0, eve->field.pause_cycles - 1));
    return tk_nfc_relay(eve);
}

/* The tag never hears of the draws, so she knows its register. Only its count is short. */
static tk_nfc_heard erase(tk_nfc_eve *eve) {
    if (!tk_nfc_asked(eve, TK_NFC_DRAWING))
        return tk_nfc_relay(eve);
    tk_nfc_fill_pauses(eve, 0, eve->pauses, UINT64_MAX);
    return tk_nfc_forge_in_time(eve);
}

/* A split that counted would be a 0, worth two. */
static tk_nfc_heard erase_and_split(tk_nfc_eve *eve) {
    if (tk_nfc_asked(eve, TK_NFC_CLOSING))
        tk_nfc_fill_pauses(eve, 0, tk_nfc_draws_counts(eve) / 2,
                           tk_nfc_cycles_between(1, eve->field.pause_cycles - 1));
    return erase(eve);
}

static void longest_pauses(tk_nfc_eve *eve) {
    eve->field.pause_cycles = LONGEST_PAUSE - rest_of(eve, LONGEST_PAUSE - SHORTEST_PAUSE);
}

static void overlong_pauses(tk_nfc_eve *eve) {
    eve->field.pause_cycles = 64;
}

static tk_nfc_heard cancel(tk_nfc_eve *eve) {
    if (tk_nfc_asked(eve, TK_NFC_DRAWING) && eve->frames == 1) {
        unsigned step = eve->notes.step;
        tk_nfc_count_up(eve, tk_nfc_draws_counts(eve));
        eve->notes.step = step;
    }
    return erase(eve);
}

/* ---- On the replies ---- */

static tk_nfc_heard flip(tk_nfc_eve *eve) {
    tk_nfc_heard heard = tk_nfc_relay(eve);
    if (tk_nfc_asked(eve, TK_NFC_DRAWING) && eve->frames == 1 + eve->tries % eve->plan.draws)
        tk_nfc_flip_bit(eve, tk_rng_below(&eve->rng, TK_NFC_DRAW_BITS), 1);
    return heard;
}

static tk_nfc_heard wear(tk_nfc_eve *eve) {
    return eve->tries <= eve->plan.most_tries ? flip(eve) : tk_nfc_relay(eve);
}

static tk_nfc_heard overwrite(tk_nfc_eve *eve) {
    tk_nfc_heard heard = tk_nfc_relay(eve);
    for (unsigned i = 0; tk_nfc_asked(eve, TK_NFC_DRAWING) && i < TK_NFC_DRAW_BITS; i++)
        if (!eve->known[i] && tk_rng_chance(&eve->rng, eve->strength)) {
            tk_nfc_flip_bit(eve, i, tk_rng_bit(&eve->rng));
            eve->known[i] = true;
        }
    return heard;
}

/* The reader misses the start of a weak draw, and she makes up its length at the end. That breaks
 * assumption 6, so no promise covers it. */
static tk_nfc_heard slide(tk_nfc_eve *eve) {
    tk_nfc_heard heard = tk_nfc_relay(eve);
    if (!tk_nfc_asked(eve, TK_NFC_DRAWING) || eve->frames != 1 + eve->tries % eve->plan.draws)
        return heard;
    for (unsigned to = 0, from = 1 + tk_rng_below(&eve->rng, LONGEST_SLIDE); to < TK_NFC_DRAW_BITS;
         to++, from++) {
        bool hers = from >= TK_NFC_DRAW_BITS;
        unsigned bit = hers ? tk_rng_bit(&eve->rng) : tk_nfc_bit(eve->reply, from);
        tk_nfc_flip_bit(eve, to, bit ^ tk_nfc_bit(eve->reply, to));
        eve->known[to] = hers || eve->known[from];
    }
    return heard;
}

/* From the last try's masks. A check's first pause may come a step later, so she allows for both.
 */
static void study_masks(tk_nfc_eve *eve) {
    unsigned step = eve->draw_step + TK_NFC_DRAW_BITS + 1;
    for (unsigned j = 1; j < TK_NFC_CHECKS; j++) {
        step += eve->notes.code->mask_bits + TK_NFC_FRAMING_PAUSES;
        eve->notes.picks[(step - 1) % TK_NFC_POSITIONS] ^= UINT64_C(1) << (TK_NFC_CHECKS + j);
        eve->notes.picks[step % TK_NFC_POSITIONS] ^= UINT64_C(1) << (TK_NFC_CHECKS + j);
    }
    eve->flips = tk_nfc_unchecked_flips(&eve->notes, eve->draw_step);
}

static tk_nfc_heard foresee(tk_nfc_eve *eve) {
    tk_nfc_heard heard = eve->tries == 1 ? flip(eve) : tk_nfc_relay(eve);
    for (unsigned i = 0;
         tk_nfc_asked(eve, TK_NFC_DRAWING) && eve->frames == eve->plan.draws && i < 64; i++)
        tk_nfc_flip_bit(eve, i, eve->tries > 1 ? eve->flips >> i : 0);
    return heard;
}

static tk_nfc_heard hurry_checks(tk_nfc_eve *eve) {
    if (tk_nfc_asked(eve, TK_NFC_CHECKING))
        return tk_nfc_forge(eve, rest_of(eve, BEACON_BIT_TIMES));
    return tk_nfc_asked(eve, TK_NFC_DRAWING) ? tk_nfc_forge_in_time(eve) : tk_nfc_relay(eve);
}

/* With luck the next pause comes within the start bit of the tag's own draw. */
static tk_nfc_heard hurry_draws(tk_nfc_eve *eve) {
    if (!tk_nfc_asked(eve, TK_NFC_DRAWING))
        return tk_nfc_relay(eve);
    tk_nfc_turn(eve, &eve->tag_sum, eve->pauses);
    return tk_nfc_forge(eve, rest_of(eve, DRAW_BIT_TIMES));
}

static tk_nfc_heard pull_clock(tk_nfc_eve *eve) {
    eve->stalls = eve->stage == TK_NFC_CHECKING;
    eve->strength = 1;
    return hurry_checks(eve);
}

static tk_nfc_heard spoil_closing(tk_nfc_eve *eve) {
    eve->field.held_up |= eve->stage == TK_NFC_CLOSING;
    return tk_nfc_asked(eve, TK_NFC_CLOSING) ? tk_nfc_forge_in_time(eve) : tk_nfc_relay(eve);
}

/* ---- On the tag's power, and in its place ---- */

static void preload(tk_nfc_eve *eve) {
    tk_nfc_wake_tag(eve);
    tk_nfc_count_up(eve, tk_nfc_draws_counts(eve));
}

/* With luck the reader starts to listen just after a beacon. */
static void preload_in_time(tk_nfc_eve *eve) {
    preload(eve);
    tk_nfc_field_wait(&eve->field, rest_of(eve, TK_NFC_PERIOD));
}

/* What is left of the tag's closing silence is to pass for an opening one, or to hold a whole try.
 */
static void pair_first(tk_nfc_eve *eve) {
    unsigned closing_periods = 2 * eve->experiment->config.quiet + 1;
    tk_nfc_wake_tag(eve);
    tk_nfc_count_up(eve, eve->notes.code->total);
    tk_nfc_field_wait(&eve->field, rest_of(eve, closing_periods * TK_NFC_PERIOD));
}

/* She gives every reply, as soon as the reader lets her. The silences are the tag's to break. */
static tk_nfc_heard pose(tk_nfc_eve *eve) {
    if (tk_nfc_asked(eve, TK_NFC_DRAWING))
        return tk_nfc_forge(eve, TK_NFC_DRAW_BITS);
    if (tk_nfc_asked(eve, TK_NFC_CHECKING))
        return tk_nfc_forge(eve, 0);
    return tk_nfc_beacon_due(eve) ? tk_nfc_forge_due_beacon(eve) : tk_nfc_relay(eve);
}

/* She fills every pause before the pad, and so many at its end. The tag times a beacon from the
 * last that it hears. If that beacon ends with the pad, the reader is deaf to it, and the tag is
 * then silent for nearly a period. */
static void fill_to_time_beacon(tk_nfc_eve *eve, unsigned last) {
    bool in_pad = tk_nfc_asked(eve, TK_NFC_CLOSING) && last < eve->pauses;
    tk_nfc_fill_pauses(eve, in_pad ? eve->pauses - last : 0, eve->pauses, UINT64_MAX);
}

static tk_nfc_heard shield(tk_nfc_eve *eve) {
    fill_to_time_beacon(eve, 2 * BEACON_PAUSES - rest_of(eve, 2 * BEACON_PAUSES));
    return pose(eve);
}

/* The first reset comes just before the tag's next beacon. The strength is the number of them, as
 * a share of two. */
static tk_nfc_heard shield_and_reset(tk_nfc_eve *eve) {
    fill_to_time_beacon(eve, BEACON_PAUSES);
    if (!tk_nfc_asked(eve, TK_NFC_CLOSING))
        return pose(eve);
    return tk_nfc_pad_and_reset(eve, 2 - rest_of(eve, 2),
                                TK_NFC_PERIOD - BEACON_BIT_TIMES * TK_NFC_BIT);
}

/* She leaves the tag one count short, and its last symbol a 1. If the reader misses that draw, it
 * hears nothing for two periods. The beacon before it clears the 0s of her counting. */
static void preload_and_ask(tk_nfc_eve *eve) {
    tk_nfc_wake_tag(eve);
    tk_nfc_count_up(eve, eve->notes.code->total - 1 - ASKING_COUNTS);
    tk_nfc_field_wait(&eve->field, (uint64_t)2 * BEACON_BIT_TIMES * TK_NFC_BIT);
    tk_nfc_say(eve, false, false);
    tk_nfc_field_wait(&eve->field, rest_of(eve, 2 * TK_NFC_PERIOD));
}

/* She missed bits of that draw, so the tag must hear no check. It hears only the pad's last pause.
 */
static tk_nfc_heard pose_to_last_pause(tk_nfc_eve *eve) {
    tk_nfc_fill_pauses(eve, 0, eve->pauses - tk_nfc_asked(eve, TK_NFC_CLOSING), UINT64_MAX);
    return pose(eve);
}

/* Without the pause before it, the pad's last 0 is a 1. So the closing silence begins with a draw.
 */
static tk_nfc_heard pose_and_ask(tk_nfc_eve *eve) {
    if (tk_nfc_asked(eve, TK_NFC_CLOSING))
        tk_nfc_fill_pauses(eve, eve->pauses - 2, 1, UINT64_MAX);
    return pose(eve);
}

static void lift_tag(tk_nfc_eve *eve) {
    eve->field.absent = true;
}

static tk_nfc_heard hide_beacons(tk_nfc_eve *eve) {
    if (eve->stage != TK_NFC_OPENING || tk_nfc_beacon_due(eve))
        return erase(eve);
    tk_nfc_field_wait(&eve->field, tk_nfc_cycles(eve->timeout_us));
    return TK_NFC_SILENCE;
}

/* If a reset kept the register, the tag would accept just when its top bit was 1. */
static void probe(tk_nfc_eve *eve) {
    tk_nfc_frame beacon;
    for (unsigned i = 0; i < PROBES; i++) {
        tk_nfc_wake_tag(eve);
        tk_nfc_say(eve, true, true);
        tk_nfc_count_up(eve, eve->notes.code->total - 3);
        uint64_t refused =
            tk_nfc_field_listen(&eve->field, TK_NFC_PERIOD, &beacon) != TK_NFC_SILENCE;
        eve->notes.sums ^= refused << (eve->notes.checks - 1);
    }
    tk_nfc_wake_tag(eve);
}

/* At full strength she brings the count round to the total again. */
static void nudge(tk_nfc_eve *eve) {
    unsigned total = eve->notes.code->total;
    tk_nfc_count_up(eve, total - rest_of(eve, total - FEWEST_COUNTS));
    tk_nfc_say(eve, false, false);
    tk_nfc_field_wait(&eve->field, (uint64_t)2 * TK_NFC_PERIOD);
}

/* ---- On the source, and on her own errors ---- */

static uint64_t generator_bit(void *state) {
    return tk_rng_bit(state);
}

static uint64_t lfsr_bit(void *state) {
    uint64_t *bits = &((tk_rng *)state)->state;
    *bits = *bits >> 1 ^ (*bits & 1 ? UINT64_C(0xd8) << 56 : 0);
    return *bits & 1;
}

static uint64_t source_word(void *context) {
    tk_nfc_eve *eve = context;
    uint64_t word = 0;
    for (unsigned i = 0; i < 64; i++)
        word |= eve->source(&eve->source_state) << i;
    return word;
}

static void copy_source(tk_nfc_eve *eve, uint64_t (*source)(void *state)) {
    if (eve->tries > 1)
        return;
    eve->source_state.state = eve->source_copy.state = tk_rng_next(&eve->rng) | 1;
    eve->source = source;
    eve->field.random_bits = 0;
    eve->field.source = source_word;
    eve->field.source_context = eve;
}

static void copy_lfsr(tk_nfc_eve *eve) {
    copy_source(eve, lfsr_bit);
}

static void copy_generator(tk_nfc_eve *eve) {
    copy_source(eve, generator_bit);
}

static tk_nfc_heard disguise(tk_nfc_eve *eve) {
    tk_nfc_heard heard = tk_nfc_relay(eve);
    if (tk_nfc_asked(eve, TK_NFC_DRAWING)) {
        tk_nfc_add_codeword(eve);
        memset(eve->known, false, sizeof eve->known); /* her copy has the same remainder */
    }
    return heard;
}

static void come_closer(tk_nfc_eve *eve) {
    eve->misses = 2 * eve->experiment->eve_noise * (1 - eve->strength);
}

#define RELAY tk_nfc_relay
const tk_nfc_attack tk_nfc_attacks[] = {
    {"none", "Nobody is there", .answer = NULL},
    {"listen", "Only listens", .answer = RELAY},
    {"fill", "Fills a few pauses", fill, .answer = RELAY},
    {"split", "Splits a few pauses in two", split, .answer = RELAY},
    {"stretch", "Stretches a few gaps, or each check's last", stretch, .answer = stretch_checks},
    {"runt", "Leaves one cycle of a few pauses", runt, .answer = RELAY},
    {"erase", "Forges the draws, and splits pauses of 14 + 38 S cycles", longest_pauses,
     .answer = erase_and_split, .strength = 1},
    {"flip", "Flips a bit of a draw", .answer = flip},
    {"overwrite", "Overwrites a share S of the bits that she missed", .answer = overwrite,
     .strength = 1},
    {"slide", "Moves a draw by a few bits, and keeps its length", .answer = slide},
    {"foresee", "Flips what the last try's checks would miss", study_masks, .answer = foresee},
    {"wear", "Spoils as many tries as the bound allows", .answer = wear},
    {"hurry-checks", "Forges draws, and beacons that end a share S early", .answer = hurry_checks,
     .strength = 1},
    {"hurry-draws", "Forges draws that end a share S early", .answer = hurry_draws,
     .strength = 0.98},
    {"preload", "Counts the tag up, 1 - S periods before the field comes", preload_in_time,
     .answer = erase, .strength = 0.96},
    {"preload-draw", "Counts the tag up, and asks for a draw 2 - 2 S periods before the field",
     preload_and_ask, .answer = pose_to_last_pause, .strength = 1},
    {"pair-first", "Makes the tag accept first, with a share S of its silence left", pair_first,
     .answer = RELAY, .strength = 0.45},
    {"shield", "Poses as the tag, and fills the draws, the checks and the last 42 S of the pad",
     .answer = shield, .strength = 0.5},
    {"outlast", "Poses as a tag that has a share S of its closing silence left", pair_first,
     .answer = pose, .strength = 1},
    {"pad-draw", "Poses as the tag, and makes the pad ask it for a draw", .answer = pose_and_ask},
    {"outlast-draw", "Does both: outlast, and then pad-draw", pair_first, .answer = pose_and_ask,
     .strength = 1},
    {"probe", "Afterwards, resets the tag and checks its bits", .answer = RELAY, .after = probe},
    {"nudge", "Afterwards, sends the tag a share S of its total again", .answer = RELAY,
     .after = nudge, .strength = 1},
    {"lfsr", "Predicts a source that is an LFSR", copy_lfsr, .answer = RELAY},
    {"hide", "Preloads the tag, and hides its beacons", preload, hide_beacons, NULL, 0, true},
    {"no-tag", "Poses as a tag that is not there", lift_tag, pose, NULL, 0, true},
    {"reset", "Poses as the tag, and resets it 2 S times after the pad", NULL, shield_and_reset,
     NULL, 1, true},
    {"cancel", "Cancels the field to make pauses", NULL, cancel, NULL, 0, true},
    {"long-pause", "Splits pauses of 64 cycles", overlong_pauses, erase_and_split, NULL, 0, true},
    {"pull-clock", "Holds the tag's clock back after checks", NULL, pull_clock, NULL, 0, true},
    {"better-receiver", "Avoids a share S of her declared errors", come_closer, RELAY, NULL, 0.98,
     true},
    {"predict", "Predicts a source that looks random", copy_generator, RELAY, NULL, 0, true},
    {"disguise", "Hides an LFSR from the health tests", copy_lfsr, disguise, NULL, 0, true},
    {"tag-alone", "Forges a beacon in the closing silence", NULL, spoil_closing, NULL, 0, true}};
const unsigned tk_nfc_attack_count = sizeof tk_nfc_attacks / sizeof *tk_nfc_attacks;

const tk_nfc_attack *tk_nfc_find_attack(const char *name) {
    for (unsigned i = 0; i < tk_nfc_attack_count; i++)
        if (strcmp(tk_nfc_attacks[i].name, name) == 0)
            return &tk_nfc_attacks[i];
    return NULL;
}

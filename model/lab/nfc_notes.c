#include "lab/nfc_notes.h"

#include <math.h>
#include <string.h>

enum {
    STEPS = TK_NFC_POSITIONS,
    CHECK_WORD = 2, /* an effect has a key in its first two words, and then the checks */
    KEY_TERMS = 128,
    TERMS = 192
};

unsigned tk_nfc_note_frame(tk_nfc_notes *notes, const tk_nfc_frame *frame, bool is_check) {
    uint64_t check = is_check ? UINT64_C(1) << notes->checks++ : 0;
    unsigned first = notes->step, before = 0;
    notes->picks[notes->step++ % STEPS] ^= check;
    for (size_t i = 0, last = 0; i <= frame->bits; i++) {
        unsigned bit = i < frame->bits && tk_nfc_bit(frame, i);
        size_t at = 2 * i + 2 + bit; /* in half bits */
        if (bit || !before) {
            *(at - last > 2 ? &notes->picks[notes->step % STEPS] : &notes->sums) ^= check;
            notes->step++;
            last = at;
        }
        before = bit;
    }
    return notes->step - first;
}

/* What a 1 that enters at each step does to the key and to the checks. */
static void find_effects(const tk_nfc_notes *notes, tk_nfc_poly effects[STEPS]) {
    uint32_t cells[TK_NFC_CELLS] = {1};
    uint64_t picks[2 * STEPS + 1], checks[STEPS + 1] = {0}; /* an even length, for speed */
    memset(effects, 0, STEPS * sizeof *effects);
    for (unsigned at = 0; at <= 2 * STEPS; at++)
        picks[at] = notes->picks[at % STEPS];
    for (size_t age = 1; age <= STEPS; age++) {
        tk_nfc_poly *effect = &effects[(notes->key_step + STEPS - age) % STEPS];
        tk_nfc_key_of(notes->code, cells, (uint8_t *)effect->word);
        if (cells[notes->code->width - 1])
            for (size_t at = 0; at <= STEPS; at++)
                checks[at] ^= picks[at + age];
        tk_nfc_step_cells(notes->code, cells, 0);
    }
    for (unsigned at = 0; at < STEPS; at++)
        effects[at].word[CHECK_WORD] = checks[at];
}

static unsigned has(const tk_nfc_poly *effect, unsigned term) {
    return effect->word[term / 64] >> term % 64 & 1;
}

/* Gaussian elimination, the checks first. Returns the row that `effect` adds, or -1 for none. */
static int add_row(tk_nfc_poly rows[TERMS], tk_nfc_poly effect) {
    for (unsigned term = TERMS; term-- > 0;) {
        if (has(&effect, term) && !has(&rows[term], term)) {
            rows[term] = effect;
            return (int)term;
        }
        tk_nfc_add(&effect, &rows[term], has(&effect, term));
    }
    return -1;
}

/* Puts into `rows` what the bits that she missed can do, and returns how many of those rows change
 * the key and no check. */
static unsigned span_missed(const tk_nfc_notes *notes, const tk_nfc_poly effects[STEPS],
                            tk_nfc_poly rows[TERMS]) {
    unsigned rank = 0, free_bits = 0;
    for (unsigned at = 0; at < STEPS && rank < notes->code->width; at++) {
        int row = notes->missed[at] ? add_row(rows, effects[at]) : -1;
        rank += row >= 0;
        free_bits += row >= 0 && row < KEY_TERMS;
    }
    return free_bits;
}

double tk_nfc_uncertainty_of(const tk_nfc_notes *notes) {
    tk_nfc_poly effects[STEPS], rows[TERMS] = {{{0}}};
    find_effects(notes, effects);
    return span_missed(notes, effects, rows);
}

double tk_nfc_uncertainty(const tk_nfc_notes *notes, const uint8_t key[TK_MAX_KEY_BYTES]) {
    tk_nfc_poly effects[STEPS], rows[TERMS] = {{{0}}}, unexplained = {{0, 0, notes->sums}};
    memcpy(unexplained.word, key, TK_MAX_KEY_BYTES);
    find_effects(notes, effects);
    for (unsigned power = 0; power < notes->code->width;
         power++) /* as if it entered before step 0 */
        tk_nfc_add(&unexplained, &effects[STEPS - 1 - power],
                   tk_nfc_term(notes->code, &notes->code->start, power));
    for (unsigned at = 0; at < STEPS; at++)
        tk_nfc_add(&unexplained, &effects[at], notes->heard[at]);
    unsigned free_bits = span_missed(notes, effects, rows);
    return add_row(rows, unexplained) < 0 ? (double)free_bits : (double)NAN;
}

/* The register repeats every STEPS, so the last lap of the notes holds every bit. */
tk_nfc_poly tk_nfc_best_guess(const tk_nfc_notes *notes) {
    tk_nfc_poly from_start = notes->code->start, from_bits = {{0}};
    for (unsigned step = 0; step < notes->key_step % STEPS; step++)
        tk_nfc_step(notes->code, &from_start);
    for (unsigned step = notes->key_step; step < notes->key_step + STEPS; step++)
        tk_nfc_feed(notes->code, &from_bits, notes->heard[step % STEPS], 1);
    tk_nfc_add(&from_bits, &from_start, 1);
    return from_bits;
}

uint64_t tk_nfc_unchecked_flips(const tk_nfc_notes *notes, unsigned step) {
    tk_nfc_poly effects[STEPS], rows[TERMS] = {{{0}}};
    find_effects(notes, effects);
    for (unsigned i = 0; i < 64; i++) {
        uint64_t checks = effects[(step + i) % STEPS].word[CHECK_WORD];
        int row = add_row(rows, (tk_nfc_poly){{UINT64_C(1) << i, 0, checks}});
        if (row >= 0 && row < KEY_TERMS)
            return rows[row].word[0];
    }
    return 0;
}

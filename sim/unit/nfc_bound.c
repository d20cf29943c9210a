/* docs/bound.md, step by step: the facts about each code, and the argument itself against the very
 * best Eve at a toy size. nfc_plan.c has the planner's arithmetic, and the stuck test. */
#include "unit/unit.h"

#include "lib/bits.h"
#include "lib/nfc_plan.h"

enum {
    LENGTH = TK_NFC_POSITIONS,
    FIELD = 0xc97 /* the generators' roots are powers of x in GF(2^11) under this */
};

/* V(j) for a code that corrects t errors. */
static double volume(unsigned j, unsigned t) {
    double sum = 1, term = 1;
    for (unsigned i = 1; i <= t && i <= j; i++)
        sum += term *= (j + 1.0 - i) / i;
    return sum;
}

/* The factor before the mean of 4^-X, for one try. */
static double factor(unsigned width, unsigned t, unsigned j) {
    return pow(2, width) * pow(4, j - 1) / volume(j - 1, t);
}

static unsigned field_times_x(unsigned a) {
    return a << 1 ^ (a >> 10 ? FIELD : 0);
}

static bool is_root(const tk_nfc_code *code, unsigned power) {
    unsigned value = 1;
    for (unsigned term = code->width; term-- > 0;) {
        for (unsigned i = 0; i < power; i++)
            value = field_times_x(value);
        value ^= tk_nfc_term(code, &code->generator, term);
    }
    return value == 0;
}

/* Whether the top bit at the first `bits` steps, and at as many from step `later`, fixes the
 * register. */
static bool two_masks_see_all(const tk_nfc_code *code, unsigned bits, unsigned later) {
    tk_vector rows[2 * TK_NFC_MAX_WIDTH] = {{{0}}}, *row = rows;
    tk_nfc_poly when = code->one;
    for (unsigned step = 0; step < later + bits; step++, tk_nfc_step(code, &when)) {
        bool seen = step < bits || step >= later;
        for (unsigned i = 0; seen && i < code->width; i++)
            row->words[i / 64] |= (uint64_t)tk_nfc_term(code, &when, i) << i % 64;
        row += seen;
    }
    return tk_rank(rows, (unsigned)(row - rows)) == code->width;
}

/* The top bit must depend on all of the register: no shorter rule may give its sequence. */
static bool top_sees_all(const tk_nfc_code *code) {
    for (unsigned power = 1; power < 2 * code->width / 11; power += 2) {
        unsigned sum = 0;
        tk_nfc_poly state = code->one;
        for (unsigned step = 0; step < LENGTH; step++, tk_nfc_step(code, &state)) {
            for (unsigned i = 0; i < power; i++)
                sum = field_times_x(sum);
            sum ^= tk_nfc_top(code, &state);
        }
        if (sum == 0)
            return false;
    }
    return true;
}

TEST("each register is a BCH code's, with the weights, charge and failures that the bound takes") {
    unsigned order = 1;
    for (unsigned a = 2; a != 1; a = field_times_x(a))
        order++;
    EXPECT(order == LENGTH);
    for (unsigned key_bits = 64; key_bits <= 128; key_bits += 64) {
        const tk_nfc_code *code = tk_nfc_code_for(key_bits);
        const tk_nfc_spectrum *spectrum = tk_nfc_spectrum_of(code);
        unsigned t = code->width / 11, j = 1;
        for (unsigned power = 1; power <= 2 * t + 1; power++)
            EXPECT(is_root(code, power) == (power <= 2 * t));
        EXPECT(spectrum->least_weight <= ceil(1024 - (t - 1) * sqrt(2048)));
        double share = 1, deviation = LENGTH - 2.0 * (spectrum->usual_weight - 1);
        for (unsigned i = 1; i <= t; i++)
            share *= (2 * i - 1) * LENGTH / (deviation * deviation);
        EXPECT(log2(share) <= -(double)spectrum->rarity);
        while (volume(j, t) < 0x1p26)
            j++;
        EXPECT(spectrum->charge == ceil(log2(2 * TK_NFC_TRIES * factor(code->width, t, j))));
        double stuck_test = 0x1p-26;
        EXPECT(TK_NFC_TRIES * (pow(2, 1 - TK_NFC_CHECKS) + 1 / volume(j, t)) + stuck_test <=
               0x1p-20);
    }
}

TEST("a difference between the registers can hide from one check at most") {
    for (unsigned key_bits = 64; key_bits <= 128; key_bits += 64) {
        const tk_nfc_code *code = tk_nfc_code_for(key_bits);
        unsigned stride = code->mask_bits + TK_NFC_FRAMING_PAUSES;
        for (unsigned apart = 1; apart < TK_NFC_CHECKS; apart++)
            EXPECT(two_masks_see_all(code, code->mask_bits, apart * stride));
        EXPECT(!two_masks_see_all(code, code->width / 2 - 1, stride));
        EXPECT(top_sees_all(code));
    }
}

/* ---- Toy codes: position i adds x^i modulo the generator ---- */

typedef struct {
    unsigned length, width, t, generator, least_weight;
} toy;

static unsigned syndrome(const toy *code, unsigned word) {
    for (unsigned i = code->length; i-- > code->width;)
        word ^= (word >> i & 1) * code->generator << (i - code->width);
    return word;
}

/* M: the fewest missed positions in a nonzero dual word. */
static unsigned fewest_missed(const toy *code, unsigned missed) {
    unsigned fewest = code->length;
    for (unsigned dual = 1; dual < 1U << code->width; dual++) {
        unsigned count = 0;
        for (unsigned i = 0; i < code->length; i++)
            count += missed >> i & tk_ones(dual & syndrome(code, 1U << i)) & 1;
        fewest = count < fewest ? count : fewest;
    }
    return fewest;
}

/* Eve overwrites some missed bits, and alters known ones so as to add `offset` to the reader's
 * syndrome. Returns the chance that the syndromes agree, and sets that times their distance from
 * uniform. The known bits only shift both. */
static double play(const toy *code, unsigned missed, unsigned overwritten, unsigned offset,
                   double *distance) {
    double chance[256] = {0}, agree = 0, each = pow(2, -(double)tk_ones(missed));
    unsigned bits = 0;
    do {
        unsigned tags = syndrome(code, bits);
        if (tags == (syndrome(code, bits & ~overwritten) ^ offset)) {
            chance[tags] += each;
            agree += each;
        }
    } while ((bits = (bits - missed) & missed) != 0);
    *distance = 0;
    for (unsigned s = 0; s < 1U << code->width; s++)
        *distance += fabs(chance[s] - agree / (1U << code->width)) / 2;
    return agree;
}

/* Sets best[e] to the greatest distance that she can reach by overwriting at most e missed bits. */
static void search(const toy *code, unsigned missed, unsigned offsets, double best[16]) {
    unsigned overwritten = 0, fewest = fewest_missed(code, missed);
    memset(best, 0, 16 * sizeof *best);
    do {
        for (unsigned offset = 0, count = tk_ones(overwritten); offset < offsets; offset++) {
            double distance = 0, agree = play(code, missed, overwritten, offset, &distance);
            EXPECT(agree <= 1 / volume(count, code->t) && (count >= fewest || distance == 0));
            for (unsigned e = count; e < 16; e++)
                best[e] = fmax(best[e], distance);
        }
    } while ((overwritten = (overwritten - missed) & missed) != 0);
}

TEST("on toy codes no strategy of Eve's passes the bound, though one passes a mere listener's") {
    static const toy hamming = {7, 3, 1, 0xb, 4}, bch = {15, 8, 2, 0x1d1, 4};
    double best[128][16], nearest = 0;
    for (unsigned missed = 0; missed < 128; missed++)
        search(&hamming, missed, 8, best[missed]);
    for (unsigned tenths = 5; tenths < 10; tenths++)
        for (unsigned j = 1; j <= 4; j++) {
            double p = tenths / 10.0, exact = 0;
            for (unsigned missed = 0; missed < 128; missed++)
                exact +=
                    pow(p, tk_ones(missed)) * pow(1 - p, 7 - tk_ones(missed)) * best[missed][j - 1];
            double bound = factor(3, 1, j) * pow(1 - 0.75 * p, hamming.least_weight);
            nearest = fmax(nearest, exact / bound);
            EXPECT(exact <= bound);
            EXPECT(tenths < 9 || j < 2 || exact > 8 * pow(1 - p, hamming.least_weight));
        }
    printf("# the best Eve reaches %.2f of the bound\n", nearest);
    for (unsigned i = 0; i < 4; i++) { /* with 9 or 10 missed, M is 1 or 2 as often as 0 */
        unsigned missed = 0;
        while (tk_ones(missed) < 9 + i % 2)
            missed |= 1U << tk_rng_below(rng, 15);
        search(&bch, missed, 1, best[0]);
    }
}

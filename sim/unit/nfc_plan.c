/* The NFC planner against the formulas of docs/bound.md in floating point, and that page's argument
 * for the tag's stuck test at a toy size. */
#include "unit/unit.h"

#include "lib/bits.h"
#include "lib/card_protocol.h"
#include "lib/nfc_plan.h"

enum {
    MOST_DRAWS = 283, /* that the total of a 128-bit key has room for */
    MOST_LAPS = MOST_DRAWS / 4 + 2
};

/* How many positions have each number of untested bits on them. */
typedef struct {
    unsigned positions[MOST_LAPS];
} coverage;

static coverage coverage_of(unsigned draws, unsigned pauses) {
    unsigned covers[TK_NFC_POSITIONS] = {0}, stride = TK_NFC_DRAW_BITS + 1 + pauses;
    coverage c = {{0}};
    for (unsigned step = 0; step < (draws - TK_NFC_TESTED_DRAWS) * stride; step++)
        covers[step % TK_NFC_POSITIONS] += step % stride < TK_NFC_DRAW_BITS;
    for (unsigned i = 0; i < TK_NFC_POSITIONS; i++)
        c.positions[covers[i]]++;
    return c;
}

/* log2 of F(weight). */
static double mean_log2(const coverage *c, double missed, unsigned weight) {
    double sum = 0;
    for (unsigned level = 0; weight > 0; level++) {
        unsigned taken = c->positions[level] < weight ? c->positions[level] : weight;
        sum += taken * log2(0.25 + 0.75 * pow(1 - missed, level));
        weight -= taken;
    }
    return sum;
}

/* log2 of the stuck test's factor, for so many bits and a test that trips at `run`. */
static double stuck_log2(double missed, double witness, unsigned bits, unsigned run) {
    double b = (1 - witness) / (1 - 0.75 * missed), u = witness / (1 - witness);
    double x = u * pow(b, run) / (1 - b);
    return b < 1 && x < 1 ? 2 * bits * u * x / (1 - x) / log(2) : INFINITY;
}

/* The bound's log2, at whichever rate of errors up to the declared one makes it least. */
static double exact_log2(const tk_nfc_config *config, unsigned draws, unsigned pauses) {
    const tk_nfc_spectrum *s = tk_nfc_spectrum_of(tk_nfc_code_for(config->key_bits));
    coverage c = coverage_of(draws, pauses);
    double fair = 1 - config->bias_ppm / 5e5, best = INFINITY;
    for (unsigned ppm = 1000; ppm <= 500000; ppm += 1000) {
        double q = fmin(ppm, config->eve_noise_ppm) / 1e6, missed = 2 * q * fair;
        double sum = s->charge + fmax(mean_log2(&c, missed, s->least_weight) - s->rarity,
                                      mean_log2(&c, missed, s->usual_weight));
        if (config->bias_ppm > TK_NFC_SLIGHT_BIAS_PPM)
            sum += stuck_log2(missed, (0.5 - q) * fair, draws * TK_NFC_DRAW_BITS, TK_NFC_STUCK_RUN);
        best = fmin(best, sum);
        if (ppm >= config->eve_noise_ppm)
            break;
    }
    return best;
}

static uint32_t bias_for(double min_entropy) {
    return (uint32_t)ceil(1e6 * (exp2(-min_entropy) - 0.5));
}

TEST("the NFC planner's integers never flatter the bound, and waste little of it") {
    unsigned fitted = 0;
    for (unsigned i = 0; i < 60; i++) {
        tk_nfc_config config = {64U << i % 2, 1, (uint32_t)(5000 * pow(100, (i >> 1) / 29.0)), 0};
        config.bias_ppm = i > 19 && tk_rng_bit(rng) ? tk_rng_below(rng, bias_for(0.3)) : 0;
        tk_nfc_plan plan;
        if (tk_nfc_make_plan(&plan, &config) != TK_OK)
            continue;
        fitted++;
        double exact = exact_log2(&config, plan.draws, plan.draw_pauses);
        unsigned charge = tk_nfc_spectrum_of(tk_nfc_code_for(config.key_bits))->charge;
        EXPECT(exact <= plan.distance_log2 && plan.distance_log2 <= TK_DISTANCE_LOG2);
        EXPECT(plan.distance_log2 - exact < 0.05 * (charge - exact) && plan.failure_log2 == -20);
    }
    EXPECT(fitted == 60);
}

TEST("the NFC plan has the draws of the manual's table, each enough for a tag with a stuck test") {
    static const struct {
        double min_entropy;
        unsigned draws[4]; /* 64 and 128 bits at 0.05, and at 0.2; 0 for a refusal */
    } rows[] = {{1, {10, 18, 6, 6}},
                {0.8, {13, 18, 6, 10}},
                {0.5, {18, 26, 10, 14}},
                {0.25, {33, 58, 26, 54}},
                {0.18, {0, 0, 0, 0}}};
    for (size_t row = 0; row < COUNT(rows); row++)
        for (unsigned i = 0; i < 4; i++) {
            tk_nfc_config config = {64U << i % 2, 8, i < 2 ? 50000 : 200000,
                                    bias_for(rows[row].min_entropy)};
            tk_nfc_plan plan;
            tk_status status = tk_nfc_make_plan(&plan, &config);
            EXPECT(plan.draws == rows[row].draws[i]);
            if (rows[row].draws[i] == 0)
                EXPECT(status == TK_NO_KEY_FITS);
            else
                EXPECT(exact_log2(&config, plan.draws, plan.draw_pauses) <= plan.distance_log2);
        }
}

TEST("the NFC plan takes the fewest draws, even where one more would be too few") {
    tk_nfc_config config = {64, 8, 5250, 0};
    tk_nfc_plan plan;
    EXPECT(tk_nfc_make_plan(&plan, &config) == TK_OK && plan.draws == 78);
    /* If some number of draws does for one Eve, it does for any who hears less. */
    for (unsigned key_bits = 64; key_bits <= 128; key_bits += 64) {
        unsigned before = MOST_DRAWS;
        for (uint32_t ppm = 5000; ppm <= 500000; ppm += ppm / 200) {
            config = (tk_nfc_config){key_bits, 8, ppm, 0};
            EXPECT(tk_nfc_make_plan(&plan, &config) == TK_OK && plan.draws <= before);
            before = plan.draws;
        }
    }
}

TEST("what the NFC bound counts as a failure of the stuck test is rarer than 2^-26") {
    const tk_nfc_code *code = tk_nfc_code_for(128);
    unsigned checks = TK_NFC_CHECKS * (2 * TK_NFC_FRAMING_COUNTS + 3 * code->mask_bits) / 2;
    EXPECT(MOST_DRAWS == (code->total - checks - 40) / 2);
    EXPECT((unsigned)TK_NFC_STUCK_RUN == TK_CARD_STUCK_RUN);
    double likelier = 0.5 + TK_NFC_SLIGHT_BIAS_PPM / 1e6;
    EXPECT(TK_NFC_TRIES * MOST_DRAWS * TK_NFC_DRAW_BITS * pow(likelier, TK_NFC_STUCK_RUN - 1) <=
           0x1p-26);

    /* A gap that spans a tested draw, at the greatest bias that has a plan. */
    tk_nfc_config config = {64, 8, 500000, 500000};
    tk_nfc_plan plan;
    while (config.bias_ppm > 0 && tk_nfc_make_plan(&plan, &config) != TK_OK)
        config.bias_ppm -= 5000;
    double fewest_witnesses = (1 - 2 * 0.2) * (0.5 - (config.bias_ppm + 5000) / 1e6);
    EXPECT(TK_NFC_TRIES * 2 * TK_NFC_TESTED_DRAWS * pow(1 - fewest_witnesses, TK_NFC_DRAW_BITS) <=
           0x1p-26);
}

/* ---- A toy stuck test. Sets of bits are masks. ---- */

enum {
    TOY_BITS = 9,
    TOY_RUN = 4,
    TOY_ALL = (1 << TOY_BITS) - 1
};

/* The bits that lie in TOY_RUN or more in a row with none of `breaks`. */
static unsigned in_runs(unsigned breaks) {
    unsigned found = 0;
    for (unsigned window = (1U << TOY_RUN) - 1; window <= TOY_ALL; window <<= 1)
        found |= window & breaks ? 0 : window;
    return found;
}

static bool trips(unsigned ones) {
    return in_runs(ones) != 0 || in_runs(~ones) != 0;
}

/* Whether some values of the `unknown` bits trip the test, and others do not. */
static bool verdict_depends_on(unsigned unknown, unsigned ones) {
    for (unsigned some = unknown; some != 0; some = (some - 1) & unknown)
        if (trips(ones ^ some) != trips(ones))
            return true;
    return false;
}

/* The gaps that have a witness at both ends. */
static unsigned inner_gaps(unsigned witnesses) {
    unsigned below_last = witnesses;
    for (unsigned i = 1; i < TOY_BITS; i++)
        below_last |= witnesses >> i;
    return in_runs(witnesses) & below_last & (witnesses ^ (0 - witnesses));
}

TEST("a stuck test's verdict depends on missed bits only in gaps, and their charge is enough") {
    const double noise = 0.05, fair = 0.8, missed = 2 * noise * fair,
                 witness = (0.5 - noise) * fair;
    const double chances[4] = {witness, witness, missed, 1 - fair};
    double mean = 0; /* of 4^-X, for a word that has every bit */
    bool leaks = false, leaks_outside_gaps = false;
    for (unsigned kinds = 0; kinds < 1U << 2 * TOY_BITS; kinds++) {
        unsigned of_kind[4] = {0}; /* heard as 0, heard as 1, missed, and fixed at 0 by the bias */
        double chance = 1;
        for (unsigned i = 0; i < TOY_BITS; i++) {
            of_kind[kinds >> 2 * i & 3] |= 1U << i;
            chance *= chances[kinds >> 2 * i & 3];
        }
        unsigned given = of_kind[2] & (in_runs(of_kind[0]) | in_runs(of_kind[1]));
        unsigned ones = of_kind[1] | (of_kind[2] & (unsigned)tk_rng_next(rng));
        leaks = leaks || verdict_depends_on(of_kind[2], ones);
        leaks_outside_gaps |= verdict_depends_on(of_kind[2] & ~given, ones);
        unsigned kept = of_kind[2] & ~inner_gaps(of_kind[0]) & ~inner_gaps(of_kind[1]);
        mean += ldexp(chance, -2 * (int)tk_ones(kept));
    }
    double cost = log2(mean) - TOY_BITS * log2(1 - 0.75 * missed);
    EXPECT(leaks && !leaks_outside_gaps);
    EXPECT(cost > 0.01 && cost <= stuck_log2(missed, witness, TOY_BITS, TOY_RUN));
}

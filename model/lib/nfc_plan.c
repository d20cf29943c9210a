/* The arithmetic of docs/bound.md. All in integers, and each rounding is in Eve's favour. Chances
 * are fractions of ONE, and bits are counted in 65536ths. */
#include "lib/nfc_plan.h"

#define ONE (UINT32_C(1) << 30)
#define HALF_PPM UINT32_C(500000)

enum {
    /* The pad must find room, whatever the masks: this leaves it none in about 3% of tries. */
    LEAST_PAD = 40,
    ROOMY_PAD = 100,
    /* A frame of one bit, and one like a byte with its parity, which more decoders will show. */
    FEWEST_PAUSES = 2,
    BYTE_PAUSES = 6,
    FAILURE_LOG2 = -20,
    /* The grid on which to look for the best rate of errors to credit Eve with. From 0.2 on, the
     * series for the stuck test's charge has no sum. */
    NOISE_STEP_PPM = 2000,
    MOST_NOISE_PPM = 200000,
    /* A draw's bits, times two values, times log2(e), rounded up. */
    CHAIN_BITS_PER_DRAW = 1472
};

/* What the bound takes from Eve's receiver and the tag's source. */
typedef struct {
    uint32_t caught; /* the chance that she gets a bit, by hearing it or from the bias */
    uint32_t leak;   /* the bits that the stuck test costs, for each draw */
} channel;

const tk_nfc_spectrum *tk_nfc_spectrum_of(const tk_nfc_code *code) {
    static const tk_nfc_spectrum narrow = {707, 835, 28, 142}, wide = {436, 635, 67, 185};
    return code->key_bits == 64 ? &narrow : &wide;
}

static uint32_t times(uint32_t a, uint32_t b) {
    return (uint32_t)(((uint64_t)a * b + ONE - 1) >> 30);
}

/* a / b by long division, rounded up; ONE if a is not the less. */
static uint32_t over(uint32_t a, uint32_t b) {
    uint32_t quotient = 1;
    if (a >= b)
        return ONE;
    for (uint32_t bit = ONE / 2; bit > 0; bit >>= 1)
        if ((a *= 2) >= b) {
            a -= b;
            quotient += bit;
        }
    return quotient;
}

/* a / b for whole numbers, rounded down. A Cortex-M0 cannot divide, and the compiler's routine
 * would take 276 bytes of its 8 KiB. */
static uint32_t divided(uint32_t a, uint32_t b) {
    uint32_t quotient = 0;
    for (unsigned shift = 32; shift-- > 0;)
        if (a >> shift >= b) {
            a -= b << shift;
            quotient += UINT32_C(1) << shift;
        }
    return quotient;
}

/* x times base^exponent. */
static uint32_t times_power(uint32_t x, uint32_t base, unsigned exponent) {
    while (exponent-- > 0)
        x = times(x, base);
    return x;
}

/* ppm / 500000, rounded down. The factor is 2^46 / 500000. */
static uint32_t doubled(uint32_t ppm) {
    return (uint32_t)((uint64_t)ppm * 140737488U >> 16);
}

/* -log2(1/4 + 3/4 caught^cover): what a position that so many bits fall on is worth. Each squaring
 * gives one more bit of the logarithm. */
static uint32_t worth(uint32_t caught, unsigned cover) {
    uint32_t x = ONE / 4 + times_power(ONE / 4 * 3, caught, cover), bits = 0;
    for (uint32_t bit = UINT32_C(1) << 16; bit > 0; bit >>= 1, x = times(x, x))
        if (x <= ONE / 2) {
            x *= 2;
            bits += bit;
        }
    return bits;
}

static uint32_t least(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

/* 2 noise (1 - 2 bias): the chance that a bit is fair, times twice a rate of Eve's. */
static uint32_t fair_share(uint32_t noise_ppm, uint32_t bias_ppm) {
    return (uint32_t)((uint64_t)doubled(noise_ppm) * doubled(HALF_PPM - bias_ppm) >> 30);
}

/* The sum over the chains of gaps that start at one bit, for one value: u x / (1 - x). */
static uint32_t chains(uint32_t missed, uint32_t witness) {
    uint32_t b = over(ONE - witness, ONE - times(missed, ONE / 4 * 3));
    uint32_t u = over(witness, ONE - witness);
    uint32_t x = over(times_power(u, b, TK_NFC_STUCK_RUN), ONE - b);
    return over(times(u, x), ONE - x);
}

/* The less Eve hears, the less of the stuck test's verdict is settled by what she knows, and the
 * more it costs. So it can pay to credit her with a better receiver than was declared. Any such
 * choice is sound. This one weighs a missed bit at a fifth of a nat, which is about what it adds to
 * a light word, against the chains of both values. */
static channel channel_for(const tk_nfc_config *config) {
    uint32_t declared = config->eve_noise_ppm, bias = config->bias_ppm;
    if (bias <= TK_NFC_SLIGHT_BIAS_PPM)
        return (channel){ONE - fair_share(declared, bias), 0};
    channel best = {ONE, 0};
    uint32_t best_gain = 0;
    for (uint32_t step = NOISE_STEP_PPM; step < MOST_NOISE_PPM; step += NOISE_STEP_PPM) {
        uint32_t noise = least(step, declared), missed = fair_share(noise, bias);
        uint32_t sum = chains(missed, fair_share(HALF_PPM - noise, bias) / 2);
        uint32_t gain = divided(missed, 5);
        if (gain > best_gain + 2 * sum) {
            best_gain = gain - 2 * sum;
            best = (channel){ONE - missed, times(sum, (uint32_t)CHAIN_BITS_PER_DRAW << 16)};
        }
        if (noise == declared)
            break;
    }
    return best;
}

/* The draws go round the positions evenly. Each step between two of them is a bit that is missing
 * from a position of its own: at worst, from one of the least covered. */
static uint32_t worth_of_word(uint32_t caught, const tk_nfc_plan *plan, uint32_t weight) {
    uint32_t draws = plan->draws - TK_NFC_TESTED_DRAWS, gaps = draws * (1 + plan->draw_pauses);
    uint32_t span = draws * TK_NFC_DRAW_BITS + gaps, laps = divided(span, TK_NFC_POSITIONS);
    uint32_t low = (laps + 1) * TK_NFC_POSITIONS - span;
    uint32_t fewer = laps > 0 ? least(least(gaps, low), weight) : 0;
    uint32_t more = weight - least(weight, laps == 0 ? low + gaps : low + gaps - least(low, gaps));
    uint32_t sum = (weight - fewer - more) * worth(caught, laps) + more * worth(caught, laps + 1);
    return fewer > 0 ? sum + fewer * worth(caught, laps - 1) : sum;
}

static uint32_t check_counts(const tk_nfc_code *code) {
    return TK_NFC_CHECKS * (2 * TK_NFC_FRAMING_COUNTS + 3 * code->mask_bits) / 2;
}

static tk_nfc_plan plan_for(const tk_nfc_code *code, channel eve, unsigned draws) {
    const tk_nfc_spectrum *spectrum = tk_nfc_spectrum_of(code);
    bool roomy = check_counts(code) + draws * BYTE_PAUSES + ROOMY_PAD <= code->total;
    tk_nfc_plan plan = {.draws = draws,
                        .draw_pauses = roomy ? BYTE_PAUSES : FEWEST_PAUSES,
                        .most_tries = TK_NFC_TRIES,
                        .failure_log2 = FAILURE_LOG2};
    uint32_t light = worth_of_word(eve.caught, &plan, spectrum->least_weight);
    uint32_t usual = worth_of_word(eve.caught, &plan, spectrum->usual_weight);
    uint32_t bits = least(light + ((uint32_t)spectrum->rarity << 16), usual);
    bits -= least(bits, draws * eve.leak);
    plan.distance_log2 = (int)spectrum->charge - (int)(bits >> 16);
    return plan;
}

/* With a millisecond for the tag to power up. A turn, a beacon and the wait after it are 33 bit
 * times, and a symbol is 1.25 on average. */
static uint32_t air_us(const tk_nfc_code *code, const tk_nfc_plan *plan, uint32_t quiet) {
    uint32_t pad = code->total - check_counts(code) - plan->draws * plan->draw_pauses;
    uint32_t bits = (3 * quiet + 1) * 511 + plan->draws * (538 + plan->draw_pauses * 3 / 2) +
                    TK_NFC_CHECKS * (38 + code->mask_bits * 5 / 4) + pad / 2 + 64;
    return 1000 + bits * 9666 / 1024;
}

tk_status tk_nfc_make_plan(tk_nfc_plan *plan, const tk_nfc_config *config) {
    const tk_nfc_code *code = config ? tk_nfc_code_for(config->key_bits) : NULL;
    if (plan == NULL)
        return TK_BAD_ARGUMENT;
    *plan = (tk_nfc_plan){0};
    if (code == NULL || config->quiet < 1 || config->quiet > TK_NFC_MAX_QUIET ||
        config->eve_noise_ppm > HALF_PPM || config->bias_ppm > HALF_PPM)
        return TK_BAD_ARGUMENT;

    /* One more draw can make the bound worse, so each number is tried in turn. */
    channel eve = channel_for(config);
    unsigned most = (code->total - check_counts(code) - LEAST_PAD) / FEWEST_PAUSES;
    for (unsigned draws = TK_NFC_TESTED_DRAWS + 1; draws <= most; draws++) {
        tk_nfc_plan tried = plan_for(code, eve, draws);
        if (tried.distance_log2 <= TK_DISTANCE_LOG2) {
            tried.air_us = air_us(code, &tried, config->quiet);
            *plan = tried;
            return TK_OK;
        }
    }
    return TK_NO_KEY_FITS;
}

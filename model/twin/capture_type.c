/* The types of number in an I/Q file. */
#include "twin/capture.h"

#include "twin/allocate.h"

#include <float.h>
#include <math.h>
#include <string.h>
#include <strings.h>

/* The commoner come first. */
static const tk_sample_type types[] = {
    {"cu8", 1, 'u', false},    {"cs8", 1, 's', false},    {"cs16", 2, 's', false},
    {"cu16", 2, 'u', false},   {"cf32", 4, 'f', false},   {"cs32", 4, 's', false},
    {"cu32", 4, 'u', false},   {"cf64", 8, 'f', false},   {"cs16_be", 2, 's', true},
    {"cu16_be", 2, 'u', true}, {"cf32_be", 4, 'f', true}, {"cs32_be", 4, 's', true},
    {"cu32_be", 4, 'u', true}, {"cf64_be", 8, 'f', true}, {0}};

/* From SigMF, GNU Radio, UHD, bladeRF, PortaPack and Universal Radio Hacker. */
static const char *const aliases[][2] = {
    {"ci8", "cs8"},        {"ci16_le", "cs16"},   {"ci16_be", "cs16_be"}, {"cu16_le", "cu16"},
    {"ci32_le", "cs32"},   {"cu32_le", "cu32"},   {"ci32_be", "cs32_be"}, {"cf32_le", "cf32"},
    {"cf64_le", "cf64"},   {"ci16", "cs16"},      {"ci32", "cs32"},       {"cfile", "cf32"},
    {"sc8", "cs8"},        {"sc16", "cs16"},      {"fc32", "cf32"},       {"fc64", "cf64"},
    {"sc16q11", "cs16"},   {"c8", "cs8"},         {"c16", "cs16"},        {"complex", "cf32"},
    {"complex16u", "cu8"}, {"complex16s", "cs8"}, {"complex32u", "cu16"}, {"complex32s", "cs16"}};

const tk_sample_type *tk_sample_type_named(const char *name) {
    for (size_t i = 0; i < sizeof aliases / sizeof *aliases; i++)
        if (strcasecmp(name, aliases[i][0]) == 0)
            name = aliases[i][1];
    for (const tk_sample_type *type = types; type->name != NULL; type++)
        if (strcasecmp(name, type->name) == 0)
            return type;
    return NULL;
}

static uint64_t word_at(const tk_sample_type *type, const uint8_t *bytes) {
    uint64_t word = 0;
    for (size_t i = 0; i < type->width; i++)
        word = word << 8 | bytes[type->big_endian ? i : type->width - 1 - i];
    return word;
}

double tk_sample_number(const tk_sample_type *type, const uint8_t *bytes) {
    uint64_t word = word_at(type, bytes);
    if (type->kind != 'f') {
        int64_t sign = type->kind == 's' ? (int64_t)1 << 8 * type->width >> 1 : 0;
        return (double)(((int64_t)word ^ sign) - sign);
    }
    if (type->width == sizeof(float))
        return (union {
                   uint32_t word;
                   float number;
               }){(uint32_t)word}
            .number;
    return (union {
               uint64_t word;
               double number;
           }){word}
        .number;
}

/* ---- Telling the type from the numbers ----
 *
 * The right type is the one under which the file would compress best: a wrong one takes low digits
 * for high ones, and so sees great steps from sample to sample. */

enum {
    TYPES = sizeof types / sizeof *types - 1,
    /* A file is judged by blocks, evenly spread, so that no header or burst can decide. */
    BLOCKS = 64,
    BLOCK_BYTES = 512,
    /* Fewer blocks than this, with a change in them, tell nothing for sure. */
    FEWEST_BLOCKS = 4,
    /* The most by which the steps' power in one direction may outweigh that in another. */
    MOST_IMBALANCE = 10
};

/* In bits a byte. Chosen by trial: see sim/unit/capture.c. */
static const double TIE = 1e-3;         /* less than this is no difference */
static const double CLEAR_LEAD = 0.25;  /* to be sure of a width, or to doubt a stated type */
static const double NARROW_LEAD = 0.02; /* to be sure among types of one width */
static const double PATTERNLESS = 7.75; /* random bytes take 8: a type needs that lead over them */
static const double WORST = 10;         /* no block counts for more */

/* The least correlation of two types' steps, for them to count as one signal. */
static const double SAME_SIGNAL = 0.9999;

typedef struct {
    const uint8_t *at[BLOCKS];
    size_t count;
} blocks;

/* Leaves out those that a recorder has filled with one value. */
static blocks choose_blocks(const uint8_t *bytes, size_t size) {
    blocks chosen = {0};
    size_t count = size / BLOCK_BYTES, widest_sample = 2 * sizeof(double);
    for (size_t n = 0; n < count; n += count / BLOCKS + 1) {
        const uint8_t *block = bytes + n * BLOCK_BYTES;
        if (memcmp(block, block + widest_sample, BLOCK_BYTES - widest_sample) != 0)
            chosen.at[chosen.count++] = block;
    }
    return chosen;
}

static int ascending(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* Sorts the numbers of I (channel 0) or Q (1), and returns how many there are. A value that is held
 * for several samples counts once. */
static size_t sort_channel(const tk_sample_type *type, const blocks *b, size_t channel,
                           double *values) {
    size_t count = 0;
    for (size_t n = 0; n < b->count; n++) {
        for (size_t at = channel * type->width; at < BLOCK_BYTES; at += 2 * type->width) {
            double value = tk_sample_number(type, b->at[n] + at);
            if (isfinite(value) && (count == 0 || value != values[count - 1]))
                values[count++] = value;
        }
    }
    qsort(values, count, sizeof *values, ascending);
    return count;
}

/* Between sorted values that are each met more than `times` times. */
static double least_gap(const double *values, size_t count, size_t times) {
    double least = INFINITY, last = -INFINITY;
    for (size_t n = times; n < count; n++) {
        if (values[n] == values[n - times] && values[n] != last) {
            least = fmin(least, values[n] - last);
            last = values[n];
        }
    }
    return least;
}

/* A radio with few bits is often saved in a wider type, times any factor and plus any offset. Its
 * numbers then keep to a grid: few values, each met again and again, and evenly spaced. Returns the
 * grid's spacing in one channel, or 0 if there is no grid. */
static double grid_spacing(const tk_sample_type *type, const blocks *b, size_t channel) {
    double *values = tk_allocate((size_t)BLOCKS * BLOCK_BYTES / 2 * sizeof *values);
    size_t count = sort_channel(type, b, channel, values), gaps = 0;
    double between_common = least_gap(values, count, b->count);
    /* The gaps between neighbours take the values' place. */
    for (size_t n = 1; n < count; n++)
        if (values[n] != values[n - 1])
            values[gaps++] = values[n] - values[n - 1];
    qsort(values, gaps, sizeof *values, ascending);
    /* The narrowest tenth may come of a header or a dropout, unless their values are common. The
     * wider half may skip values that are rare. Rounding can make one gap twice another. */
    double narrow = fmin(values[gaps / 10], between_common), median = values[gaps / 2];
    free(values);
    return gaps > 0 && gaps < count / 2 && narrow >= median / 2 ? narrow : 0;
}

/* From the last sample's number in the same channel. */
static double step_at(const tk_sample_type *type, const uint8_t *at) {
    return tk_sample_number(type, at) - tk_sample_number(type, at - 2 * type->width);
}

/* About how many bits a byte would take, if each number were coded as a step from the last sample's
 * under Laplace's law. A mean step of s units then takes log2(2 e s) bits. */
static double block_bits(const tk_sample_type *type, const uint8_t *bytes, double grid) {
    size_t sample = 2 * type->width;
    int fraction_bits = (type->width == sizeof(float) ? FLT_MANT_DIG : DBL_MANT_DIG) - 1;
    double numbers = 0, steps = 0, last_places = 0;
    uint64_t moving = 0;
    for (const uint8_t *at = bytes + sample; at < bytes + BLOCK_BYTES; at += type->width) {
        double now = tk_sample_number(type, at);
        double step = fabs(step_at(type, at));
        moving |= word_at(type, at) ^ word_at(type, at - sample);
        if (type->kind == 'f' && (step != 0 || now != 0))
            last_places += logb(fmax(fabs(now), step)) - fraction_bits;
        else if (type->kind == 'f' && grid == 0)
            continue;
        steps += step;
        numbers++;
    }
    /* With no grid, the unit is the lowest bit that moves. */
    double unit = grid > 0 ? grid : (double)(moving & -moving) * exp2(last_places / numbers);
    /* fmin also takes the place of a NaN. */
    return fmin(WORST, log2(1 + 2 * M_E * steps / numbers / unit) / (double)type->width);
}

/* Gives each type its bits a byte, and returns the best. A tie goes to the commoner. */
static size_t rate_types(const blocks *b, double bits[TYPES]) {
    size_t best = 0;
    for (size_t t = 0; t < TYPES; t++) {
        double grid = fmin(grid_spacing(&types[t], b, 0), grid_spacing(&types[t], b, 1));
        bits[t] = 0;
        for (size_t n = 0; n < b->count; n++)
            bits[t] += block_bits(&types[t], b->at[n], grid) / (double)b->count;
        best = bits[t] < bits[best] - TIE ? t : best;
    }
    return best;
}

/* A radio's signal moves about equally in every direction of the I/Q plane. If it keeps near a
 * line, I and Q are more likely to be the halves of one wider number, however well they compress.
 */
static bool is_balanced(const tk_sample_type *type, const blocks *b) {
    size_t sample = 2 * type->width, balanced = 0;
    for (size_t n = 0; n < b->count; n++) {
        double ii = 0, iq = 0, qq = 0;
        for (const uint8_t *at = b->at[n] + sample; at < b->at[n] + BLOCK_BYTES; at += sample) {
            double i = step_at(type, at), q = step_at(type, at + type->width);
            ii += i * i;
            iq += i * q;
            qq += q * q;
        }
        /* The steps' power in their strongest and weakest directions is the mean plus and minus
         * this: the eigenvalues of their covariance. */
        double mean = (ii + qq) / 2, spread = hypot((ii - qq) / 2, iq);
        balanced += mean + spread <= MOST_IMBALANCE * (mean - spread);
    }
    return 2 * balanced > b->count;
}

const tk_sample_type *tk_sample_type_likely(const uint8_t *bytes, size_t size,
                                            const tk_sample_type *stated) {
    blocks b = choose_blocks(bytes, size);
    double bits[TYPES];
    size_t best = rate_types(&b, bits);
    bool better = bits[best] < bits[stated - types] - CLEAR_LEAD && is_balanced(&types[best], &b);
    return better ? &types[best] : stated;
}

/* Whether two types of one width give the same signal but for its scale and offset, which change no
 * figure. Signed and unsigned do, if no number has its top bit set. */
static bool same_signal(const tk_sample_type *one, const tk_sample_type *other, const blocks *b) {
    double xx = 0, xy = 0, yy = 0;
    for (size_t n = 0; n < b->count; n++) {
        for (size_t at = 2 * one->width; at < BLOCK_BYTES; at += one->width) {
            double x = step_at(one, b->at[n] + at), y = step_at(other, b->at[n] + at);
            xx += x * x;
            xy += x * y;
            yy += y * y;
        }
    }
    return fabs(xy) / sqrt(xx) / sqrt(yy) > SAME_SIGNAL;
}

/* Whether the best type's lead over another leaves a doubt that matters. */
static bool is_rival(const tk_sample_type *other, const tk_sample_type *best, double lead,
                     const blocks *b) {
    if (other->width != best->width)
        return lead < CLEAR_LEAD;
    /* Floats of one sign rise with the integers of the same bits, and so rate about the same. But
     * only floats have reason to keep to the narrow range of those that make sense as floats. */
    if (best->kind == 'f' && other->kind != 'f')
        return false;
    return lead < NARROW_LEAD && !same_signal(other, best, b);
}

const tk_sample_type *tk_sample_type_evident(const uint8_t *bytes, size_t size) {
    blocks b = choose_blocks(bytes, size);
    double bits[TYPES];
    size_t best = rate_types(&b, bits);
    if (b.count < FEWEST_BLOCKS || bits[best] > PATTERNLESS || !is_balanced(&types[best], &b))
        return NULL;
    for (size_t t = 0; t < TYPES; t++)
        if (t != best && is_rival(&types[t], &types[best], bits[t] - bits[best], &b))
            return NULL;
    return &types[best];
}

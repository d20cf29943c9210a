#include "twin/hash.h"

#include "lib/field.h"

/* The product of two polynomials, modulo x^width. */
static uint64_t truncated_product(unsigned width, uint64_t a, uint64_t b) {
    uint64_t product = 0;
    for (; a != 0; a >>= 1, b <<= 1)
        product ^= a & 1 ? b : 0;
    return product & tk_field_mask(width);
}

/* After some steps the sum is sum x^steps + factor point, where the factor is what has been seen of
 * m or of digest + m. A draining mode works modulo x^width, the others in the field. */
static uint64_t sum_after(const tk_hash_twin *twin, tk_hash_mode mode, unsigned steps,
                          uint64_t word) {
    unsigned width = twin->width;
    if (steps == 0)
        return twin->sum;
    uint64_t factor = mode & TK_HASH_LOAD ? 0 : word;
    if (mode == TK_HASH_ABSORB)
        factor ^= twin->digest >> (width - steps);
    uint64_t power = steps < width ? UINT64_C(1) << steps : 0;
    if (mode & TK_HASH_DRAIN)
        return truncated_product(width, power, twin->sum) ^
               truncated_product(width, factor, twin->point);
    return tk_field_multiply(width, steps < width ? power : tk_field_polynomial(width), twin->sum) ^
           tk_field_multiply(width, factor, twin->point);
}

static void finish_word(tk_hash_twin *twin, tk_hash_mode mode) {
    twin->sum = sum_after(twin, mode, twin->width, twin->word);
    if (mode & TK_HASH_LOAD)
        twin->point = twin->digest = twin->word;
    else if (mode & TK_HASH_CHAIN)
        twin->digest = twin->sums_shown;
    twin->word = twin->sums_shown = twin->steps = 0;
}

tk_hash_outputs tk_hash_twin_clock(tk_hash_twin *twin, tk_hash_mode mode, bool step, bool bit) {
    unsigned top = twin->width - 1;
    uint64_t longer = twin->word << 1 | bit;
    tk_hash_outputs outputs = {.sum = sum_after(twin, mode, twin->steps, twin->word) >> top,
                               .digest = twin->digest >> (top - twin->steps) & 1,
                               .point = sum_after(twin, mode, twin->steps + 1, longer) >> top};
    if (step) {
        twin->word = longer;
        twin->sums_shown = twin->sums_shown << 1 | outputs.sum;
        if (++twin->steps == twin->width)
            finish_word(twin, mode);
    }
    return outputs;
}

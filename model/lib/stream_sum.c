#include "lib/stream_sum.h"

/* Masks take the place of branches, since sum and window are secret. Both fields have their tap in
 * word 1. */
unsigned tk_sum_frame(tk_sum *sum, unsigned seed, unsigned window) {
    unsigned top = tk_sum_bits(sum->key_bits) - 1, tap = tk_sum_tap(sum->key_bits) - 64, passed = 0;
    uint64_t low = sum->words[0], middle = sum->words[1], high = sum->words[2];
    for (unsigned i = TK_WINDOW_BITS; i-- > 0;) {
        uint64_t out = (top < 128 ? middle : high) >> top % 64 & 1;
        high = high << 1 | middle >> 63;
        middle = (middle << 1 | low >> 63) ^ out << tap;
        low = (low << 1 | out) ^ (-(uint64_t)(seed >> i & 1) & window);
        passed = passed << 1 | (unsigned)out;
    }
    uint64_t in_field = UINT64_MAX >> (63 - top % 64);
    sum->words[0] = low;
    sum->words[1] = top < 128 ? middle & in_field : middle;
    sum->words[2] = top < 128 ? 0 : high & in_field;
    return passed;
}

void tk_sum_key(const tk_sum *sum, uint8_t *key) {
    for (unsigned bit = tk_sum_bits(sum->key_bits), at = 0; bit-- > 0;)
        if (tk_sum_bit_is_key(bit)) {
            key[at / 8] |= (uint8_t)((sum->words[bit / 64] >> bit % 64 & 1) << (7 - at % 8));
            at++;
        }
}

#include "lib/stream_sum.h"

/* No branch depends on the sum or the window, which are secret. Both fields have their tap in word
 * 1, and their top 16 bits in one word. */
unsigned tk_sum_frame(tk_sum *sum, unsigned seed, unsigned window) {
    unsigned top = tk_sum_bits(sum->key_bits) - 1, tap = tk_sum_tap(sum->key_bits);
    uint64_t low = sum->words[0], middle = sum->words[1], high = sum->words[2], product = 0;
    uint64_t passed = (top < 128 ? middle : high) >> (top % 64 + 1 - TK_WINDOW_BITS);
    /* What the tap puts back within 16 bits of the top passes too. */
    if (top + 1 - tap < TK_WINDOW_BITS)
        passed ^= passed >> (top + 1 - tap);
    for (unsigned i = 0; i < TK_WINDOW_BITS; i++)
        product ^= (uint64_t)window * (seed & 1U << i);
    high = high << TK_WINDOW_BITS | middle >> (64 - TK_WINDOW_BITS);
    middle = (middle << TK_WINDOW_BITS | low >> (64 - TK_WINDOW_BITS)) ^ passed << (tap - 64);
    low = (low << TK_WINDOW_BITS | passed) ^ product;
    uint64_t in_field = UINT64_MAX >> (63 - top % 64);
    sum->words[0] = low;
    sum->words[1] = top < 128 ? middle & in_field : middle;
    sum->words[2] = top < 128 ? 0 : high & in_field;
    return (unsigned)passed;
}

void tk_sum_key(const tk_sum *sum, uint8_t *key) {
    for (unsigned bit = tk_sum_bits(sum->key_bits), at = 0; bit-- > 0;)
        if (tk_sum_bit_is_key(bit)) {
            key[at / 8] |= (uint8_t)((sum->words[bit / 64] >> bit % 64 & 1) << (7 - at % 8));
            at++;
        }
}

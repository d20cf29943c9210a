/* rtl/card/tk_card_simon.v against its twin. The bench holds the two shift registers. */
#include "twin/card_simon.h"
#include "bench/bench.h"

#include <string.h>

typedef struct {
    uint8_t key[TK_CARD_KEY_BYTES], block[TK_SIMON_BLOCK_BYTES];
} registers;

/* Verilator keeps a wide port as little-endian words, as this host's bytes are. */
static void show(tk_bench *bench, const char *port, const uint8_t *bytes, size_t count) {
    memcpy(tk_bench_pin(bench, port).value, bytes, count);
}

static unsigned get(tk_bench *bench, const char *port) {
    return (unsigned)tk_pin_get(tk_bench_pin(bench, port));
}

/* `rtl` is what the design has made of the registers, and `twins` what the twin has. */
static void tick(tk_bench *bench, tk_simon_twin *twin, registers *rtl, registers *twins, bool reset,
                 bool start) {
    tk_bench_set(bench, "i_rst", reset);
    tk_bench_set(bench, "i_start", start);
    show(bench, "i_key", rtl->key, sizeof rtl->key);
    show(bench, "i_block", rtl->block, sizeof rtl->block);
    tk_bench_fall(bench);
    tk_bench_check(bench, "o_busy", tk_simon_twin_busy(twin));
    tk_bench_check(bench, "o_encrypting", tk_simon_twin_encrypting(twin));
    if (!tk_simon_twin_encrypting(twin) && memcmp(rtl->block, twins->block, sizeof rtl->block) != 0)
        tk_bench_fail(bench, "the block is not the twin's");
    if (!tk_simon_twin_busy(twin) && memcmp(rtl->key, twins->key, sizeof rtl->key) != 0)
        tk_bench_fail(bench, "the key has not come back");
    if (get(bench, "o_key_shift"))
        tk_shift_down(rtl->key, sizeof rtl->key, get(bench, "o_key_bit"));
    if (get(bench, "o_block_shift"))
        tk_shift_down(rtl->block, sizeof rtl->block, get(bench, "o_block_bit"));
    tk_bench_rise(bench);
    tk_simon_twin_clock(twin, reset, start, twins->key, twins->block);
}

/* From a reset, which may cut an earlier run short. Starts that come while it is busy are ignored.
 */
static registers encrypt(tk_bench *bench, tk_simon_twin *twin, registers given, unsigned clocks) {
    registers rtl = given, twins = given;
    tick(bench, twin, &rtl, &twins, true, tk_rng_bit(&bench->rng));
    rtl = twins = given;
    for (unsigned idle = tk_rng_below(&bench->rng, 3); idle > 0; idle--)
        tick(bench, twin, &rtl, &twins, false, false);
    for (unsigned i = 0; i < clocks; i++)
        tick(bench, twin, &rtl, &twins, false, !tk_simon_twin_busy(twin) || i % 97 == 0);
    return rtl;
}

/* Each run but the last of four goes straight on to a second encryption, which a reset cuts. */
static void random_keys(tk_bench *bench) {
    tk_simon_twin twin = {0};
    for (unsigned i = 0; i < 4; i++) {
        registers given;
        tk_rng_fill(&bench->rng, (uint8_t *)&given, sizeof given);
        encrypt(bench, &twin, given, TK_SIMON_BUSY_CLOCKS + 2 + tk_rng_below(&bench->rng, 8000));
    }
}

/* From appendix B of the designers' paper, in the byte order of their guide. */
static void designers_vector(tk_bench *bench) {
    static const registers given = {{0x00, 0x01, 0x02, 0x03, 0x08, 0x09, 0x0a, 0x0b, 0x10, 0x11,
                                     0x12, 0x13, 0x18, 0x19, 0x1a, 0x1b},
                                    {0x75, 0x6e, 0x64, 0x20, 0x6c, 0x69, 0x6b, 0x65}};
    static const uint8_t ciphertext[] = {0x7a, 0xa0, 0xdf, 0xb9, 0x20, 0xfc, 0xc8, 0x44};
    tk_simon_twin twin = {0};
    registers made = encrypt(bench, &twin, given, TK_SIMON_ENCRYPTING_CLOCKS + 1);
    if (memcmp(made.block, ciphertext, sizeof ciphertext) != 0)
        tk_bench_fail(bench, "the ciphertext is not the designers'");
}

/* The key schedule is affine, as card_simon_proof shows. So if the key 0 and each key of a single 1
 * come back, every key does. */
static void every_key_comes_back(tk_bench *bench) {
    tk_simon_twin twin = {0};
    for (unsigned bit = 0; bit <= 8 * TK_CARD_KEY_BYTES && !bench->failed; bit++) {
        registers given = {{0}, {0}};
        if (bit < 8 * TK_CARD_KEY_BYTES)
            given.key[bit / 8] = (uint8_t)(1 << bit % 8);
        encrypt(bench, &twin, given, TK_SIMON_BUSY_CLOCKS + 2);
    }
}

TK_BENCH(tk_card_simon, {"random keys and blocks", 4, random_keys, NULL},
         {"the designers' vector", 1, designers_vector, NULL},
         {"every key comes back", 1, every_key_comes_back, NULL})

/* rtl/tk_compare.v against its twin. */
#include "twin/compare.h"
#include "bench/bit_block.h"

static bool twin_clock(void *twin, unsigned in) {
    return tk_compare_twin_clock(twin, in & TK_IN_CLEAR, in & TK_IN_VALID, in & TK_IN_A,
                                 in & TK_IN_B);
}

static const tk_bit_block BLOCK = {4, {"i_clear", "i_valid", "i_a", "i_b"}, "o_equal", twin_clock};

static void random_bits(tk_bench *bench) {
    tk_bit_block_at_random(bench, &BLOCK, &(tk_compare_twin){0});
}

static void every_sequence(tk_bench *bench) {
    tk_bit_block_in_full(bench, &BLOCK, &(tk_compare_twin){0});
}

const tk_scenario tk_compare_scenarios[] = {{"random bits", 32, random_bits, NULL},
                                            {"every four clocks of input", 1, every_sequence, NULL},
                                            {0}};

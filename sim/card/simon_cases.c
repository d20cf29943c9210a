/* Usage: simon-cases SEED
 * Prints random keys and blocks, and what the library's SIMON makes of them, for another to check.
 */
#include "bench/number.h"
#include "cli/output.h"
#include "lib/card_simon.h"
#include "twin/rng.h"

#include <stdio.h>

int main(int argc, char **argv) {
    tk_rng rng;
    if (argc != 2 || !tk_parse_number(argv[1], &rng.state))
        return 2;
    for (unsigned i = 0; i < 1000; i++) {
        uint8_t key[TK_CARD_KEY_BYTES], block[TK_SIMON_BLOCK_BYTES];
        tk_rng_fill(&rng, key, sizeof key);
        tk_rng_fill(&rng, block, sizeof block);
        printf("%s %s ", tk_to_hex(key, 8 * sizeof key).digits,
               tk_to_hex(block, 8 * sizeof block).digits);
        tk_simon_encrypt(key, block);
        puts(tk_to_hex(block, 8 * sizeof block).digits);
    }
    return 0;
}

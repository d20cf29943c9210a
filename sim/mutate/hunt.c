/* Runs the tag's bench on one mutant of the linked model, until it is caught. Mutant 0 is the tag
 * itself. */
#include "bench/bench.h"
#include "bench/number.h"

/* Prints the mutant's line: its number, then "survived", or "caught" and how. */
static void hunt(uint64_t seed, uint64_t mutant, uint64_t most_clocks) {
    uint64_t clocks = 0;
    const tk_model *model = tk_model_at(0);
    for (unsigned i = 0; tk_tag_scenarios[i].name != NULL; i++)
        for (unsigned run = 0; run < tk_tag_scenarios[i].runs && clocks < most_clocks; run++) {
            tk_bench bench = tk_bench_open(model, seed, i, run);
            tk_pin_set(tk_sim_pin(bench.sim, "i_mutant"), mutant);
            tk_tag_scenarios[i].run(&bench);
            tk_sim_close(bench.sim);
            clocks += bench.cycle;
            if (bench.failed) {
                printf("%" PRIu64 " caught in cycle %" PRIu64 " of %s: %s\n", mutant, bench.cycle,
                       tk_tag_scenarios[i].name, bench.failure);
                return;
            }
        }
    printf("%" PRIu64 " survived\n", mutant);
}

int main(int argc, char **argv) {
    uint64_t seed = 0, mutant = 0, clocks = UINT64_MAX;
    if (argc < 3 || argc > 4 || !tk_parse_number(argv[1], &seed) ||
        !tk_parse_number(argv[2], &mutant) || mutant > UINT16_MAX ||
        (argc == 4 && !tk_parse_number(argv[3], &clocks))) {
        fprintf(stderr, "Usage: %s SEED MUTANT [MOST_CLOCKS]\n", argv[0]);
        return 2;
    }
    hunt(seed, mutant, clocks);
    return 0;
}

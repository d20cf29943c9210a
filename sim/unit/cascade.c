#include "unit/unit.h"

#include "lib/buffered_cascade.h"
#include "measure/cascade_trial.h"
#include "twin/allocate.h"

static void corrects_at_every_size(tk_rng *rng) {
    const double rates[] = {0, 0.002, 0.01, 0.06, 0.2};
    unsigned wrong = 0;
    for (unsigned memory = TK_MIN_MEMORY_BITS; memory <= TK_MAX_MEMORY_BITS; memory *= 2) {
        for (unsigned i = 0; i < 15; i++) {
            unsigned bits = i < 5 ? memory : 1 + tk_rng_below(rng, i < 10 ? memory : 40);
            tk_cascade_trial trial = tk_try_cascade(rng, memory, bits, rates[i % 5]);
            EXPECT(trial.status == TK_OK && trial.most_hops <= TK_MAX_HOPS);
            EXPECT(trial.corrected + trial.left_wrong == trial.errors);
            wrong += trial.left_wrong > 0;
        }
    }
    EXPECT(wrong <= 2);
}

/* The limits are wide enough for any seed. `make measure` measures the figures. */
static void discloses_little(tk_rng *rng) {
    const double strings = 2000, least_bits = 80.79; /* 1000 h(0.01) */
    unsigned queries = 0, wrong = 0;
    for (unsigned i = 0; i < strings; i++) {
        tk_cascade_trial trial = tk_try_cascade(rng, 1024, 1000, 0.01);
        queries += trial.queries;
        wrong += trial.left_wrong > 0;
    }
    EXPECT(queries / strings > least_bits && queries / strings < 1.25 * least_bits);
    EXPECT(wrong < 10);
}

static tk_status lie(void *rng, tk_query *queries, unsigned count) {
    for (unsigned i = 0; i < count; i++)
        queries[i].answer = (uint8_t)tk_rng_bit(rng);
    return TK_OK;
}

static void stops_on_lies(tk_rng *rng) {
    uint32_t string[256 / 32] = {0};
    tk_cascade cascade = {.memory_bits = 256,
                          .error_rate = 0.05,
                          .string = string,
                          .string_bits = 200,
                          .scratch = tk_allocate(tk_cascade_words(256) * sizeof(uint32_t)),
                          .ask = lie,
                          .context = rng};
    EXPECT(tk_cascade_run(&cascade) == TK_NOT_RECONCILED);
    EXPECT(tk_bits_count(string, 200, 256) == 0);
    free(cascade.scratch);
}

const tk_test tk_cascade_tests[] = {
    {"Cascade corrects strings of any length in every memory", corrects_at_every_size},
    {"Cascade discloses little more than it must", discloses_little},
    {"Cascade stops when the parities fit no string", stops_on_lies},
    {NULL, NULL},
};

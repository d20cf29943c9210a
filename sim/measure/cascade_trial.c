#include "measure/cascade_trial.h"

#include "lib/buffered_cascade.h"
#include "twin/allocate.h"

typedef struct {
    unsigned memory_bits, taps;
    uint8_t memory[TK_MAX_MEMORY_BITS];
    tk_cascade_trial trial;
} oracle;

static void answer(oracle *o, tk_query *query) {
    unsigned cursor = query->cursor;
    query->answer = 0;
    for (unsigned hops = query->hops; hops > 0; hops -= tk_cursor_at_mark(o->memory_bits, cursor)) {
        query->answer ^= o->memory[cursor ^ query->order];
        cursor = tk_cursor_next(o->memory_bits, o->taps, cursor);
    }
    if (query->hops > o->trial.most_hops)
        o->trial.most_hops = query->hops;
}

static tk_status ask(void *context, tk_query *queries, unsigned count) {
    oracle *o = context;
    for (unsigned i = 0; i < count; i++)
        answer(o, &queries[i]);
    o->trial.queries += count;
    return TK_OK;
}

tk_cascade_trial tk_try_cascade(tk_rng *rng, unsigned memory_bits, unsigned string_bits,
                                double error_rate) {
    oracle o = {.memory_bits = memory_bits, .taps = tk_cursor_taps(memory_bits)};
    uint32_t truth[TK_MAX_MEMORY_BITS / 32] = {0}, string[TK_MAX_MEMORY_BITS / 32] = {0};
    tk_cascade cascade = {.memory_bits = memory_bits,
                          .fill_order = tk_fill_order(1 + tk_rng_below(rng, TK_MAX_ROUNDS)),
                          .error_rate = error_rate,
                          .string = string,
                          .string_bits = string_bits,
                          .scratch = tk_allocate(tk_cascade_words(memory_bits) * sizeof(uint32_t)),
                          .ask = ask,
                          .context = &o};
    for (unsigned i = 0, cursor = 0; i < string_bits; i++) {
        unsigned bit = tk_rng_bit(rng), wrong = tk_rng_chance(rng, error_rate);
        o.memory[cursor ^ cascade.fill_order] = (uint8_t)bit;
        cursor = tk_cursor_next(memory_bits, o.taps, cursor);
        tk_bit_add(truth, i, bit);
        tk_bit_add(string, i, bit ^ wrong);
        o.trial.errors += wrong;
    }
    o.trial.status = tk_cascade_run(&cascade);
    o.trial.corrected = cascade.corrected;
    for (size_t i = 0; i < tk_bits_words(string_bits); i++)
        o.trial.left_wrong += tk_ones(truth[i] ^ string[i]);
    free(cascade.scratch);
    return o.trial;
}

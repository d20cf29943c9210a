#include "lib/buffered_reader.h"

#include "lib/buffered_cascade.h"
#include "lib/buffered_state.h"

enum {
    ARRAYS = 4
};

static void array_words(const tk_plan2 *plan, size_t words[ARRAYS]) {
    words[0] = tk_bits_words(plan->config.memory_bits);
    words[1] = tk_cascade_words(plan->config.memory_bits);
    words[2] = tk_bits_words(plan->internal.max_groups);
    words[3] = (size_t)plan->internal.max_queries + 1;
}

size_t tk_buffered_bytes(const tk_plan2 *plan) {
    size_t words[ARRAYS], bytes = sizeof(tk_buffered_reader);
    array_words(plan, words);
    for (unsigned i = 0; i < ARRAYS; i++)
        bytes += words[i] * sizeof(uint32_t);
    return bytes;
}

static void place_arrays(tk_buffered_reader *reader) {
    uint32_t **arrays[ARRAYS] = {&reader->string, &reader->scratch, &reader->replies,
                                 &reader->queries};
    uint32_t *next = (void *)(reader + 1);
    size_t words[ARRAYS];
    array_words(reader->base.plan, words);
    for (unsigned i = 0; i < ARRAYS; next += words[i++])
        *arrays[i] = next;
}

tk_status tk_buffered_pair(tk_reader *base) {
    static tk_status (*const steps[])(tk_buffered_reader *) = {
        tk_buffered_distil, tk_buffered_reconcile, tk_buffered_verify, tk_buffered_amplify};
    tk_buffered_reader *reader = (tk_buffered_reader *)base;
    place_arrays(reader);
    reader->width = base->plan->config.hash_bits;
    reader->report = &base->report->common;
    reader->report->rounds = tk_log2(base->plan->group);
    base->report->tries = 1;

    tk_status status = tk_wire_reset(&base->wire);
    if (status != TK_OK)
        return status;
    tk_buffered_coded_frame(&base->wire, reader->width, TK_HELLO,
                            tk_fill_order(reader->report->rounds));
    for (size_t i = 0; i < sizeof steps / sizeof *steps && status == TK_OK; i++)
        status = steps[i](reader);
    if (status != TK_OK)
        tk_wire_refuse(&base->wire, reader->width);
    return status;
}

/* The state of a pairing with the buffered tag, and its steps in order. Each returns TK_OK or the
 * reason to abort. */
#ifndef TK_BUFFERED_STATE_H
#define TK_BUFFERED_STATE_H

#include "lib/buffered_frames.h"
#include "lib/buffered_plan.h"
#include "lib/reader.h"

/* Its arrays follow it in the workspace. */
typedef struct {
    tk_reader base;
    tk_report *report;
    unsigned width;   /* of the hash */
    uint32_t *string; /* all 0 past report->distilled_bits, as in the tag */
    uint32_t *scratch;

    /* The discussion, kept until the tag names the hash: a bit for each group, then each query. */
    uint32_t *replies, *queries;
    unsigned groups, query_count;
} tk_buffered_reader;

static inline unsigned tk_buffered_words(const tk_buffered_reader *reader) {
    return (reader->report->distilled_bits + reader->width - 1) / reader->width;
}

/* Word `index` of the string, its first bit highest. */
static inline uint64_t tk_buffered_word(const tk_buffered_reader *reader, unsigned index) {
    uint64_t word = 0;
    for (unsigned i = 0; i < reader->width; i++)
        word = word << 1 | tk_bit(reader->string, (size_t)index * reader->width + i);
    return word;
}

/* What to expect of a group, by the noise that has been measured so far. */
static inline tk_rates tk_buffered_rates(const tk_buffered_reader *reader) {
    const tk_plan2 *plan = reader->base.plan;
    double noise = reader->groups > 0 ? reader->report->measured_noise : plan->config.noise;
    return tk_group_rates(plan->group, noise, plan->config.skew);
}

tk_status tk_buffered_distil(tk_buffered_reader *reader);
tk_status tk_buffered_reconcile(tk_buffered_reader *reader);
tk_status tk_buffered_verify(tk_buffered_reader *reader);
tk_status tk_buffered_amplify(tk_buffered_reader *reader);

#endif

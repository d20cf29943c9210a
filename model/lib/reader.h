/* The state of one pairing, and its steps in order. Each returns TK_OK or the reason to abort. */
#ifndef TK_READER_H
#define TK_READER_H

#include "lib/bound.h"
#include "lib/wire.h"

/* It lies at the start of the caller's workspace, followed by its arrays. */
typedef struct {
    const tk_plan *plan;
    const tk_random *random;
    tk_report report;
    tk_wire wire;

    double outcomes[TK_OUTCOMES];
    uint32_t *string; /* all 0 past report.distilled_bits, as in the tag */
    uint32_t *scratch;

    /* The discussion, kept until the tag names the hash: a bit for each group, then each query. */
    uint32_t *replies, *queries;
    unsigned groups, query_count;

    uint8_t random_bytes[64];
    unsigned random_bits;
    uint8_t key[TK_MAX_KEY_BYTES];
} tk_reader;

/* The workspace that a plan needs. */
size_t tk_reader_bytes(const tk_plan *plan);

/* Draws 1 to 64 random bits. */
tk_status tk_reader_draw(tk_reader *reader, unsigned bits, uint64_t *value);

/* Word `index` of the string, its first bit highest. */
uint64_t tk_reader_word(const tk_reader *reader, unsigned index);
unsigned tk_reader_words(const tk_reader *reader);

tk_status tk_distil(tk_reader *reader);
tk_status tk_reconcile(tk_reader *reader);
tk_status tk_verify(tk_reader *reader);
tk_status tk_amplify(tk_reader *reader);

#endif

/* Cascade: finds where the reader's string differs from the tag's, by asking for parities.
 *
 * Each pass cuts one of the tag's address orders into blocks. A block whose parities differ is
 * bisected down to an error, and every error found reopens the blocks that hold it in all other
 * passes. The halves made by bisection stay on as blocks, so no parity is asked for twice. */
#ifndef TK_BUFFERED_CASCADE_H
#define TK_BUFFERED_CASCADE_H

#include "lib/buffered_air.h"

/* As many queries as fit one batch at any hash width. */
enum {
    TK_CASCADE_BATCH = 30
};

typedef struct {
    unsigned memory_bits, fill_order;
    double error_rate; /* the expected one */
    uint32_t *string;  /* corrected in place */
    unsigned string_bits;
    uint32_t *scratch; /* tk_cascade_words(memory_bits) words, all 0 */
    /* Sets the answers of up to TK_CASCADE_BATCH queries. Any status but TK_OK ends the run. */
    tk_status (*ask)(void *context, tk_query *queries, unsigned count);
    void *context;
    uint32_t corrected; /* counts the errors found */
} tk_cascade;

size_t tk_cascade_words(unsigned memory_bits);

/* TK_OK means that all parities agree, not that the strings do. TK_NOT_RECONCILED means that no
 * string has the parities that were answered. */
tk_status tk_cascade_run(tk_cascade *cascade);

/* For planning: a run asks about tk_cascade_base_cost + errors * tk_cascade_error_cost queries. */
double tk_cascade_base_cost(double string_bits, double error_rate);
double tk_cascade_error_cost(double error_rate);

#endif

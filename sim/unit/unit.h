/* The unit tests of the library. Each file ends in a table of tests, closed by a NULL name. */
#ifndef TK_UNIT_H
#define TK_UNIT_H

#include "twin/rng.h"

#include <string.h>

typedef struct {
    const char *name;
    void (*run)(tk_rng *rng);
} tk_test;

extern const tk_test tk_stream_bound_tests[], tk_stream_close_tests[], tk_stream_reader_tests[],
    tk_bound_tests[], tk_plan_tests[], tk_cascade_tests[], tk_buffered_reader_tests[],
    tk_pair_tests[], tk_lab_tests[], tk_protocol_tests[];

/* Fails the running test unless the condition holds. */
#define EXPECT(condition) tk_expect(condition, #condition, __FILE__, __LINE__)
void tk_expect(bool holds, const char *condition, const char *file, int line);

static inline bool tk_all_zero(const uint8_t *bytes, size_t count) {
    return bytes[0] == 0 && memcmp(bytes, bytes + 1, count - 1) == 0;
}

/* A plan that must exist. */
tk_plan tk_plan_for(tk_config config);
tk_plan2 tk_plan2_for(tk_config2 config);

/* The defaults of a form. */
tk_config2 tk_config2_for(tk_form form);

#endif

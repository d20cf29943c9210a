/* The unit tests of the library. Each file ends in a table of tests, closed by a NULL name. */
#ifndef TK_UNIT_H
#define TK_UNIT_H

#include "twin/rng.h"

typedef struct {
    const char *name;
    void (*run)(tk_rng *rng);
} tk_test;

extern const tk_test tk_bound_tests[], tk_plan_tests[], tk_cascade_tests[], tk_reader_tests[],
    tk_lab_tests[], tk_protocol_tests[];

/* Fails the running test unless the condition holds. */
#define EXPECT(condition) tk_expect(condition, #condition, __FILE__, __LINE__)
void tk_expect(bool holds, const char *condition, const char *file, int line);

/* A plan that must exist. */
tk_plan tk_plan_for(tk_config config);

#endif

/* What the benches of both tags do alike. */
#ifndef TK_BENCH_ANY_TAG_H
#define TK_BENCH_ANY_TAG_H

#include "bench/lockstep.h"

/* The real reader pairs with the tag over a channel of the configured noise. The run fails unless
 * both end with the same key. Returns the plan's group. */
unsigned tk_pair_with_reader(tk_bench *bench, const tk_config2 *config);

/* A scenario: the same, at the defaults of the tag's form. */
void tk_pair_at_defaults(tk_bench *bench);

/* A scenario: spells of noise, from silence to all ones. */
void tk_random_slots(tk_bench *bench);

#endif

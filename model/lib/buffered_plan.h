/* Plans a pairing with the buffered tag, and forecasts for its reader. */
#ifndef TK_BUFFERED_PLAN_H
#define TK_BUFFERED_PLAN_H

#include "lib/forecast.h"

/* In standard deviations: how much bad luck a length allows for. Each of the two places that use
 * it then aborts about 0.3% of honest pairings. */
#define TK_BAD_LUCK 2.75

/* Fills in a plan that has its configuration, all but the workspace. */
tk_status tk_buffered_plan(tk_plan2 *plan);

/* Distillation stops with this many bits at the latest. The reader must never overfill the tag, so
 * the last few places would take many round trips. */
static inline unsigned tk_usable_bits(const tk_config2 *config, unsigned memory_bits) {
    return memory_bits - memory_bits / 128 - config->hash_bits / 2;
}

/* What the leftover hash lemma asks for. */
tk_charge tk_buffered_charge(const tk_plan2 *plan, double leaked_bits);

/* Cascade's queries for a string, `luck` standard deviations above the mean. */
double tk_buffered_queries(double string_bits, double error_rate, double luck);

/* Whether with luck a key fits the memory, if this is the true noise. */
bool tk_buffered_may_fit(const tk_plan2 *plan, double noise);

#endif

/* What the rest of the library needs to know about a plan. */
#ifndef TK_PLAN_H
#define TK_PLAN_H

#include "tagkey.h"

bool tk_config_valid(const tk_config *config);

/* Distillation stops with this many bits at the latest. The reader must never overfill the tag, so
 * the last few places would take many round trips. */
static inline unsigned tk_usable_bits(const tk_config *config, unsigned memory_bits) {
    return memory_bits - memory_bits / 128 - config->hash_bits / 2;
}

/* Witness i covers the true tag noises from edge i to edge i + 1. Together they cover 0 to 0.5. */
double tk_noise_edge(const tk_config *config, unsigned witness_count, unsigned i);

#endif

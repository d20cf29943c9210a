/* Configurations: their defaults and their limits. */
#ifndef TK_CONFIG_H
#define TK_CONFIG_H

#include "tagkey.h"

bool tk_config_valid(const tk_config2 *config);

/* Whether Eve's energy cannot change the string: by assumption, or because the tag sends it. */
static inline bool tk_only_listens(const tk_config2 *config) {
    return config->passive || config->form == TK_UPLINK;
}

/* The same pairing, as the newer structure describes it. */
tk_config2 tk_config_widen(const tk_config *config);

#endif

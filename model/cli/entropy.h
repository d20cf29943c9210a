/* Randomness from the operating system. */
#ifndef TK_CLI_ENTROPY_H
#define TK_CLI_ENTROPY_H

#include "cli/options.h"

tk_random tk_os_random(void);

/* --seed if it was given, else a fresh one. Says why and returns false if there is none. */
bool tk_choose_seed(const tk_options *options, uint64_t *seed);

#endif

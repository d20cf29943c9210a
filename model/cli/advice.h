/* Makes the plan for a command, or says why no key fits and what would help. */
#ifndef TK_CLI_ADVICE_H
#define TK_CLI_ADVICE_H

#include "cli/options.h"

/* On failure the advice is on standard error and, with --json, an object on standard output. */
bool tk_plan_or_advise(tk_plan *plan, const tk_options *options, tk_command command);

#endif

/* Watches the tag's drops for a channel that is not the declared one, and for injection.
 *
 * These alarms give an early abort with a useful reason. Secrecy does not rest on them: the bound
 * is computed from the same counts. */
#ifndef TK_MONITOR_H
#define TK_MONITOR_H

#include "lib/bound.h"

/* Puts the measured rates in the report. Returns TK_OK, TK_INJECTION or TK_WRONG_NOISE. */
tk_status tk_monitor(const tk_plan *plan, const double outcomes[TK_OUTCOMES], tk_report *report);

#endif

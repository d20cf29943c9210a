/* What would help where no key can be had. What it names has been planned, and fits unless it says
 * that more is needed.
 */
#ifndef TK_CLI_ADVICE_H
#define TK_CLI_ADVICE_H

#include "cli/options.h"

/* Alternatives are joined by "; or ". Empty where no setting is to blame. */
typedef struct {
    char text[400];
} tk_advice;

/* `status` is that of the planning or, with its report, of the pairing. */
tk_advice tk_advise(const tk_options *options, const tk_plan2 *plan, tk_status status,
                    const tk_report2 *report);

/* Whether the report's rates mean anything. The streaming reader measures whole windows. */
static inline bool tk_has_measured(const tk_plan2 *plan, const tk_report *report) {
    return (plan->config.form == TK_BUFFERED ? report->raw_bits : report->distilled_bits) > 0;
}

#endif

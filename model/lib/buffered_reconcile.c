/* Carries Cascade's queries to the tag, then checks that what is left secret is enough for a key.
 */
#include "lib/buffered_cascade.h"
#include "lib/buffered_state.h"

static tk_status exchange_queries(tk_buffered_reader *reader, tk_query *queries, unsigned count) {
    unsigned places[TK_CASCADE_BATCH];
    for (unsigned i = 0; i < count; i++)
        places[i] = tk_buffered_query(&reader->base.wire, reader->width, &queries[i]);
    tk_status status = tk_wire_exchange(&reader->base.wire);
    for (unsigned i = 0; i < count && status == TK_OK; i++) {
        queries[i].answer = (uint8_t)tk_wire_heard(&reader->base.wire, places[i]);
        reader->queries[reader->query_count++] = tk_query_pack(&queries[i]);
    }
    return status;
}

static tk_status ask(void *context, tk_query *queries, unsigned count) {
    tk_buffered_reader *reader = context;
    if (reader->query_count + count > reader->base.plan->internal.max_queries)
        return TK_NOT_RECONCILED;
    reader->report->leaked_bits += count;
    return exchange_queries(reader, queries, count);
}

static tk_status check_secrecy(tk_buffered_reader *reader) {
    tk_report *report = reader->report;
    double ones = tk_bits_count(reader->string, 0, report->distilled_bits);
    reader->base.outcomes[TK_KEPT_0] = report->distilled_bits - ones;
    reader->base.outcomes[TK_KEPT_1] = ones;
    /* The digest that confirms the string is still to be sent. */
    report->leaked_bits += reader->width;

    const tk_plan2 *plan = reader->base.plan;
    tk_charge charge = tk_buffered_charge(plan, report->leaked_bits);
    return tk_bound_holds(plan, reader->base.outcomes, charge, report) ? TK_OK
                                                                       : TK_TOO_MUCH_DISCLOSED;
}

tk_status tk_buffered_reconcile(tk_buffered_reader *reader) {
    const tk_plan2 *plan = reader->base.plan;
    tk_cascade cascade = {
        .memory_bits = plan->config.memory_bits,
        .fill_order = tk_fill_order(tk_log2(plan->group)),
        .error_rate = tk_buffered_rates(reader).error,
        .string = reader->string,
        .string_bits = reader->report->distilled_bits,
        .scratch = reader->scratch,
        .ask = ask,
        .context = reader,
    };
    tk_status status = tk_cascade_run(&cascade);
    reader->report->corrected_bits = cascade.corrected;
    if (status == TK_OK)
        status = check_secrecy(reader);

    /* A query with no hop discloses nothing. It leaves the tag at the start of the string. */
    tk_query rewind = {.order = (uint8_t)cascade.fill_order};
    return status == TK_OK ? exchange_queries(reader, &rewind, 1) : status;
}

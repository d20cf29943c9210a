/* Carries Cascade's queries to the tag, then checks that what is left secret is enough for a key.
 */
#include "lib/cascade.h"
#include "lib/reader.h"

static tk_status exchange_queries(tk_reader *reader, tk_query *queries, unsigned count) {
    unsigned places[TK_CASCADE_BATCH];
    for (unsigned i = 0; i < count; i++)
        places[i] = tk_wire_query(&reader->wire, &queries[i]);
    tk_status status = tk_wire_exchange(&reader->wire);
    for (unsigned i = 0; i < count && status == TK_OK; i++) {
        queries[i].answer = (uint8_t)tk_wire_heard(&reader->wire, places[i]);
        reader->queries[reader->query_count++] = tk_query_pack(&queries[i]);
    }
    return status;
}

static tk_status ask(void *context, tk_query *queries, unsigned count) {
    tk_reader *reader = context;
    if (reader->query_count + count > reader->plan->internal.max_queries)
        return TK_NOT_RECONCILED;
    reader->report.leaked_bits += count;
    return exchange_queries(reader, queries, count);
}

static tk_status check_secrecy(tk_reader *reader) {
    tk_report *report = &reader->report;
    double ones = tk_bits_count(reader->string, 0, report->distilled_bits);
    reader->outcomes[TK_KEPT_0] = report->distilled_bits - ones;
    reader->outcomes[TK_KEPT_1] = ones;
    /* The digest that confirms the string is still to be sent. */
    report->leaked_bits += reader->plan->config.hash_bits;

    tk_secrecy secrecy = tk_bound(reader->plan, reader->outcomes, report->leaked_bits);
    report->distance_log2 = secrecy.distance_log2;
    report->secret_bits = secrecy.secret_bits;
    return secrecy.distance_log2 <= TK_DISTANCE_LOG2 ? TK_OK : TK_TOO_MUCH_DISCLOSED;
}

tk_status tk_reconcile(tk_reader *reader) {
    const tk_plan *plan = reader->plan;
    tk_cascade cascade = {
        .memory_bits = plan->config.memory_bits,
        .fill_order = tk_fill_order(plan->rounds),
        .error_rate = tk_error_rate(plan->config.noise, plan->rounds),
        .string = reader->string,
        .string_bits = reader->report.distilled_bits,
        .scratch = reader->scratch,
        .ask = ask,
        .context = reader,
    };
    tk_status status = tk_cascade_run(&cascade);
    reader->report.corrected_bits = cascade.corrected;
    if (status == TK_OK)
        status = check_secrecy(reader);

    /* A query with no hop discloses nothing. It leaves the tag at the start of the string. */
    tk_query rewind = {.order = (uint8_t)cascade.fill_order};
    return status == TK_OK ? exchange_queries(reader, &rewind, 1) : status;
}

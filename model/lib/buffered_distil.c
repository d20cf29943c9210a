/* Advantage distillation: sends groups of raw slots until the tag has kept enough of them.
 *
 * The reader chooses each group so that every pair parity, in every round, is 0: it repeats one
 * random bit. So it need send no parity, and the tag answers once for all rounds. */
#include "lib/buffered_state.h"
#include "lib/monitor.h"

#include <math.h>

/* Adds as many frames as fit the batch, up to `frames`. */
static tk_status send_groups(tk_buffered_reader *reader, unsigned frames) {
    tk_wire *wire = &reader->base.wire;
    unsigned size = reader->base.plan->group, groups = reader->width / size;
    for (; frames > 0 && tk_wire_fits(wire, reader->width + groups); frames--) {
        uint64_t bits = 0;
        tk_status status = tk_pool_draw(&reader->base.pool, groups, &bits);
        if (status != TK_OK)
            return status;
        tk_buffered_frame(wire, TK_DISTIL);
        tk_wire_put_groups(wire, bits, groups, size);
    }
    return TK_OK;
}

/* Reads the replies in a batch of `count` slots. Each follows the last raw slot of its group. */
static void take_replies(tk_buffered_reader *reader, unsigned count) {
    const tk_wire *wire = &reader->base.wire;
    unsigned size = reader->base.plan->group;
    for (unsigned at = 0; at < count; at++) {
        if (!tk_slot_is_raw(wire->slots[at]))
            continue;
        unsigned sent = wire->slots[at] & 1U, kept = tk_wire_heard(wire, at += size);
        reader->base.outcomes[TK_DROPPED_0 + kept * TK_KEPT_0 + sent]++;
        tk_bit_add(reader->replies, reader->groups++, kept);
        tk_bit_add(reader->string, reader->report->distilled_bits, kept & sent);
        reader->report->distilled_bits += kept;
    }
    reader->report->raw_bits = reader->groups * size;
}

/* Goes on as long as a key may yet fit, whatever the noise is. */
static tk_status watch(tk_buffered_reader *reader) {
    const tk_plan2 *plan = reader->base.plan;
    tk_finding found = tk_monitor(plan, reader->base.outcomes, false, reader->report);
    if (found.lopsided)
        return TK_INJECTION;
    return found.nearest_noise == plan->config.noise ||
                   tk_buffered_may_fit(plan, found.nearest_noise)
               ? TK_OK
               : TK_WRONG_NOISE;
}

static tk_status distil_to(tk_buffered_reader *reader, unsigned bits) {
    const tk_plan2 *plan = reader->base.plan;
    unsigned per_frame = reader->width / plan->group;
    tk_status status = TK_OK;
    while (status == TK_OK && reader->report->distilled_bits < bits) {
        unsigned have = reader->report->distilled_bits;
        double kept_per_frame = per_frame * tk_buffered_rates(reader).keep;
        /* Even if every group is kept, the tag's memory must hold them. */
        double room =
            fmin(plan->config.memory_bits - have, plan->internal.max_groups - reader->groups);
        if (room < per_frame)
            return TK_WRONG_NOISE;
        status = send_groups(
            reader, (unsigned)fmin(ceil((bits - have) / kept_per_frame), room / per_frame));
        unsigned count = reader->base.wire.count;
        if (status == TK_OK)
            status = tk_wire_exchange(&reader->base.wire);
        if (status == TK_OK) {
            take_replies(reader, count);
            status = watch(reader);
        }
    }
    return status;
}

/* Whether the bound will hold even after an unlucky Cascade. */
static bool long_enough(const tk_buffered_reader *reader) {
    const tk_plan2 *plan = reader->base.plan;
    double error_rate = tk_buffered_rates(reader).error;
    double leak = reader->report->leaked_bits + plan->config.hash_bits +
                  tk_buffered_queries(reader->report->distilled_bits, error_rate, TK_BAD_LUCK);
    return tk_bound_holds(plan, reader->base.outcomes, tk_buffered_charge(plan, leak),
                          &(tk_report){0});
}

tk_status tk_buffered_distil(tk_buffered_reader *reader) {
    const tk_plan2 *plan = reader->base.plan;
    unsigned most = tk_usable_bits(&plan->config, plan->config.memory_bits);
    unsigned bits = plan->internal.first_look, step = 1 + bits / 25;
    for (;; bits = reader->report->distilled_bits + step) {
        tk_status status = distil_to(reader, bits < most ? bits : most);
        if (status != TK_OK || reader->report->distilled_bits >= most)
            return status;
        /* The counts depend on the string, so whether we go on tells Eve up to one bit of it. */
        reader->report->leaked_bits++;
        if (long_enough(reader))
            return TK_OK;
    }
}

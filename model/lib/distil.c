/* Advantage distillation: sends groups of raw slots until the tag has kept enough of them.
 *
 * The reader chooses each group so that every pair parity, in every round, is 0: it repeats one
 * random bit. So it need send no parity, and the tag answers once for all rounds. */
#include "lib/forecast.h"
#include "lib/monitor.h"
#include "lib/plan.h"
#include "lib/reader.h"

#include <math.h>

/* Adds as many frames as fit the batch, up to `frames`. */
static tk_status send_groups(tk_reader *reader, unsigned frames) {
    tk_wire *wire = &reader->wire;
    unsigned size = 1U << reader->plan->rounds, groups = wire->hash_bits / size;
    for (; frames > 0 && tk_wire_fits(wire, wire->hash_bits + groups); frames--) {
        uint64_t bits = 0;
        tk_status status = tk_reader_draw(reader, groups, &bits);
        if (status != TK_OK)
            return status;
        tk_wire_frame(wire, TK_DISTIL);
        for (unsigned group = 0; group < groups; group++, bits >>= 1) {
            for (unsigned i = 0; i < size; i++)
                tk_wire_put(wire, (tk_slot)(TK_RAW_0 | (bits & 1)));
            tk_wire_put(wire, TK_LISTEN);
        }
    }
    return TK_OK;
}

/* Reads the replies in a batch of `count` slots. Each follows the last raw slot of its group. */
static void take_replies(tk_reader *reader, unsigned count) {
    const tk_wire *wire = &reader->wire;
    unsigned size = 1U << reader->plan->rounds;
    for (unsigned at = 0; at < count; at++) {
        if (!tk_slot_is_raw(wire->slots[at]))
            continue;
        unsigned sent = wire->slots[at] & 1U, kept = tk_wire_heard(wire, at += size);
        reader->outcomes[TK_DROPPED_0 + kept * TK_KEPT_0 + sent]++;
        tk_bit_add(reader->replies, reader->groups++, kept);
        tk_bit_add(reader->string, reader->report.distilled_bits, kept & sent);
        reader->report.distilled_bits += kept;
    }
    reader->report.raw_bits = reader->groups * size;
}

static tk_status distil_to(tk_reader *reader, unsigned bits) {
    const tk_plan *plan = reader->plan;
    unsigned per_frame = plan->config.hash_bits >> plan->rounds;
    double kept_per_frame = per_frame * tk_keep_rate(plan->config.noise, plan->rounds);
    tk_status status = TK_OK;
    while (status == TK_OK && reader->report.distilled_bits < bits) {
        unsigned have = reader->report.distilled_bits;
        /* Even if every group is kept, the tag's memory must hold them. */
        double room =
            fmin(plan->config.memory_bits - have, plan->internal.max_groups - reader->groups);
        if (room < per_frame)
            return TK_WRONG_NOISE;
        status = send_groups(
            reader, (unsigned)fmin(ceil((bits - have) / kept_per_frame), room / per_frame));
        unsigned count = reader->wire.count;
        if (status == TK_OK)
            status = tk_wire_exchange(&reader->wire);
        if (status == TK_OK) {
            take_replies(reader, count);
            status = tk_monitor(plan, reader->outcomes, &reader->report);
        }
    }
    return status;
}

/* Whether the bound will hold even after an unlucky Cascade. */
static bool long_enough(const tk_reader *reader) {
    const tk_plan *plan = reader->plan;
    double error_rate = tk_error_rate(plan->config.noise, plan->rounds);
    double leak = reader->report.leaked_bits + plan->config.hash_bits +
                  tk_forecast_queries(reader->report.distilled_bits, error_rate, TK_BAD_LUCK);
    return tk_bound(plan, reader->outcomes, leak).distance_log2 <= TK_DISTANCE_LOG2;
}

tk_status tk_distil(tk_reader *reader) {
    const tk_plan *plan = reader->plan;
    unsigned most = tk_usable_bits(&plan->config, plan->config.memory_bits);
    unsigned bits = plan->internal.first_look, step = 1 + bits / 25;
    for (;; bits = reader->report.distilled_bits + step) {
        tk_status status = distil_to(reader, bits < most ? bits : most);
        if (status != TK_OK || reader->report.distilled_bits >= most)
            return status;
        /* The counts depend on the string, so whether we go on tells Eve up to one bit of it. */
        reader->report.leaked_bits++;
        if (long_enough(reader))
            return TK_OK;
    }
}

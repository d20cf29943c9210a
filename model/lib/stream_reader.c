#include "lib/stream_reader.h"

#include "lib/monitor.h"
#include "lib/stream_state.h"

#include <math.h>
#include <string.h>

_Static_assert(sizeof(tk_stream_reader) + _Alignof(tk_stream_reader) <= TK_STREAM_WORKSPACE_BYTES,
               "the header's promise");

enum {
    /* The declared noise weighs as much as so many windows of measurement. */
    PRIOR_WINDOWS = 16,
    WINDOWS_A_REVIEW = 16,
    /* More than a window's seed and count, and the closing, take. */
    LAST_DOWN_SLOTS = 1024,
    LAST_UP_SLOTS = 40
};

size_t tk_stream_bytes(void) {
    return sizeof(tk_stream_reader);
}

static bool is_uplink(const tk_stream_reader *reader) {
    return reader->base.plan->config.form == TK_UPLINK;
}

/* ---- Watching ---- */

/* Whether, at some distance, bits are equal far too often or far too seldom. By Azuma's inequality
 * a sound source shows that with a chance below 2^-44, in all tries together. That is the part of
 * the distance that the tries leave over. */
static bool has_a_pattern(tk_stream_reader *reader, double bits) {
    const tk_plan2 *plan = reader->base.plan;
    double tests = 2.0 * TK_WINDOW_BITS * TK_MAX_TRIES * plan->internal.last_look;
    double pairs = bits - TK_WINDOW_BITS,
           rarity = 2 * TK_MAX_TRIES - TK_DISTANCE_LOG2 + log2(tests);
    double allowance = plan->config.bias * pairs + sqrt(pairs * rarity * log(2) / 2);
    bool found = false;
    reader->recent = reader->recent << TK_WINDOW_BITS | reader->window;
    for (unsigned i = 0; pairs > 0 && i < TK_WINDOW_BITS; i++) {
        reader->unequal[i] +=
            tk_ones((reader->recent ^ reader->recent >> (i + 1)) & TK_WINDOW_MASK);
        found |= fabs(reader->unequal[i] - pairs / 2) > allowance;
    }
    return found;
}

static tk_status watch_source(tk_stream_reader *reader) {
    const tk_plan2 *plan = reader->base.plan;
    double ones = reader->base.outcomes[TK_KEPT_1], bits = reader->report->distilled_bits;
    double odd = reader->odd_windows + PRIOR_WINDOWS * tk_odd_chance(plan->config.noise);
    reader->noise = tk_error_rate_for(odd / (reader->windows_seen + PRIOR_WINDOWS));
    reader->base.report->ones_rate = ones / bits;
    return fabs(ones - bits / 2) > tk_ones_allowance(plan, bits) || has_a_pattern(reader, bits)
               ? TK_BIASED_SOURCE
               : TK_OK;
}

static tk_finding measure(tk_stream_reader *reader) {
    const tk_plan2 *plan = reader->base.plan;
    if (!is_uplink(reader)) {
        tk_finding found =
            tk_monitor(plan, reader->base.outcomes, plan->config.passive, reader->report);
        if (plan->group > 1)
            return found;
    }
    /* With no drops to count, the parities tell the noise. */
    double declared = tk_odd_chance(plan->config.noise);
    double nearest = tk_nearest_share(declared, reader->odd_windows, reader->windows_seen);
    reader->report->measured_noise = tk_error_rate_for(reader->odd_windows / reader->windows_seen);
    return (tk_finding){.nearest_noise =
                            nearest == declared ? plan->config.noise : tk_error_rate_for(nearest)};
}

/* Goes on as long as a key may yet be had, whatever the noise is. */
static tk_status review(tk_stream_reader *reader, unsigned windows) {
    const tk_plan2 *plan = reader->base.plan;
    tk_finding found = measure(reader);
    if (found.lopsided)
        return TK_INJECTION;
    if (found.nearest_noise != plan->config.noise &&
        tk_stream_checks(plan, found.nearest_noise, 1) == 0)
        return TK_WRONG_NOISE;
    if (!is_uplink(reader))
        reader->noise +=
            (reader->report->measured_noise - reader->noise) * windows / (windows + PRIOR_WINDOWS);
    return TK_OK;
}

static void choose_checks(tk_stream_reader *reader) {
    unsigned checks =
        tk_stream_checks(reader->base.plan, reader->noise, reader->base.report->tries);
    reader->checks = checks > 0 ? checks : 1;
}

/* The bound on wrong clean slots rests on this. */
static bool within_limits(const tk_stream_reader *reader) {
    const tk_wire *wire = &reader->base.wire;
    const tk_plan2 *plan = reader->base.plan;
    uint32_t down = reader->report->slots - wire->raw_slots - wire->up_slots;
    return wire->up_slots + wire->both_slots + LAST_UP_SLOTS <= plan->internal.most_up_slots &&
           down + LAST_DOWN_SLOTS <= plan->internal.most_down_slots;
}

/* ---- One try ---- */

/* The first few seed slots are spare. Ones there take none of the tally's room. */
static tk_status amplify(tk_stream_reader *reader) {
    tk_sum seed;
    unsigned bits = tk_sum_bits(reader->sum.key_bits);
    tk_status status = tk_stream_draw(reader, bits, &seed);
    seed.words[bits / 64] |= UINT64_MAX << bits % 64;
    return status == TK_OK ? tk_stream_absorb(reader, &seed) : status;
}

static tk_status take_window(tk_stream_reader *reader) {
    tk_report *report = reader->report;
    report->phase = TK_DISTIL;
    tk_status status = tk_stream_fill(reader);
    if (status == TK_OK)
        status = tk_stream_repair(reader);
    if (status != TK_OK)
        return status;

    unsigned ones = tk_ones(reader->window & ((1U << reader->kept) - 1));
    reader->base.outcomes[TK_KEPT_0] += reader->kept - ones;
    reader->base.outcomes[TK_KEPT_1] += ones;
    report->distilled_bits += reader->kept;
    report->leaked_bits = (uint32_t)ceil(reader->leaked_bits);
    status = is_uplink(reader) ? watch_source(reader) : TK_OK;
    if (status == TK_OK && !within_limits(reader))
        status = TK_WRONG_NOISE;
    return status == TK_OK ? amplify(reader) : status;
}

static bool long_enough(tk_stream_reader *reader) {
    const tk_plan2 *plan = reader->base.plan;
    tk_charge charge = tk_stream_charge(plan, reader->base.report->tries, reader->leaked_bits,
                                        reader->report->distilled_bits);
    return tk_bound_holds(plan, reader->base.outcomes, charge, reader->report);
}

static void begin_try(tk_stream_reader *reader) {
    tk_report *report = reader->report;
    *report = (tk_report){.slots = report->slots,
                          .round_trips = report->round_trips,
                          .forgery_log2 = report->forgery_log2};
    reader->base.report->tries++;
    memset(reader->base.outcomes, 0, sizeof reader->base.outcomes);
    reader->sum = (tk_sum){.key_bits = reader->framer.key_bits};
    reader->leaked_bits = 0;
    memset(reader->unequal, 0, sizeof reader->unequal);
    choose_checks(reader);
    tk_hello_frame(&reader->framer);
}

static tk_status gather(tk_stream_reader *reader) {
    const tk_plan2 *plan = reader->base.plan;
    tk_status status = TK_OK;
    for (unsigned windows = 1, look = plan->internal.first_look; status == TK_OK; windows++) {
        status = take_window(reader);
        if (status == TK_OK && (windows % WINDOWS_A_REVIEW == 0 || windows == 2))
            status = review(reader, windows);
        if (status == TK_OK && windows % (2 * WINDOWS_A_REVIEW) == 0)
            choose_checks(reader);
        if (status != TK_OK || windows < look)
            continue;
        if (long_enough(reader))
            break;
        if (look >= plan->internal.last_look)
            return TK_TOO_MUCH_DISCLOSED;
        look = tk_next_look(plan, look);
    }
    return status;
}

tk_status tk_stream_pair(tk_reader *base) {
    tk_stream_reader *reader = (tk_stream_reader *)base;
    reader->report = &base->report->common;
    reader->framer = (tk_framer){.wire = &base->wire, .key_bits = base->plan->config.key_bits};
    reader->noise = base->plan->config.noise;

    tk_status status = TK_NOT_CONFIRMED;
    while (status == TK_NOT_CONFIRMED && base->report->tries < TK_MAX_TRIES) {
        if (tk_wire_reset(&base->wire) != TK_OK)
            return TK_LINK_FAILED;
        begin_try(reader);
        status = gather(reader);
        if (reader->report->distilled_bits > 0)
            measure(reader);
        if (status == TK_OK)
            status = tk_stream_close(reader);
        if (status != TK_OK && !tk_framer_refuse(&reader->framer) && status == TK_NOT_CONFIRMED)
            status = TK_LINK_FAILED;
    }
    return status;
}

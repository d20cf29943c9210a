/* Fills a window: by advantage distillation or, in the uplink, with the tag's own bits. */
#include "lib/stream_state.h"

#include <math.h>

static tk_status ask_checks(tk_stream_reader *reader) {
    for (unsigned row = 0; row < reader->checks; row++)
        reader->answers[row] = tk_query_frame(&reader->framer, tk_check_mask(row));
    return tk_wire_exchange(&reader->base.wire);
}

static tk_status fill_from_tag(tk_stream_reader *reader) {
    tk_wire *wire = &reader->base.wire;
    tk_distil_frame(&reader->framer);
    unsigned start = wire->count;
    for (unsigned i = 0; i < TK_WINDOW_BITS; i++)
        tk_wire_put(wire, TK_LISTEN_RAW);
    tk_status status = ask_checks(reader);
    for (reader->window = reader->kept = 0; reader->kept < TK_WINDOW_BITS; reader->kept++)
        reader->window = reader->window << 1 | tk_wire_heard(wire, start + reader->kept);
    reader->report->raw_bits += TK_WINDOW_BITS;
    return status;
}

/* Groups that come after the window is full are neither scored nor charged. */
static void take_replies(tk_stream_reader *reader, unsigned start, unsigned frames) {
    const uint8_t *slots = reader->base.wire.slots;
    unsigned size = reader->base.plan->group, groups = tk_frame_groups(size), dropped[2] = {0, 0};
    for (unsigned frame = 0, at = start; frame < frames; frame++) {
        at += TK_VOTE_SLOTS;
        for (unsigned group = 0; group < groups; group++, at += size + 1) {
            unsigned sent = slots[at] & 1U, open = reader->kept < TK_WINDOW_BITS;
            unsigned kept = tk_take_reply(&reader->framer, at + size) & open;
            dropped[sent] += open - kept;
            reader->window = reader->window << kept | (sent & kept);
            reader->kept += kept;
        }
    }
    reader->base.outcomes[TK_DROPPED_0] += dropped[0];
    reader->base.outcomes[TK_DROPPED_1] += dropped[1];
    reader->report->raw_bits += frames * groups * size;
}

/* Sends one batch. Any but the last aims short of a full window, so that little is wasted. */
static tk_status send_groups(tk_stream_reader *reader, double keep, bool *last) {
    tk_wire *wire = &reader->base.wire;
    unsigned size = reader->base.plan->group, groups = tk_frame_groups(size);
    double missing = TK_WINDOW_BITS - reader->kept, deviation = sqrt(missing * (1 - keep));
    double frames = fmax(1, floor((missing - deviation) / (keep * groups)));
    *last = *last || deviation == 0;
    if (*last)
        frames = fmax(missing > 0, round((missing + TK_OVERSHOOT * deviation) / (keep * groups)));

    unsigned start = wire->count, sent = 0,
             room = groups * (size + 1) + reader->checks * TK_QUERY_SLOTS;
    for (; sent < frames && tk_wire_fits(wire, room); sent++) {
        uint64_t bits = 0;
        tk_status status = tk_pool_draw(&reader->base.pool, groups, &bits);
        if (status != TK_OK)
            return status;
        tk_distil_frame(&reader->framer);
        tk_wire_put_groups(wire, bits, groups, size);
    }
    *last = *last && sent == frames;
    tk_status status = *last ? ask_checks(reader) : tk_wire_exchange(wire);
    if (status == TK_OK)
        take_replies(reader, start, sent);
    return status;
}

tk_status tk_stream_fill(tk_stream_reader *reader) {
    const tk_plan2 *plan = reader->base.plan;
    if (plan->config.form == TK_UPLINK)
        return fill_from_tag(reader);

    /* A window that is not full keeps its marker, a 1 ahead of the kept bits. */
    reader->window = 1;
    reader->kept = 0;
    double keep = tk_group_rates(plan->group, reader->noise, 0).keep;
    tk_status status = TK_OK;
    bool last = false;
    for (unsigned batch = 1; status == TK_OK && !last; batch++) {
        /* Only a channel that keeps next to nothing needs so many. */
        if (batch > 24)
            return TK_WRONG_NOISE;
        last = plan->config.few_round_trips || batch > 11;
        status = send_groups(reader, keep, &last);
    }
    reader->window &= TK_WINDOW_MASK;
    return status;
}

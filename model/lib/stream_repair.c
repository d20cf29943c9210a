/* Reconciles one window. If its checks agree, it is taken as right. If its parity differs, five
 * answers locate one error. If only another check differs there are two or more, and the reader
 * asks for all of it: to drop the window would let Eve choose which ones count. */
#include "lib/stream_state.h"

#include <math.h>

/* The mask that leaves one bit out. It has one 0, so it takes little of the tally's room. */
static unsigned all_but(unsigned bit) {
    return TK_WINDOW_MASK ^ 1U << bit;
}

/* 1 if the tag's parity under a mask is not the reader's. */
static unsigned differs(tk_stream_reader *reader, unsigned place, unsigned mask) {
    reader->leaked_bits++;
    return (tk_take_reply(&reader->framer, place) ^ tk_ones(reader->window & mask)) & 1;
}

/* Bit r is set if row r differs. */
static unsigned take_rows(tk_stream_reader *reader, unsigned from, unsigned to) {
    unsigned syndrome = 0;
    for (unsigned row = from; row < to; row++)
        syndrome |= differs(reader, reader->answers[row], tk_check_mask(row)) << row;
    return syndrome;
}

static tk_status locate_one(tk_stream_reader *reader, unsigned syndrome, unsigned *errors) {
    for (unsigned row = reader->checks; row < TK_LOCATING_ROWS; row++)
        reader->answers[row] = tk_query_frame(&reader->framer, tk_check_mask(row));
    tk_status status = tk_wire_exchange(&reader->base.wire);
    *errors = 1U << ((syndrome | take_rows(reader, reader->checks, TK_LOCATING_ROWS)) >> 1);
    return status;
}

/* Each check stands in for the lowest bit of its mask, and the other bits are asked one by one. */
static tk_status locate_all(tk_stream_reader *reader, unsigned syndrome, unsigned *errors) {
    unsigned known = 0;
    for (unsigned row = 0; row < reader->checks; row++)
        known |= tk_check_mask(row) & -tk_check_mask(row);
    for (unsigned bit = 0; bit < TK_WINDOW_BITS; bit++)
        if (!(known >> bit & 1))
            reader->answers[bit] = tk_query_frame(&reader->framer, all_but(bit));
    tk_status status = tk_wire_exchange(&reader->base.wire);
    for (unsigned bit = 0; bit < TK_WINDOW_BITS; bit++)
        if (!(known >> bit & 1))
            *errors |= differs(reader, reader->answers[bit], all_but(bit)) << bit;
    for (unsigned row = reader->checks; row-- > 0;) {
        unsigned mask = tk_check_mask(row);
        if ((syndrome >> row ^ tk_ones(*errors & mask)) & 1)
            *errors ^= mask & -mask;
    }
    return status;
}

tk_status tk_stream_repair(tk_stream_reader *reader) {
    unsigned syndrome = take_rows(reader, 0, reader->checks), errors = 0;
    if (reader->base.plan->config.form == TK_UPLINK)
        reader->leaked_bits += tk_decision_bits(reader->noise, reader->checks, syndrome);
    reader->windows_seen++;
    reader->odd_windows += syndrome & 1;
    if (syndrome == 0)
        return TK_OK;

    reader->report->phase = TK_QUERY;
    tk_status status = (syndrome & 1 ? locate_one : locate_all)(reader, syndrome, &errors);
    reader->window ^= errors;
    reader->report->corrected_bits += tk_ones(errors);
    return status;
}

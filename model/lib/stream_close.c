/* The closing: finds out whether an error has gone unseen, and spends no key bit on it.
 *
 * Eve knows the difference between the two sums, and could go on planting errors until the bits
 * that confirm are 0 in it. So the sum is first mixed with a part of itself, by a seed that she
 * learns only when she can plant no more. */
#include "lib/stream_state.h"

static void load(tk_stream_reader *reader) {
    tk_load_frame(&reader->framer);
    reader->window = tk_sum_frame(&reader->sum, 0, 0);
}

/* Adds u w to the sum, where w is its top 16 bits. With u that short the product does not reach
 * those bits, so the step can be undone and a uniform sum stays uniform. */
static tk_status mix(tk_stream_reader *reader) {
    unsigned key_bits = reader->sum.key_bits;
    tk_sum seed;
    tk_status status =
        tk_stream_draw(reader, tk_sum_bits(key_bits) - (2 * TK_WINDOW_BITS - 1), &seed);
    /* The sum will have moved on by the load and the seed. */
    for (unsigned frame = 0; frame < 1 + tk_seed_frames(key_bits); frame++)
        tk_sum_frame(&seed, 0, 0);
    if (status != TK_OK)
        return status;
    load(reader);
    /* The protocol wants a query here. This one asks nothing, so its answer is 0. */
    unsigned place = tk_query_frame(&reader->framer, 0);
    status = tk_wire_exchange(&reader->base.wire);
    if (status == TK_OK && tk_take_reply(&reader->framer, place))
        return TK_TAG_ALARM;
    return status == TK_OK ? tk_stream_absorb(reader, &seed) : status;
}

/* Compares the window's bits under `asked`, by as many parities. Each but the first leaves out one
 * bit, as masks with few zeros take little of the tally's room. */
static tk_status compare(tk_stream_reader *reader, unsigned asked, unsigned *differences) {
    unsigned masks[TK_WINDOW_BITS] = {asked}, count = 1;
    for (unsigned rest = asked & (asked - 1); rest != 0; rest &= rest - 1)
        masks[count++] = asked ^ (rest & -rest);
    load(reader);
    for (unsigned i = 0; i < count; i++)
        reader->answers[i] = tk_query_frame(&reader->framer, masks[i]);
    tk_status status = tk_wire_exchange(&reader->base.wire);
    for (unsigned i = 0; i < count; i++)
        *differences |= (tk_take_reply(&reader->framer, reader->answers[i]) ^
                         tk_ones(reader->window & masks[i])) &
                        1;
    tk_seed_frame(&reader->framer, 0);
    tk_sum_frame(&reader->sum, 0, 0);
    return status == TK_OK ? tk_count_frame(&reader->framer) : status;
}

tk_status tk_stream_close(tk_stream_reader *reader) {
    unsigned bits = reader->base.plan->config.confirm_bits, differences = 0;
    unsigned first = bits < TK_FIRST_CONFIRM_BITS ? bits : TK_FIRST_CONFIRM_BITS;
    reader->report->phase = TK_CONFIRM;
    reader->report->leaked_bits += bits;
    tk_status status = mix(reader);
    if (status == TK_OK)
        status = compare(reader, (1U << first) - 1, &differences);
    if (status == TK_OK)
        status = compare(reader, TK_WINDOW_MASK ^ TK_WINDOW_MASK >> (bits - first), &differences);
    if (status != TK_OK)
        return status;

    load(reader);
    status = tk_wire_exchange(&reader->base.wire);
    if (status != TK_OK || differences != 0)
        return status != TK_OK ? status : TK_NOT_CONFIRMED;
    reader->report->phase = TK_EMIT;
    tk_sum_key(&reader->sum, reader->base.key);
    return tk_wire_finish(&reader->base.wire);
}

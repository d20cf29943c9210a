/* Closes the discussion: learns the tag's hash, and sends the digest of discussion and string. */
#include "lib/buffered_state.h"
#include "lib/field.h"

/* Each confirm frame is only a vote, on which the tag hashes one word of its string. */
static tk_status confirm(tk_buffered_reader *reader) {
    tk_wire *wire = &reader->base.wire;
    unsigned identifier_slots = reader->width + tk_berger_bits(reader->width);
    tk_status status = TK_OK;
    for (unsigned word = 0; word < tk_buffered_words(reader) && status == TK_OK; word++) {
        tk_buffered_frame(wire, TK_CONFIRM);
        if (!tk_wire_fits(wire, identifier_slots))
            status = tk_wire_exchange(wire);
    }
    return status;
}

static tk_status identify(tk_buffered_reader *reader, uint64_t *point) {
    tk_wire *wire = &reader->base.wire;
    unsigned width = reader->width, check_bits = tk_berger_bits(width), check = 0;
    unsigned start = tk_buffered_listen_frame(wire, reader->width, TK_IDENTIFY);
    tk_status status = tk_wire_exchange(wire);
    if (status != TK_OK)
        return status;

    for (unsigned i = 0; i < width; i++)
        *point = *point << 1 | tk_wire_heard(wire, start + i);
    for (unsigned i = 0; i < check_bits; i++)
        check |= tk_wire_heard(wire, start + width + i) << i;
    if (check != tk_berger_check(width, *point))
        return TK_BAD_CODEWORD;
    return *point == 0 || *point == tk_field_mask(width) ? TK_STUCK_IDENTIFIER : TK_OK;
}

static uint64_t digest_at(const tk_buffered_reader *reader, uint64_t point) {
    unsigned width = reader->width, size = reader->base.plan->group;
    uint64_t digest = point;
    for (unsigned group = 0; group < reader->groups;) {
        uint64_t word = 0;
        for (unsigned filled = 0; filled < width; filled += size)
            word = word << size | tk_bit(reader->replies, group++);
        digest = tk_digest_word(width, point, digest, word);
    }
    for (unsigned i = 0; i < reader->query_count; i++) {
        uint64_t bits = tk_query_bits(width, reader->queries[i]);
        for (unsigned left = tk_query_slots(width); left > 0; left -= width)
            digest =
                tk_digest_word(width, point, digest, bits >> (left - width) & tk_field_mask(width));
    }
    for (unsigned i = 0; i < tk_buffered_words(reader); i++)
        digest = tk_digest_word(width, point, digest, tk_buffered_word(reader, i));
    return digest;
}

tk_status tk_buffered_verify(tk_buffered_reader *reader) {
    uint64_t point = 0;
    tk_status status = confirm(reader);
    if (status == TK_OK)
        status = identify(reader, &point);
    if (status == TK_OK)
        tk_buffered_coded_frame(&reader->base.wire, reader->width, TK_VERIFY,
                                digest_at(reader, point));
    return status;
}

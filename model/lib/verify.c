/* Closes the discussion: learns the tag's hash, and sends the digest of discussion and string. */
#include "lib/field.h"
#include "lib/reader.h"

/* Each confirm frame is only a vote, on which the tag hashes one word of its string. */
static tk_status confirm(tk_reader *reader) {
    tk_wire *wire = &reader->wire;
    unsigned identifier_slots = wire->hash_bits + tk_berger_bits(wire->hash_bits);
    tk_status status = TK_OK;
    for (unsigned word = 0; word < tk_reader_words(reader) && status == TK_OK; word++) {
        tk_wire_frame(wire, TK_CONFIRM);
        if (!tk_wire_fits(wire, identifier_slots))
            status = tk_wire_exchange(wire);
    }
    return status;
}

static tk_status identify(tk_reader *reader, uint64_t *point) {
    tk_wire *wire = &reader->wire;
    unsigned width = wire->hash_bits, check_bits = tk_berger_bits(width), check = 0;
    unsigned start = tk_wire_listen_frame(wire, TK_IDENTIFY);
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

static uint64_t digest_at(const tk_reader *reader, uint64_t point) {
    unsigned width = reader->wire.hash_bits, size = 1U << reader->plan->rounds;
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
    for (unsigned i = 0; i < tk_reader_words(reader); i++)
        digest = tk_digest_word(width, point, digest, tk_reader_word(reader, i));
    return digest;
}

tk_status tk_verify(tk_reader *reader) {
    uint64_t point = 0;
    tk_status status = confirm(reader);
    if (status == TK_OK)
        status = identify(reader, &point);
    if (status == TK_OK)
        tk_wire_coded_frame(&reader->wire, TK_VERIFY, digest_at(reader, point));
    return status;
}

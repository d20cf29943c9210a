/* Privacy amplification: each key word is a sum of fresh seed words times the string's words. */
#include "lib/field.h"
#include "lib/reader.h"

static tk_status make_key_word(tk_reader *reader, uint8_t *bytes) {
    tk_wire *wire = &reader->wire;
    unsigned width = wire->hash_bits;
    uint64_t sum = 0;
    for (unsigned i = 0; i < tk_reader_words(reader); i++) {
        uint64_t seed = 0;
        tk_status status = tk_reader_draw(reader, width, &seed);
        /* Leave room for the emit frame, which may follow. */
        if (status == TK_OK && !tk_wire_fits(wire, width + tk_berger_bits(width) + TK_VOTE_SLOTS))
            status = tk_wire_exchange(wire);
        if (status != TK_OK)
            return status;
        tk_wire_coded_frame(wire, TK_SEED, seed);
        sum = tk_amplify_word(width, sum, seed, tk_reader_word(reader, i));
    }
    tk_wire_frame(wire, TK_EMIT);
    for (unsigned left = width; left > 0; left -= 8)
        *bytes++ = (uint8_t)(sum >> (left - 8));
    return TK_OK;
}

tk_status tk_amplify(tk_reader *reader) {
    const tk_config *config = &reader->plan->config;
    tk_status status = TK_OK;
    for (unsigned bits = 0; bits < config->key_bits && status == TK_OK; bits += config->hash_bits)
        status = make_key_word(reader, reader->key + bits / 8);
    return status == TK_OK ? tk_wire_finish(&reader->wire) : status;
}

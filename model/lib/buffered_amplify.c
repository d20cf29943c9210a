/* Privacy amplification: each key word is a sum of fresh seed words times the string's words. */
#include "lib/buffered_state.h"
#include "lib/field.h"

static tk_status make_key_word(tk_buffered_reader *reader, uint8_t *bytes) {
    tk_wire *wire = &reader->base.wire;
    unsigned width = reader->width;
    uint64_t sum = 0;
    for (unsigned i = 0; i < tk_buffered_words(reader); i++) {
        uint64_t seed = 0;
        tk_status status = tk_pool_draw(&reader->base.pool, width, &seed);
        /* Leave room for the emit frame, which may follow. */
        if (status == TK_OK && !tk_wire_fits(wire, width + tk_berger_bits(width) + TK_VOTE_SLOTS))
            status = tk_wire_exchange(wire);
        if (status != TK_OK)
            return status;
        tk_buffered_coded_frame(wire, reader->width, TK_SEED, seed);
        sum = tk_amplify_word(width, sum, seed, tk_buffered_word(reader, i));
    }
    tk_buffered_frame(wire, TK_EMIT);
    for (unsigned left = width; left > 0; left -= 8)
        *bytes++ = (uint8_t)(sum >> (left - 8));
    return TK_OK;
}

tk_status tk_buffered_amplify(tk_buffered_reader *reader) {
    const tk_config2 *config = &reader->base.plan->config;
    tk_status status = TK_OK;
    for (unsigned bits = 0; bits < config->key_bits && status == TK_OK; bits += config->hash_bits)
        status = make_key_word(reader, reader->base.key + bits / 8);
    return status == TK_OK ? tk_wire_finish(&reader->base.wire) : status;
}

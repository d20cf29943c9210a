/* Privacy amplification: each window is multiplied by a fresh seed into the sum. */
#include "lib/stream_state.h"

tk_status tk_stream_draw(tk_stream_reader *reader, unsigned bits, tk_sum *seed) {
    *seed = (tk_sum){.key_bits = reader->sum.key_bits};
    tk_status status = TK_OK;
    for (unsigned done = 0; done < bits && status == TK_OK; done += 64)
        status = tk_pool_draw(&reader->base.pool, bits - done < 64 ? bits - done : 64,
                              &seed->words[done / 64]);
    return status;
}

tk_status tk_stream_absorb(tk_stream_reader *reader, const tk_sum *seed) {
    for (unsigned frame = tk_seed_frames(seed->key_bits); frame-- > 0;) {
        unsigned word = tk_sum_word(seed, frame);
        tk_seed_frame(&reader->framer, word);
        tk_sum_frame(&reader->sum, word, reader->window);
    }
    return tk_count_frame(&reader->framer);
}

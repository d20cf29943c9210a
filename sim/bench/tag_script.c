#include "bench/tag_script.h"

#include "bench/lockstep.h"
#include "lib/buffered_air.h"
#include "lib/field.h"

#include <string.h>

/* With no noise on its raw slots, the script knows all that the tag should hold. */
typedef struct {
    tk_bench *bench;
    tk_device tag;
    unsigned width, memory_bits;
    unsigned tag_tx;
    bool as_expected;
    uint64_t point, digest;
    unsigned cursor, order;
    uint8_t memory[TK_MAX_MEMORY_BITS];
} script;

static unsigned up_to(script *s, unsigned most) {
    return 1 + tk_rng_below(&s->bench->rng, most);
}

/* Returns the random bit that the tag was offered. */
static unsigned exchange(script *s, unsigned sent, unsigned expected) {
    unsigned random = tk_rng_bit(&s->bench->rng);
    s->as_expected &= s->tag_tx == expected;
    s->tag_tx = s->tag.slot(s->tag.context, sent, random);
    return random;
}

/* The tag must not mind what it hears while it is the sender. */
static void listen_for(script *s, unsigned expected) {
    exchange(s, tk_rng_bit(&s->bench->rng), expected);
}

static void vote(script *s, bool next) {
    exchange(s, next, 0);
    exchange(s, !next, 0);
}

/* Returns the random bits that the tag was offered during the word. */
static uint64_t coded_frame(script *s, uint64_t word, bool from_tag, bool next) {
    uint64_t randoms = 0;
    unsigned check = tk_berger_check(s->width, word);
    for (unsigned i = 0; i < s->width + tk_berger_bits(s->width); i++) {
        bool in_word = i < s->width;
        bool bit = (in_word ? word >> (s->width - 1 - i) : check >> (i - s->width)) & 1;
        if (from_tag)
            listen_for(s, bit);
        else if (in_word)
            randoms = randoms << 1 | exchange(s, bit, 0);
        else
            exchange(s, bit, 0);
    }
    vote(s, next);
    return randoms;
}

static void hashed_frame_ends(script *s, uint64_t word, bool next) {
    s->digest = tk_digest_word(s->width, s->point, s->digest, word);
    vote(s, next);
}

static uint8_t *access_memory(script *s) {
    uint8_t *cell = &s->memory[s->cursor ^ s->order];
    s->cursor = tk_cursor_next(s->memory_bits, tk_cursor_taps(s->memory_bits), s->cursor);
    return cell;
}

static uint64_t read_word(script *s) {
    uint64_t word = 0;
    for (unsigned i = 0; i < s->width; i++)
        word = word << 1 | *access_memory(s);
    return word;
}

/* A fill order that no reader should send still makes groups, of uneven sizes. */
static void distil_frame(script *s, bool next) {
    unsigned mask = (s->order << 1 | 1) & (s->width - 1), bit = 0;
    uint64_t word = 0;
    bool keep = true;
    for (unsigned i = 0; i < s->width; i++) {
        bool first = (i & mask) == 0, flip = tk_bench_one_in(s->bench, first ? 2 : 3 * mask);
        keep &= first || !flip;
        exchange(s, bit ^= flip, 0);
        word <<= 1;
        if ((i & mask) != mask)
            continue;
        listen_for(s, keep);
        if (keep)
            *access_memory(s) = (uint8_t)bit;
        word |= keep;
        keep = true;
    }
    hashed_frame_ends(s, word, next);
}

/* Returns the bit of the query's slot `at`. */
static unsigned query_slot(script *s, unsigned at, unsigned bit, unsigned *parity) {
    if (at == tk_query_slots(s->width) - 1) {
        listen_for(s, *parity);
        return *parity;
    }
    exchange(s, bit, 0);
    if (at < TK_ADDRESS_SLOTS) {
        unsigned number = (s->cursor * TK_ORDERS + s->order) * 2 + bit;
        s->cursor = number / TK_ORDERS % s->memory_bits;
        s->order = number % TK_ORDERS;
        *parity = 0;
    } else if (bit) {
        do
            *parity ^= *access_memory(s);
        while (!tk_cursor_at_mark(s->memory_bits, s->cursor));
    }
    return bit;
}

/* Half the queries start at cursor 0, where the string is. The last may be cut short. */
static void query_frames(script *s, unsigned frames) {
    unsigned slots = tk_query_slots(s->width), at = 0, parity = 0;
    bool from_zero = false;
    while (frames-- > 0) {
        uint64_t word = 0;
        for (unsigned i = 0; i < s->width; i++, at = (at + 1) % slots) {
            if (at == 0)
                from_zero = tk_bench_one_in(s->bench, 2);
            bool quiet = from_zero && at < TK_ADDRESS_SLOTS - TK_ORDER_BITS;
            unsigned odds = at < TK_ADDRESS_SLOTS ? 2 : (slots - TK_ADDRESS_SLOTS) / 2;
            word =
                word << 1 | query_slot(s, at, !quiet && tk_bench_one_in(s->bench, odds), &parity);
        }
        hashed_frame_ends(s, word, frames == 0);
    }
}

static uint64_t key_word(script *s, bool last) {
    uint64_t sum = 0;
    s->cursor = 0;
    for (unsigned frames = up_to(s, 4); frames-- > 0;) {
        uint64_t seed = tk_bench_word(s->bench, s->width);
        coded_frame(s, seed, false, frames == 0);
        sum = tk_amplify_word(s->width, sum, seed, read_word(s));
    }
    vote(s, last);
    return sum;
}

bool tk_script_play(tk_bench *bench, tk_device tag, unsigned fill_order) {
    script state = {.bench = bench,
                    .tag = tag,
                    .width = tk_model_config(bench->model).hash_bits,
                    .memory_bits = tk_model_config(bench->model).memory_bits,
                    .as_expected = true,
                    .order = fill_order};
    script *s = &state;
    uint64_t hello = tk_bench_word(bench, s->width - TK_ORDER_BITS) * TK_ORDERS + fill_order;
    s->digest = s->point = coded_frame(s, hello, false, tk_bench_one_in(bench, 2));
    for (unsigned frames = up_to(s, 24); frames-- > 0;)
        distil_frame(s, frames == 0);
    query_frames(s, up_to(s, 4 * tk_query_slots(s->width) / s->width));
    for (unsigned frames = up_to(s, 4); frames-- > 0;)
        hashed_frame_ends(s, read_word(s), frames == 0);
    coded_frame(s, s->point, true, tk_bench_one_in(bench, 2));
    coded_frame(s, s->digest, false, tk_bench_one_in(bench, 2));

    uint8_t key[TK_MAX_KEY_BYTES] = {0}, *byte = key;
    for (unsigned words = up_to(s, 128 / s->width); words-- > 0;) {
        uint64_t word = key_word(s, words == 0);
        for (unsigned left = s->width; left > 0; left -= 8)
            *byte++ = (uint8_t)(word >> (left - 8));
    }
    /* The end must hold for longer than any frame. */
    for (unsigned i = 0; i < 3 * s->width; i++)
        listen_for(s, i > 0);
    tk_device_state end = tag.state(tag.context);
    return s->as_expected && end.accepted && memcmp(end.key, key, sizeof key) == 0;
}

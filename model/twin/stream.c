#include "twin/stream.h"

#include "twin/tally.h"

#include <string.h>

void tk_stream_init(tk_stream *tag, unsigned group, unsigned key_bits, bool uplink) {
    *tag = (tk_stream){.group = group, .key_bits = key_bits, .uplink = uplink};
    tag->sum.key_bits = key_bits;
}

void tk_stream_reset(tk_stream *tag) {
    tag->phase = TK_STREAM_HELLO;
    tag->stage = TK_STREAM_DATA;
    tag->word = tag->bits = tag->groups = tag->tx = 0;
    tag->clocks = 0;
}

unsigned tk_stream_count_word(unsigned key_bits, unsigned tally) {
    unsigned bits = tk_tally_bits(key_bits), state = tk_tally_after(bits, tally), word = 0;
    for (unsigned pair = 0; pair < TK_WINDOW_BITS / 2; pair++) {
        word = word << 2 | (state >> (bits - 1) ? 2 : 1);
        state = tk_tally_next(bits, state);
    }
    return word;
}

void tk_stream_key(const tk_stream *tag, uint8_t key[TK_MAX_KEY_BYTES]) {
    memset(key, 0, TK_MAX_KEY_BYTES);
    for (unsigned power = 0, left = tag->key_bits; left > 0; power++)
        if (tk_sum_bit_is_key(power)) {
            left--;
            key[left / 8] |= (uint8_t)(tk_accumulator_bit(&tag->sum, power) << (7 - left % 8));
        }
}

static void clear_window(tk_stream *tag) {
    tag->window = 1;
    tag->kept = 0;
}

static unsigned count_word(tk_stream *tag, unsigned tally) {
    uint16_t *word = &tag->count_words[tally % ((1U << tk_tally_bits(tag->key_bits)) - 1)];
    if (*word == 0)
        *word = (uint16_t)tk_stream_count_word(tag->key_bits, tally);
    return *word;
}

/* The work of a frame's 16 clean slots. Returns the stage that follows. */
static tk_stream_stage take_word(tk_stream *tag, unsigned word) {
    unsigned tally = tag->tally;
    tag->tally += tk_ones(word);
    switch (tag->phase) {
    case TK_STREAM_HELLO:
        memset(tag->sum.digits, 0, sizeof tag->sum.digits);
        clear_window(tag);
        break;
    case TK_STREAM_QUERY:
        tag->tx = tk_ones(word & tag->window) & 1;
        return TK_STREAM_REPLY;
    case TK_STREAM_SEED:
        tk_accumulator_add(&tag->sum, TK_WINDOW_BITS, word, tag->window);
        break;
    case TK_STREAM_COUNT:
        clear_window(tag);
        if (word != count_word(tag, tally))
            return TK_STREAM_ALARMED;
        break;
    default:
        tag->window = tk_accumulator_add(&tag->sum, TK_WINDOW_BITS, 0, 0);
        break;
    }
    return TK_STREAM_VOTE1;
}

static tk_stream_stage take_group(tk_stream *tag, unsigned word) {
    tag->tx = ((word == 0) | (word == (1U << tag->group) - 1)) & (tag->kept < TK_WINDOW_BITS);
    tag->window = (tag->window << tag->tx | (word & tag->tx)) & TK_WINDOW_MASK;
    tag->kept += tag->tx;
    tag->groups++;
    return TK_STREAM_REPLY;
}

/* The slots that the tag takes in before it acts. */
static unsigned word_slots(const tk_stream *tag) {
    return !tag->uplink && tag->phase == TK_STREAM_DISTIL ? tag->group : TK_WINDOW_BITS;
}

static inline void take_data(tk_stream *tag, unsigned rx) {
    bool sending = tag->uplink && tag->phase == TK_STREAM_DISTIL;
    bool grouping = !tag->uplink && tag->phase == TK_STREAM_DISTIL;
    unsigned word = tag->word = tag->word << 1 | (sending ? tag->tx : rx);
    if (++tag->bits < word_slots(tag))
        return;
    tag->word = tag->bits = tag->tx = 0;
    if (sending)
        tag->window = word;
    tag->stage = sending    ? TK_STREAM_VOTE1
                 : grouping ? take_group(tag, word)
                            : take_word(tag, word);
}

static void take_vote(tk_stream *tag, bool next) {
    static const tk_stream_phase after[][2] = {
        [TK_STREAM_HELLO] = {TK_STREAM_DISTIL, TK_STREAM_LOAD},
        [TK_STREAM_DISTIL] = {TK_STREAM_DISTIL, TK_STREAM_QUERY},
        [TK_STREAM_QUERY] = {TK_STREAM_QUERY, TK_STREAM_SEED},
        [TK_STREAM_SEED] = {TK_STREAM_SEED, TK_STREAM_COUNT},
        [TK_STREAM_COUNT] = {TK_STREAM_DISTIL, TK_STREAM_LOAD},
        [TK_STREAM_LOAD] = {TK_STREAM_QUERY, TK_STREAM_LOAD}};
    tag->tally = tag->phase == TK_STREAM_HELLO ? 0 : tag->tally + 1;
    tag->stage = tag->phase == TK_STREAM_LOAD && next ? TK_STREAM_ACK : TK_STREAM_DATA;
    tag->phase = after[tag->phase][next];
    tag->groups = 0;
}

static inline void take_slot(tk_stream *tag, unsigned rx, unsigned random) {
    tag->clocks++;
    switch (tag->stage) {
    case TK_STREAM_DATA:
        take_data(tag, rx);
        break;
    case TK_STREAM_REPLY:
        tag->tally += !tag->tx;
        tag->tx = 0;
        tag->stage = tag->phase == TK_STREAM_DISTIL && tag->groups < tk_frame_groups(tag->group)
                         ? TK_STREAM_DATA
                         : TK_STREAM_VOTE1;
        break;
    case TK_STREAM_VOTE1:
        tag->voted_next = rx;
        tag->stage = TK_STREAM_VOTE2;
        break;
    case TK_STREAM_VOTE2:
        if (rx == tag->voted_next)
            tag->stage = TK_STREAM_ALARMED;
        else
            take_vote(tag, tag->voted_next);
        break;
    case TK_STREAM_ACK:
        tag->stage = TK_STREAM_ACCEPTED;
        break;
    default:
        break;
    }
    if (tag->stage >= TK_STREAM_ACCEPTED)
        tag->tx = 1;
    else if (tag->uplink && tk_stream_raw(tag))
        tag->tx = random;
}

void tk_stream_slot(tk_stream *tag, unsigned rx, unsigned random) {
    take_slot(tag, rx, random);
}

void tk_stream_run(tk_stream *tag, const uint8_t *rx, tk_rng random, uint8_t *sent, size_t count) {
    memset(sent, 0, count);
    for (size_t i = 0; i < count; i++) {
        /* Until the last slot of a word that it hears, the tag only shifts. */
        size_t last = i + word_slots(tag) - 1;
        if (tag->stage == TK_STREAM_DATA && tag->bits == 0 && last < count &&
            !(tag->uplink && tk_stream_raw(tag))) {
            unsigned word = 0;
            tag->clocks += tag->bits = (unsigned)(last - i);
            for (; i < last; i++)
                word = word << 1 | rx[i];
            tag->word = word;
        }
        sent[i] = (uint8_t)tag->tx;
        take_slot(tag, rx[i], tag->uplink && tk_rng_ahead(random, i) & 1);
    }
}

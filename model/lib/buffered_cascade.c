#include "lib/buffered_cascade.h"

#include <math.h>

/* A rank is a place along the cursor's cycle, counted from the mark at cursor 1. A block is the
 * ranks from one cut up to the next; rank memory_bits is the last cut of every pass. */
typedef struct {
    unsigned order;
    /* One bit for each rank: */
    uint32_t *own;  /* the reader's bit */
    uint32_t *live; /* in the string, and not yet known to be right */
    uint32_t *cut;
    uint32_t *gap; /* at a cut: the two sides differ in the parity from here to the end */
} pass;

typedef struct {
    tk_cascade *job;
    unsigned size;
    uint32_t *table; /* at i: the cursor of rank i in the low half, the rank of cursor i above it */
    unsigned marks[TK_MARKS + 1];
    pass passes[TK_ORDERS];
    unsigned opened;
    /* Queries not yet sent, all in one pass, each from a new cut to an older one at a mark. */
    tk_query queries[TK_CASCADE_BATCH];
    uint16_t from[TK_CASCADE_BATCH], to[TK_CASCADE_BATCH];
    unsigned waiting;
} state;

typedef struct {
    unsigned from, to;
} block;

enum {
    MAPS_PER_PASS = 4,
    LATE_BLOCKS = 3
};

static size_t map_words(unsigned memory_bits) {
    return tk_bits_words(memory_bits + 1);
}

size_t tk_cascade_words(unsigned memory_bits) {
    return memory_bits + map_words(memory_bits) * MAPS_PER_PASS * TK_ORDERS;
}

/* About one error in a block, as a power of two so that bisection wastes nothing. */
static double first_block_bits(double error_rate) {
    return exp2(round(-log2(fmax(error_rate, 1.0 / 1024))));
}

/* The first two passes find nearly all errors. The others are there to split the odd pair of errors
 * that has stayed together, and cost the same whatever they find. */
static double block_bits_of(const tk_cascade *job, unsigned pass_index) {
    double first = first_block_bits(job->error_rate), bits = job->string_bits;
    double late = fmax(1, bits / LATE_BLOCKS);
    double second = fmin(4 * first, fmax(first, bits / 8));
    return fmin(late, pass_index == 0 ? first : pass_index == 1 ? second : late);
}

/* Both are fitted to runs of this file's code. The plan's abort rate tests the fit. */
double tk_cascade_base_cost(double string_bits, double error_rate) {
    return 1.2 * string_bits / first_block_bits(error_rate) + 17;
}

double tk_cascade_error_cost(double error_rate) {
    return log2(first_block_bits(error_rate)) + 0.4;
}

static unsigned cursor_of(const state *s, unsigned rank) {
    return s->table[rank] & 0xffff;
}

static unsigned rank_of(const state *s, unsigned cursor) {
    return s->table[cursor] >> 16;
}

/* Where bit `index` of the string is stored. The tag fills from cursor 0, the last rank. */
static unsigned address_of(const state *s, unsigned index) {
    return cursor_of(s, (index - 1) & (s->size - 1)) ^ s->job->fill_order;
}

static void map_cycle(state *s) {
    unsigned taps = tk_cursor_taps(s->size), cursor = 1, marks = 0;
    for (unsigned rank = 0; rank < s->size; rank++) {
        s->table[rank] |= cursor;
        s->table[cursor] |= (uint32_t)rank << 16;
        if (tk_cursor_at_mark(s->size, cursor))
            s->marks[marks++] = rank;
        cursor = tk_cursor_next(s->size, taps, cursor);
    }
    s->marks[TK_MARKS] = s->size;
}

/* Lays the string out in every order. The fill order goes last: it bunches the live bits. */
static void lay_out(state *s) {
    size_t words = map_words(s->size);
    uint32_t *maps = s->table + s->size;
    for (unsigned i = 0; i < TK_ORDERS; i++, maps += MAPS_PER_PASS * words) {
        unsigned order = s->job->fill_order ^ (TK_ORDERS - 1 - i);
        s->passes[i] = (pass){order, maps, maps + words, maps + 2 * words, maps + 3 * words};
        tk_bit_add(s->passes[i].cut, s->size, 1);
    }
    for (unsigned index = 0; index < s->job->string_bits; index++) {
        unsigned address = address_of(s, index), bit = tk_bit(s->job->string, index);
        for (pass *p = s->passes; p < s->passes + TK_ORDERS; p++) {
            unsigned rank = rank_of(s, address ^ p->order);
            tk_bit_add(p->own, rank, bit);
            tk_bit_add(p->live, rank, 1);
        }
    }
}

/* ---- Asking ---- */

static tk_status send_queries(state *s, const pass *p) {
    unsigned count = s->waiting;
    s->waiting = 0;
    tk_status status = count ? s->job->ask(s->job->context, s->queries, count) : TK_OK;
    for (unsigned i = 0; i < count && status == TK_OK; i++) {
        unsigned own = tk_bits_count(p->own, s->from[i], s->to[i]);
        tk_bit_add(p->gap, s->from[i], (s->queries[i].answer ^ own ^ tk_bit(p->gap, s->to[i])) & 1);
    }
    return status;
}

/* Makes a cut by asking for the parity from it to the next mark that is a cut already. */
static tk_status make_cut(state *s, const pass *p, unsigned rank) {
    unsigned mark = 0, hops = 1;
    while (s->marks[mark] <= rank)
        mark++;
    for (; !tk_bit(p->cut, s->marks[mark]); mark++)
        hops++;
    tk_bit_add(p->cut, rank, 1);
    s->from[s->waiting] = (uint16_t)rank;
    s->to[s->waiting] = (uint16_t)s->marks[mark];
    s->queries[s->waiting++] =
        (tk_query){(uint16_t)cursor_of(s, rank), (uint8_t)p->order, (uint8_t)hops, 0};
    return s->waiting == TK_CASCADE_BATCH ? send_queries(s, p) : TK_OK;
}

static unsigned live_bits(const pass *p, unsigned from, unsigned to) {
    return tk_bits_count(p->live, from, to);
}

/* The rank of the live bit that has `skip` live bits between `from` and itself. */
static unsigned live_rank(const state *s, const pass *p, unsigned from, unsigned skip) {
    for (unsigned here; (here = tk_ones(p->live[from / 32] >> from % 32)) <= skip; skip -= here)
        from = (from | 31) + 1;
    from = tk_bits_find(p->live, from, s->size);
    while (skip--)
        from = tk_bits_find(p->live, from + 1, s->size);
    return from;
}

/* ---- Opening a pass ---- */

/* A query must end at a mark, at most TK_MAX_HOPS away, so some cuts have to lie on marks. Picks
 * the one before mark `end` that comes nearest to a whole number of blocks. */
static unsigned previous_anchor(const state *s, const pass *p, unsigned end, double block_bits) {
    unsigned best = 0;
    double least_waste = INFINITY;
    /* Never leave more marks behind than the fewest further anchors can span. */
    unsigned highest =
        block_bits * 4 > s->job->string_bits ? (end - 1) / TK_MAX_HOPS * TK_MAX_HOPS : end - 1;
    for (unsigned mark = end > TK_MAX_HOPS ? end - TK_MAX_HOPS : 0; mark <= highest; mark++) {
        double blocks = live_bits(p, s->marks[mark], s->marks[end]) / block_bits;
        double whole = fmax(1, round(blocks));
        double waste = fabs(blocks - whole) + 0.1 * whole;
        if (waste < least_waste) {
            least_waste = waste;
            best = mark;
        }
    }
    return best;
}

/* Cuts from the end backwards, so that each answer builds on one that is already in. */
static tk_status open_pass(state *s, double block_bits) {
    const pass *p = &s->passes[s->opened++];
    tk_status status = TK_OK;
    for (unsigned end = TK_MARKS; end > 0 && status == TK_OK;) {
        unsigned mark = previous_anchor(s, p, end, block_bits), from = s->marks[mark];
        unsigned live = live_bits(p, from, s->marks[end]);
        unsigned blocks = (unsigned)lround(live / block_bits);
        for (unsigned i = blocks; i > 1 && status == TK_OK; i--)
            status = make_cut(s, p, live_rank(s, p, from, live * (i - 1) / blocks));
        /* The earlier passes have made the whole string's parity agree. */
        if (mark == 0 && s->opened > 1)
            tk_bit_add(p->cut, 0, 1);
        else if (status == TK_OK)
            status = make_cut(s, p, from);
        end = mark;
    }
    return status == TK_OK ? send_queries(s, p) : status;
}

/* ---- Bisecting ---- */

/* Moves `b` on to the next block whose parities differ. Start from {0, 0}. */
static bool next_odd_block(const state *s, const pass *p, block *b) {
    while (b->to < s->size) {
        b->from = b->to;
        b->to = tk_bits_find(p->cut, b->from + 1, s->size);
        if (tk_bit(p->gap, b->from) != tk_bit(p->gap, b->to))
            return true;
    }
    return false;
}

static void correct(state *s, unsigned address) {
    unsigned index = (rank_of(s, address ^ s->job->fill_order) + 1) & (s->size - 1);
    tk_bit_add(s->job->string, index, 1);
    s->job->corrected++;
    for (const pass *p = s->passes; p < s->passes + TK_ORDERS; p++) {
        unsigned rank = rank_of(s, address ^ p->order);
        tk_bit_add(p->own, rank, 1);
        tk_bit_add(p->live, rank, 1);
        for (unsigned word = 0; word < rank / 32; word++)
            p->gap[word] ^= p->cut[word];
        p->gap[rank / 32] ^= p->cut[rank / 32] & UINT32_MAX >> (31 - rank % 32);
    }
}

/* Corrects every odd block of one bit and halves every other. */
static tk_status bisect(state *s, const pass *p) {
    tk_status status = TK_OK;
    bool corrected = false;
    for (block b = {0, 0}; next_odd_block(s, p, &b);) {
        unsigned live = live_bits(p, b.from, b.to);
        if (live == 0)
            return TK_NOT_RECONCILED;
        if (live == 1) {
            correct(s, cursor_of(s, live_rank(s, p, b.from, 0)) ^ p->order);
            corrected = true;
        }
    }
    /* A correction may have opened a smaller block in another pass. */
    if (corrected)
        return TK_OK;
    for (block b = {0, 0}; status == TK_OK && next_odd_block(s, p, &b);)
        status = make_cut(s, p, live_rank(s, p, b.from, live_bits(p, b.from, b.to) / 2));
    return status == TK_OK ? send_queries(s, p) : status;
}

/* The pass with the smallest odd block, where an error is cheapest to find. NULL if none has any.
 */
static const pass *cheapest_pass(const state *s) {
    const pass *best = NULL;
    unsigned smallest = s->size + 1;
    for (const pass *p = s->passes; p < s->passes + s->opened; p++) {
        for (block b = {0, 0}; next_odd_block(s, p, &b);) {
            unsigned live = live_bits(p, b.from, b.to);
            if (live < smallest) {
                smallest = live;
                best = p;
            }
        }
    }
    return best;
}

tk_status tk_cascade_run(tk_cascade *cascade) {
    state s = {.job = cascade, .size = cascade->memory_bits, .table = cascade->scratch};
    map_cycle(&s);
    lay_out(&s);

    tk_status status = TK_OK;
    while (status == TK_OK && s.opened < TK_ORDERS) {
        status = open_pass(&s, block_bits_of(cascade, s.opened));
        for (const pass *p; status == TK_OK && (p = cheapest_pass(&s)) != NULL;)
            status = bisect(&s, p);
    }
    tk_wipe(&s, sizeof s);
    return status;
}

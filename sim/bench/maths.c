/* The twins, and the functions that they share with the reader, against plain mathematics. */
#include "bench/number.h"
#include "lib/buffered_air.h"
#include "lib/field.h"
#include "twin/berger.h"
#include "twin/hash.h"
#include "twin/rng.h"
#include "twin/stream.h"
#include "twin/tally.h"

#include <string.h>

static tk_rng rng;

static uint64_t random_word(unsigned width) {
    return tk_rng_next(&rng) >> (64 - width);
}

/* ---- Fields ---- */

/* Long multiplication modulo x^width + low. */
static uint64_t times(unsigned width, uint64_t low, uint64_t a, uint64_t b) {
    uint64_t product = 0;
    for (unsigned i = 0; i < width; i++) {
        product ^= b >> i & 1 ? a : 0;
        a = (a << 1 & tk_field_mask(width)) ^ (a >> (width - 1) ? low : 0);
    }
    return product;
}

/* A polynomial over GF(2), with room for the square of any residue. */
enum {
    MAX_TERMS = 2 * 16 * TK_ACCUMULATOR_DIGITS
};

typedef struct {
    uint8_t terms[MAX_TERMS];
} polynomial;

/* -1 for the polynomial 0. */
static int degree_of(const polynomial *p) {
    int degree = MAX_TERMS - 1;
    while (degree >= 0 && !p->terms[degree])
        degree--;
    return degree;
}

static polynomial modulo(polynomial a, const polynomial *b) {
    for (int degree = degree_of(b), top = degree_of(&a); top >= degree; top--)
        for (int i = 0; i <= degree && a.terms[top]; i++)
            a.terms[top - degree + i] ^= b->terms[i];
    return a;
}

static bool coprime(polynomial a, polynomial b) {
    while (degree_of(&b) >= 0) {
        polynomial rest = modulo(a, &b);
        a = b;
        b = rest;
    }
    return degree_of(&a) == 0;
}

/* Ben-Or's test: a factor of degree d would divide x^(2^d) + x too. */
static bool has_no_factor(const polynomial *p) {
    polynomial power = {{0, 1}};
    for (int d = 1; d <= degree_of(p) / 2; d++) {
        polynomial square = {{0}};
        for (size_t i = 0; i < MAX_TERMS / 2; i++)
            square.terms[2 * i] = power.terms[i];
        polynomial sum = power = modulo(square, p);
        sum.terms[1] ^= 1;
        if (!coprime(*p, sum))
            return false;
    }
    return true;
}

static bool irreducible(unsigned width, uint64_t low) {
    polynomial p = {{0}};
    for (unsigned i = 0; i <= width; i++)
        p.terms[i] = i == width || low >> i & 1;
    return has_no_factor(&p);
}

static bool finds_all_irreducibles(unsigned width) {
    unsigned found = 0;
    for (uint64_t low = 0; low >> width == 0; low++)
        found += irreducible(width, low);
    return found == ((1U << width) - (1U << width / 2)) / width;
}

static bool is_field(unsigned width) {
    uint64_t low = tk_field_polynomial(width);
    bool same = true;
    for (unsigned i = 0; i < 10000; i++) {
        uint64_t a = random_word(width), b = random_word(width);
        same &= tk_field_multiply(width, a, b) == times(width, low, a, b);
    }
    return same && irreducible(width, low);
}

/* The polynomial is taken from the twin, as the value that it gives x^degree. */
static bool sum_is_in_a_field(unsigned key_bits) {
    tk_accumulator twin = {.key_bits = key_bits, .digits = {1}};
    unsigned degree = tk_sum_bits(key_bits);
    for (unsigned i = 0; i < degree; i++)
        tk_accumulator_add(&twin, 1, 0, 0);
    polynomial p = {{0}};
    for (unsigned i = 0; i <= degree; i++)
        p.terms[i] = i == degree || tk_accumulator_bit(&twin, i);
    return has_no_factor(&p);
}

/* ---- The hash ---- */

/* Returns the words that the three outputs showed: sum, digest, point. */
static void feed(tk_hash_twin *twin, tk_hash_mode mode, uint64_t word, uint64_t shown[3]) {
    memset(shown, 0, 3 * sizeof *shown);
    for (unsigned i = twin->width; i-- > 0;) {
        tk_hash_outputs outputs = tk_hash_twin_clock(twin, mode, true, word >> i & 1);
        shown[0] |= (uint64_t)outputs.sum << i;
        shown[1] |= (uint64_t)outputs.digest << i;
        shown[2] |= (uint64_t)outputs.point << i;
    }
}

static bool twin_hashes(unsigned width) {
    tk_hash_twin twin = {.width = width};
    uint64_t first_bit = UINT64_C(1) << (width - 1);
    bool right = true;
    for (unsigned trial = 0; trial < 50; trial++) {
        uint64_t point = random_word(width), digest = point, sum = 0, shown[3];
        feed(&twin, TK_HASH_START, point, shown);
        for (unsigned i = 0; i < trial % 5; i++) {
            uint64_t word = random_word(width);
            feed(&twin, TK_HASH_ABSORB, word, shown);
            feed(&twin, TK_HASH_FOLD, 0, shown);
            digest = tk_digest_word(width, point, digest, word);
        }
        feed(&twin, TK_HASH_READ, first_bit, shown);
        right &= shown[1] == digest && shown[2] == point;

        for (unsigned i = 0; i <= trial % 5; i++) {
            uint64_t seed = random_word(width), word = random_word(width);
            feed(&twin, i == 0 ? TK_HASH_START : TK_HASH_LOAD, word, shown);
            feed(&twin, TK_HASH_MULTIPLY, seed, shown);
            sum = tk_amplify_word(width, sum, seed, word);
        }
        feed(&twin, TK_HASH_LOAD, 0, shown);
        feed(&twin, TK_HASH_READ, 0, shown);
        right &= shown[0] == sum;
    }
    return right;
}

enum {
    MAX_WORDS = 16
};

typedef struct {
    unsigned length;
    uint8_t words[MAX_WORDS];
} message;

static message random_message(unsigned length) {
    message m = {.length = length};
    for (unsigned i = 0; i < length; i++)
        m.words[i] = (uint8_t)random_word(8);
    return m;
}

static uint64_t digest_of(const message *m, uint64_t point) {
    uint64_t digest = point;
    for (unsigned i = 0; i < m->length; i++)
        digest = tk_digest_word(8, point, digest, m->words[i]);
    return digest;
}

static unsigned colliding_points(const message *a, const message *b) {
    unsigned count = 0;
    for (uint64_t point = 0; point < 256; point++)
        count += digest_of(a, point) == digest_of(b, point);
    return count;
}

/* Only the difference of two messages matters, so every pair is covered. The bound is reached. */
static bool digest_bound_is_exact(unsigned words) {
    message a = random_message(words), b = a;
    unsigned most = 0;
    for (unsigned difference = 1; difference >> 8 * words == 0; difference++) {
        for (unsigned i = 0; i < words; i++)
            b.words[i] = (uint8_t)(a.words[i] ^ difference >> 8 * i);
        unsigned count = colliding_points(&a, &b);
        most = count > most ? count : most;
    }
    return most == words;
}

/* Unequal lengths allow one collision more, at point 0, which the reader refuses. */
static bool digest_bound_holds(unsigned words) {
    bool holds = true;
    for (unsigned trial = 0; trial < 400; trial++) {
        message a = random_message(words), b = random_message(words - trial % 4);
        if (trial % 8 > 4) { /* a is b with zeros in front */
            a = (message){.length = words};
            memcpy(a.words + words - b.length, b.words, b.length);
        }
        holds &= memcmp(&a, &b, sizeof a) == 0 ||
                 colliding_points(&a, &b) <= words + (a.length != b.length);
    }
    return holds;
}

static uint64_t key_of(unsigned words, unsigned seed, unsigned string) {
    uint64_t sum = 0;
    for (unsigned i = 0; i < words; i++)
        sum = tk_amplify_word(8, sum, seed >> 8 * i & 0xff, string >> 8 * i & 0xff);
    return sum;
}

/* Counts over every seed. One word gets every difference; two get some in either word and in both.
 */
static bool amplification_is_universal(unsigned words) {
    static const unsigned places[] = {0x00ff, 0xff00, 0xffff};
    bool exact = true;
    for (unsigned trial = 1; trial < (words == 1 ? 256 : 13); trial++) {
        unsigned string = (unsigned)random_word(8 * words), collisions = 0;
        unsigned difference =
            words == 1 ? trial : ((unsigned)random_word(16) | 0x101) & places[trial % 3];
        for (unsigned seed = 0; seed >> 8 * words == 0; seed++)
            collisions += key_of(words, seed, string) == key_of(words, seed, string ^ difference);
        exact &= 256 * collisions == 1U << 8 * words;
    }
    return exact;
}

/* ---- The Berger code ---- */

static unsigned check_of(unsigned length, uint64_t word) {
    tk_berger_twin twin = {.length = length};
    unsigned check = 0;
    for (unsigned i = 0; i < length; i++)
        tk_berger_twin_clock(&twin, (tk_berger_inputs){.step = true, .bit = word >> i & 1});
    for (unsigned i = 0; i < tk_berger_bits(length); i++)
        check |=
            (unsigned)tk_berger_twin_clock(&twin, (tk_berger_inputs){.step = true, .check = true})
            << i;
    return check;
}

static bool reader_counts_alike(unsigned length) {
    bool same = true;
    for (unsigned i = 0; i < 1000; i++) {
        uint64_t word = random_word(length) >> i % length;
        same &= check_of(length, word) == tk_berger_check(length, word);
    }
    return same;
}

static bool can_raise(unsigned length, uint64_t from, uint64_t to, unsigned check_mask) {
    return from != to && (from & ~to) == 0 &&
           (check_of(length, from) & ~check_of(length, to) & check_mask) == 0;
}

static bool any_word_covers(unsigned length, unsigned check_mask) {
    bool covers = false;
    for (uint64_t from = 0; from >> length == 0; from++)
        for (uint64_t to = 0; to >> length == 0; to++)
            covers |= can_raise(length, from, to, check_mask);
    return covers;
}

static bool no_word_covers(unsigned length) {
    return !any_word_covers(length, UINT32_MAX);
}

static bool one_check_bit_fewer_fails(unsigned length) {
    return any_word_covers(length, length - 1);
}

static bool no_weight_covers(unsigned length) {
    bool covers = false;
    for (uint64_t to = tk_field_mask(length); to > 0; to >>= 1)
        for (uint64_t from = to; from > 0;)
            covers |= can_raise(length, from >>= 1, to, UINT32_MAX);
    return !covers;
}

/* ---- The cursor ---- */

static bool cursor_has_full_period(unsigned memory_bits) {
    unsigned cursor = 0, steps = 0, marks = 0;
    do {
        cursor = tk_cursor_next(memory_bits, tk_cursor_taps(memory_bits), cursor);
        marks += tk_cursor_at_mark(memory_bits, cursor);
    } while (++steps <= memory_bits && cursor != 0 && cursor < memory_bits);
    return cursor == 0 && steps == memory_bits && marks == TK_MARKS;
}

/* ---- The tally ---- */

static bool tally_has_full_period(unsigned key_bits) {
    unsigned width = tk_tally_bits(key_bits), period = (1U << width) - 1;
    bool distinct = true;
    for (unsigned a = 0; a < period; a++)
        for (unsigned b = 0, word = tk_stream_count_word(key_bits, a); b < a; b++)
            distinct &= tk_stream_count_word(key_bits, b) != word;
    return distinct && tk_tally_next(width, tk_tally_after(width, period - 1)) == 0;
}

/* Each claim is tried at `least`, and at each double of it up to `most`. */
static const struct {
    const char *claim;
    bool (*holds)(unsigned size);
    unsigned least, most;
} CLAIMS[] = {
    {"the test for irreducibility finds Gauss's count at degree", finds_all_irreducibles, 4, 8},
    {"the polynomial is irreducible and products are right at width", is_field, 8, 64},
    {"the accumulator's polynomial is irreducible for key bits:", sum_is_in_a_field, 64, 128},
    {"the tally has full period, and a word for each count, for key bits:", tally_has_full_period,
     64, 128},
    {"the hash twin gives the protocol's digest, point and key at width", twin_hashes, 8, 64},
    {"the worst pair collides at n of 256 points; n, in words, is", digest_bound_is_exact, 1, 2},
    {"random pairs collide at no more than n points; n is", digest_bound_holds, 4, MAX_WORDS},
    {"strings collide under exactly 1 seed in 256; words:", amplification_is_universal, 1, 2},
    {"the reader's Berger check is the twin's at length", reader_counts_alike, 8, 64},
    {"no Berger word covers another at length", no_word_covers, 2, 8},
    {"no Berger word covers another at length", no_word_covers, 5, 10},
    {"no weight of Berger word covers another at length", no_weight_covers, 16, 64},
    {"with the paper's check width one does, at length", one_check_bit_fewer_fails, 4, 8},
    {"the cursor has full period and 16 marks at size", cursor_has_full_period, TK_MIN_MEMORY_BITS,
     TK_MAX_MEMORY_BITS}};

int main(int argc, char **argv) {
    if (argc != 2 || !tk_parse_number(argv[1], &rng.state)) {
        fprintf(stderr, "Usage: %s SEED\n", argv[0]);
        return 2;
    }
    printf("# seed %s\n", argv[1]);
    bool passed = true;
    for (size_t i = 0; i < sizeof CLAIMS / sizeof *CLAIMS; i++)
        for (unsigned size = CLAIMS[i].least; size <= CLAIMS[i].most; size *= 2) {
            bool holds = CLAIMS[i].holds(size);
            printf("%s - %s %u\n", holds ? "ok" : "not ok", CLAIMS[i].claim, size);
            passed &= holds;
        }
    return !passed;
}

/* rtl/board/tk_board_guard.v in front of the real tag, for every length and spacing of a pulse.
 *
 * A long run of symbols 1 makes any tag accept, as it holds no check. So the bench sends most of
 * such a run, and then tries each ending in a copy of the process. The bare tag must accept every
 * ending, which shows that it was the guard that stopped the other. */
#include "wrapper/sim.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

/* In clocks, from docs/protocol-nfc.md and docs/front-end.md. */
enum {
    SHORTEST = 14,
    LONGEST = 48,
    SOONEST = 112,
    LATEST = 288,
    SETTLED = 52, /* the carrier after which the tag counts a pause */
    FRESH = 116,  /* less carrier than this before a pause makes it a 0, which counts twice */
    USUAL = 39,
    ONE = 192, /* from start to start */
    PERIOD = 511 * 128,
    TOTAL = 2047
};

enum {
    GUARDED = 1,
    BARE = 2
};

static tk_sim *sim;
static uint8_t *clk, *rst, *pin, *sound, *load, *key_valid;
static unsigned counted;
static bool failed;

static void hold(bool level, unsigned clocks) {
    *pin = level;
    while (clocks-- > 0) {
        *clk = 0;
        tk_sim_eval(sim);
        *clk = 1;
        tk_sim_eval(sim);
    }
}

static void pulse(unsigned length, unsigned carrier) {
    hold(true, length);
    hold(false, carrier);
}

static void count_up_to(unsigned count) {
    for (; counted < count; counted++)
        pulse(USUAL, ONE - USUAL);
}

static bool allowed(unsigned length) {
    return length >= SHORTEST && length <= LONGEST;
}

static bool verdict_is(bool accepts) {
    return *key_valid == (accepts ? BARE | GUARDED : BARE);
}

/* The endings. Each takes two numbers, and tells whether the tags did right. */

static bool early_pulse(unsigned length, unsigned carrier) {
    pulse(length, carrier);
    counted++;
    count_up_to(TOTAL);
    return verdict_is(allowed(length));
}

static bool lone_pulse(unsigned spacing, unsigned length) {
    hold(false, LATEST);
    pulse(length, spacing - length);
    counted++;
    count_up_to(TOTAL);
    return verdict_is(spacing < LATEST);
}

/* Eve leaves `first` clocks of a long pulse, and fills its middle. The rest then counts as a 0. */
static bool split_pulse(unsigned first, unsigned filled) {
    pulse(first, filled);
    pulse(SHORTEST, ONE);
    return verdict_is(allowed(first) && first + filled >= SOONEST);
}

static bool last_pulse(unsigned length, unsigned carrier) {
    pulse(length, carrier);
    return verdict_is(allowed(length));
}

/* A pulse that no clock edge sees. */
static bool runt(unsigned unused, unsigned carrier) {
    (void)unused;
    *pin = 1;
    tk_sim_eval(sim);
    hold(false, carrier);
    return verdict_is(false);
}

/* A glitch before the pulse and one after it, which are `span` from first to last. */
static bool ragged_pulse(unsigned span, unsigned gap) {
    pulse(1, gap);
    pulse(span - 2 * (1 + gap), gap);
    pulse(1, ONE);
    return verdict_is(allowed(span));
}

/* The guarded tag must send all that the bare one does, which is a draw and then a beacon. */
static bool still_heard(unsigned length, unsigned clocks) {
    pulse(length, 0);
    bool same = true, beacon = false;
    for (unsigned i = 0; i < clocks; i++) {
        hold(false, 1);
        same &= *load == 0 || *load == (GUARDED | BARE);
        beacon |= i > 2 * PERIOD && *load != 0;
    }
    return !*sound && same && beacon;
}

typedef bool ending(unsigned, unsigned);

static bool right_in_a_copy(ending *end, unsigned a, unsigned b) {
    pid_t child = fork();
    if (child == 0)
        _exit(end(a, b) ? EXIT_SUCCESS : EXIT_FAILURE);
    int status = 0;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

static void try_all(const char *name, ending *end, unsigned least_a, unsigned most_a,
                    unsigned least_b, unsigned most_b) {
    unsigned wrong = 0;
    for (unsigned a = least_a; a <= most_a; a++)
        for (unsigned b = least_b; b <= most_b; b++)
            if (!right_in_a_copy(end, a, b) && wrong++ == 0)
                printf("# first wrong at %u, %u\n", a, b);
    printf("%sok - %s\n", wrong > 0 ? "not " : "", name);
    failed |= wrong > 0;
}

static void reset_with_chatter(void) {
    *rst = 1;
    hold(false, 4);
    *rst = 0;
    for (unsigned length = 1; length < 16; length++)
        pulse(length, 9);
    hold(false, PERIOD / 8); /* past the opening silence */
}

int main(void) {
    sim = tk_sim_open(tk_model_at(0), 1);
    clk = tk_sim_byte(sim, "i_clk");
    rst = tk_sim_byte(sim, "i_rst");
    pin = tk_sim_byte(sim, "i_pause");
    sound = tk_sim_byte(sim, "o_sound");
    load = tk_sim_byte(sim, "o_load");
    key_valid = tk_sim_byte(sim, "o_key_valid");

    /* So each acceptance below also shows that a reset forgives, and that chatter does no harm. */
    reset_with_chatter();
    pulse(LONGEST + 1, ONE);
    reset_with_chatter();

    count_up_to(TOTAL - 6);
    try_all("a tag that refuses is not silent", still_heard, 60, 60, 3 * PERIOD, 3 * PERIOD);
    try_all("a bad pulse bars a later acceptance", early_pulse, 1, 2 * LATEST, FRESH, FRESH);
    try_all("so does a frame of one pulse", lone_pulse, ONE, 2 * LATEST, USUAL, USUAL);
    count_up_to(TOTAL - 3);
    try_all("a pulse that counts twice never leads to acceptance", split_pulse, 1, LONGEST + 4,
            SETTLED, FRESH - 1);
    count_up_to(TOTAL - 1);
    try_all("a bad pulse bars the acceptance that it would cause", last_pulse, 1, 2 * LATEST, ONE,
            ONE);
    try_all("so does a pulse between two clock edges", runt, 0, 0, ONE, ONE);
    try_all("glitches count towards a pulse's length", ragged_pulse, 24, LONGEST + 20, 1, 5);
    tk_sim_close(sim);
    return failed;
}

/* An attack that loses at one timing may win at another. So each of the lab's attacks on the NFC
 * tag goes through its whole range of strengths, on quick and slow readers. */
#include "unit/unit.h"

#include "lab/nfc_trial.h"

enum {
    STEPS = 42,        /* of the strength: one for each pause that `shield` can fill */
    RANDOM_TRIALS = 8, /* for an attack that has no strength, and draws its timing by lot */
    PAIRINGS = 10
};

typedef struct {
    unsigned declared, quiet; /* the reader's QUIET, and the tag's */
    uint32_t eve_noise_ppm, latency_us, jitter_us;
    unsigned pause_cycles;
    bool own_clock;
    bool whispered; /* at both ends. Eve masks each draw that the reader has not asked for */
} setting;

static tk_nfc_experiment experiment_in(const setting *s, const char *attack, tk_rng *rng) {
    const tk_nfc_config config = {64, s->declared, s->eve_noise_ppm, 0};
    tk_nfc_experiment e =
        tk_nfc_experiment_for(&config, tk_nfc_find_attack(attack), tk_rng_next(rng));
    e.field = tk_nfc_field_new(config.key_bits, s->quiet, e.seed);
    e.field.latency_us = s->latency_us;
    e.field.jitter_us = s->jitter_us;
    e.field.pause_cycles = s->pause_cycles;
    e.field.own_clock = s->own_clock;
    e.whispered = e.field.twin.whispers = s->whispered;
    return e;
}

static unsigned wins(tk_nfc_experiment experiment, double strength, unsigned pairings) {
    unsigned count = 0;
    experiment.strength = strength;
    for (unsigned i = 0; i < pairings; i++)
        count += tk_nfc_trial(&experiment, i).breaks != 0;
    return count;
}

static void expect_no_strength_to_win(const setting *settings, size_t count, tk_rng *rng) {
    for (const tk_nfc_attack *a = tk_nfc_attacks; a < tk_nfc_attacks + tk_nfc_attack_count; a++) {
        unsigned won = 0;
        for (size_t i = 0; !a->outside_model && i < count; i++) {
            for (unsigned step = 0; a->strength > 0 && step <= STEPS; step++)
                won += wins(experiment_in(&settings[i], a->name, rng), (double)step / STEPS, 1);
            won += wins(experiment_in(&settings[i], a->name, rng), a->strength, RANDOM_TRIALS);
        }
        tk_expect(won == 0, a->name, __FILE__, __LINE__);
    }
}

TEST("no strength makes an attack inside the model win, on any of these readers") {
    static const setting settings[] = {
        {1, 1, 50000, 0, 0, 14, true, false},
        {8, 8, 50000, 3000, 1000, 39, false, false},  /* like a PN532 */
        {8, 8, 200000, 6000, 12000, 52, true, false}, /* so slow that it times an opening apart */
        {62, 64, 500000, 0, 0, 52, false, false}}; /* the shortest try, in the longest silences */
    expect_no_strength_to_win(settings, COUNT(settings), rng);
}

TEST("nor on these, which miss the draws of a tag that whispers") {
    static const setting settings[] = {
        {3, 3, 50000, 0, 0, 14, true, true},
        {3, 5, 500000, 0, 0, 52, false, true}, /* the least QUIET, declared 2 too low */
        {8, 8, 50000, 3000, 1000, 39, false, true},
        {8, 8, 200000, 6000, 12000, 52, true, true},
        {62, 64, 500000, 0, 0, 52, false, true}};
    expect_no_strength_to_win(settings, COUNT(settings), rng);
}

/* The draw and the empty turn after it take two periods, and this reader listens for just over one.
 */
TEST("tk_nfc_pair loses to a whispered draw that was asked for in the last 4.6 ms") {
    static const setting usual = {8, 8, 50000, 0, 0, 39, false, true};
    tk_nfc_experiment experiment = experiment_in(&usual, "preload-draw", rng);
    experiment.whispered = false;
    for (unsigned step = 0; step <= STEPS; step++) {
        double strength = (double)step / STEPS, lead_us = (1 - strength) * 2 * TK_NFC_PERIOD_US;
        EXPECT(wins(experiment, strength, 1) == (lead_us < 4650));
    }
}

/* Each overwritten bit is right by chance half of the time, so a few can go unseen. */
TEST("overwriting only a few bits often passes the checks, and tells Eve nothing of the key") {
    static const setting usual = {1, 1, 50000, 0, 0, 39, false, false};
    tk_nfc_experiment experiment = experiment_in(&usual, "overwrite", rng);
    unsigned passed = 0;
    for (unsigned i = 0; i < 100; i++) {
        experiment.strength = 0.0002 * (i + 1); /* of about 500 missed bits */
        tk_verdict v = tk_nfc_trial(&experiment, i);
        passed += v.status == TK_OK;
        EXPECT(v.breaks == 0);
    }
    EXPECT(passed > 10 && passed < 100);
}

TEST("two timed resets always beat the closing silence, and one does behind a slow link") {
    static const setting quick[] = {{1, 1, 50000, 0, 0, 39, false, false},
                                    {8, 8, 50000, 0, 0, 39, false, false},
                                    {8, 8, 50000, 3000, 1000, 39, true, false},
                                    {64, 64, 50000, 0, 0, 39, false, false},
                                    {3, 3, 50000, 0, 0, 39, false, true},
                                    {8, 8, 50000, 0, 0, 39, false, true}},
                         slow = {8, 8, 50000, 30000, 0, 39, false, false};
    for (size_t i = 0; i < COUNT(quick); i++) {
        EXPECT(wins(experiment_in(&quick[i], "reset", rng), 1, PAIRINGS) == PAIRINGS);
        EXPECT(wins(experiment_in(&quick[i], "reset", rng), 0.5, PAIRINGS) == 0);
    }
    EXPECT(wins(experiment_in(&slow, "reset", rng), 0.5, PAIRINGS) == PAIRINGS);
}

TEST("the reader's timing of the silences does not make too low a QUIET safe from Eve") {
    static const setting too_low[] = {{8, 16, 50000, 0, 0, 39, false, false},
                                      {8, 16, 50000, 0, 0, 39, false, true}};
    for (size_t i = 0; i < COUNT(too_low); i++)
        EXPECT(wins(experiment_in(&too_low[i], "outlast", rng), 1, PAIRINGS) == PAIRINGS);
}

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
    return e;
}

static unsigned wins(tk_nfc_experiment experiment, double strength, unsigned pairings) {
    unsigned count = 0;
    experiment.strength = strength;
    for (unsigned i = 0; i < pairings; i++)
        count += tk_nfc_trial(&experiment, i).breaks != 0;
    return count;
}

TEST("no strength makes an attack inside the model win, on any of these readers") {
    static const setting settings[] = {
        {1, 1, 50000, 0, 0, 14, true},
        {8, 8, 50000, 3000, 1000, 39, false},  /* like a PN532 */
        {8, 8, 200000, 6000, 12000, 52, true}, /* so slow that it times an opening silence apart */
        {62, 64, 500000, 0, 0, 52, false}};    /* the shortest try, in the longest silences */
    for (const tk_nfc_attack *a = tk_nfc_attacks; a < tk_nfc_attacks + tk_nfc_attack_count; a++) {
        unsigned won = 0;
        for (size_t i = 0; !a->outside_model && i < COUNT(settings); i++) {
            for (unsigned step = 0; a->strength > 0 && step <= STEPS; step++)
                won += wins(experiment_in(&settings[i], a->name, rng), (double)step / STEPS, 1);
            won += wins(experiment_in(&settings[i], a->name, rng), a->strength, RANDOM_TRIALS);
        }
        tk_expect(won == 0, a->name, __FILE__, __LINE__);
    }
}

/* Each overwritten bit is right by chance half of the time, so a few can go unseen. */
TEST("overwriting only a few bits often passes the checks, and tells Eve nothing of the key") {
    static const setting usual = {1, 1, 50000, 0, 0, 39, false};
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
    static const setting quick[] = {{1, 1, 50000, 0, 0, 39, false},
                                    {8, 8, 50000, 0, 0, 39, false},
                                    {8, 8, 50000, 3000, 1000, 39, true},
                                    {64, 64, 50000, 0, 0, 39, false}},
                         slow = {8, 8, 50000, 30000, 0, 39, false};
    for (size_t i = 0; i < COUNT(quick); i++) {
        EXPECT(wins(experiment_in(&quick[i], "reset", rng), 1, PAIRINGS) == PAIRINGS);
        EXPECT(wins(experiment_in(&quick[i], "reset", rng), 0.5, PAIRINGS) == 0);
    }
    EXPECT(wins(experiment_in(&slow, "reset", rng), 0.5, PAIRINGS) == PAIRINGS);
}

TEST("the reader's timing of the silences does not make too low a QUIET safe from Eve") {
    static const setting too_low = {8, 16, 50000, 0, 0, 39, false};
    EXPECT(wins(experiment_in(&too_low, "outlast", rng), 1, PAIRINGS) == PAIRINGS);
}

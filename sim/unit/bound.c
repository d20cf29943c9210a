/* The secrecy bound against its definition, worked out the long way. */
#include "unit/unit.h"

#include "lib/bound.h"
#include "lib/plan.h"

#include <math.h>

typedef struct {
    const tk_witness *witness;
    unsigned slots;
    double p, q;
} game;

static double chance_of(unsigned flips, unsigned slots, double noise) {
    return pow(noise, tk_ones(flips)) * pow(1 - noise, slots - tk_ones(flips));
}

/* Sums over every pattern of noise at the tag, which Eve is told, and both bits sent. */
static double worth_of(const game *g, unsigned heard, unsigned forced) {
    unsigned all = (1U << g->slots) - 1;
    double worth = 0, order = 1 / (1 - g->witness->t);
    for (unsigned noise = 0; noise <= all; noise++) {
        double term[2];
        bool secret = forced == 0;
        for (unsigned bit = 0; bit < 2; bit++) {
            unsigned sent = bit * all, at_tag = (sent ^ noise) | forced;
            bool kept = at_tag == 0 || at_tag == all;
            secret &= kept;
            term[bit] = chance_of(heard ^ sent, g->slots, g->q) / 2 *
                        exp2(g->witness->score[kept ? TK_KEPT_0 + (at_tag & 1) : bit]);
        }
        worth += chance_of(noise, g->slots, g->p) *
                 (secret ? pow(pow(term[0], order) + pow(term[1], order), 1 / order)
                         : term[0] + term[1]);
    }
    return worth;
}

/* Eve's best play for groups of up to 4, with her whole history as the state. */
static double best_factor(const game *g) {
    double worth[16][16] = {{0}};
    for (unsigned heard = 0; heard < 1U << g->slots; heard++)
        for (unsigned forced = 0; forced < 1U << g->slots; forced++)
            worth[heard][forced] = worth_of(g, heard, forced);
    for (unsigned last = 1U << g->slots >> 1; last > 0; last >>= 1)
        for (unsigned heard = 0; heard < last; heard++)
            for (unsigned forced = 0; forced < last; forced++)
                worth[heard][forced] =
                    fmax(worth[heard][forced], worth[heard][forced | last]) +
                    fmax(worth[heard | last][forced], worth[heard | last][forced | last]);
    return worth[0][0];
}

static void check_witnesses(tk_rng *rng, tk_config config, unsigned rounds) {
    tk_plan plan = tk_plan_for(config);
    unsigned count = plan.internal.witness_count;
    EXPECT(plan.rounds == rounds);
    EXPECT(tk_noise_edge(&config, count, 0) == 0 && tk_noise_edge(&config, count, count) == 0.5);
    for (unsigned i = 0; i < count; i++) {
        double low = tk_noise_edge(&config, count, i), high = tk_noise_edge(&config, count, i + 1);
        const double shares[] = {0, 1, tk_rng_below(rng, 1000) / 1000.0};
        double most = 0;
        for (unsigned j = 0; j < 3; j++)
            most =
                fmax(most, best_factor(&(game){&plan.internal.witnesses[i], 1U << rounds,
                                               low + shares[j] * (high - low), config.eve_noise}));
        EXPECT(low <= high && plan.internal.witnesses[i].t <= 0.5);
        EXPECT(most <= 1);
        EXPECT(most > 0.99);
    }
}

static void witnesses_hold(tk_rng *rng) {
    tk_config config = tk_default_config();
    check_witnesses(rng, config, 2);
    config.noise = 0.05;
    check_witnesses(rng, config, 1);
}

/* H(t) of a bit seen m times at noise q. */
static double renyi_entropy(double t, unsigned m, double q) {
    double sum = 0;
    for (unsigned view = 0; view < 1U << m; view++) {
        double a = chance_of(view, m, q) / 2, b = chance_of(view, m, 1 - q) / 2;
        sum += pow(pow(a, 1 / (1 - t)) + pow(b, 1 / (1 - t)), 1 - t);
    }
    return -log2(sum) / t;
}

static void passive_is_closed_form(tk_rng *rng) {
    tk_config config = tk_default_config();
    config.passive = true;
    tk_plan plan = tk_plan_for(config);
    double t = plan.internal.witnesses[0].t, entropy = renyi_entropy(t, 4, config.eve_noise);
    for (unsigned i = 0; i < 20; i++) {
        double zeros = 600 + tk_rng_below(rng, 200), leaked = 50 + tk_rng_below(rng, 100);
        const double outcomes[] = {1000, 900, zeros, 700};
        double formula = log2(1.5) - t * ((zeros + 700) * entropy - leaked - 64);
        tk_secrecy secrecy = tk_bound(&plan, outcomes, leaked);
        EXPECT(secrecy.distance_log2 >= formula && secrecy.distance_log2 < formula + 0.1);
        EXPECT(fabs(secrecy.secret_bits - 64 - (-32 - formula) / t) < 0.5);
    }
}

static void asymmetry_is_charged(tk_rng *rng) {
    (void)rng;
    tk_plan plan = tk_plan_for(tk_default_config());
    const double honest[] = {1790, 1790, 1250, 1250}, injected[] = {1890, 1690, 1150, 1350};
    const double quiet[] = {0, 0, 1250, 1250};
    EXPECT(tk_bound(&plan, honest, 150).distance_log2 <= TK_DISTANCE_LOG2);
    EXPECT(tk_bound(&plan, honest, 400).distance_log2 > TK_DISTANCE_LOG2);
    EXPECT(tk_bound(&plan, injected, 150).distance_log2 > TK_DISTANCE_LOG2);
    EXPECT(tk_bound(&plan, quiet, 150).distance_log2 > TK_DISTANCE_LOG2);
}

const tk_test tk_bound_tests[] = {
    {"no strategy at any noise takes a witness's factor over 1", witnesses_hold},
    {"against a listener the bound is the Renyi leftover hash lemma", passive_is_closed_form},
    {"the bound charges for disclosure, asymmetry and a quiet channel", asymmetry_is_charged},
    {NULL, NULL},
};

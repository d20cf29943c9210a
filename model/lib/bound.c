#include "lib/bound.h"

#include <math.h>

/* The chance that something holds in every slot of a group. */
static double throughout(double chance, unsigned rounds) {
    while (rounds-- > 0)
        chance *= chance;
    return chance;
}

double tk_keep_rate(double noise, unsigned rounds) {
    return throughout(1 - noise, rounds) + throughout(noise, rounds);
}

double tk_error_rate(double noise, unsigned rounds) {
    return throughout(noise, rounds) / tk_keep_rate(noise, rounds);
}

static double choose(unsigned n, unsigned k) {
    double ways = k <= n;
    for (unsigned i = 0; i < k && k <= n; i++)
        ways = ways * (n - i) / (i + 1);
    return ways;
}

/* Coefficient j, in degree m, of g^r, where g runs linearly from `start` to `end`. */
static double bernstein(unsigned m, unsigned j, unsigned r, double start, double end) {
    double sum = 0;
    for (unsigned i = 0; i <= r; i++)
        sum += choose(j, i) * choose(m - j, r - i) * pow(end, i) * pow(start, r - i);
    return sum / choose(m, r);
}

void tk_group_init(tk_group *group, const tk_config *config, unsigned rounds, double least_noise,
                   double most_noise) {
    unsigned m = 1U << rounds;
    group->slots = m;
    group->passive = config->passive;
    for (unsigned j = 0; j <= m; j++) {
        group->heard[j] = pow(config->eve_noise, j) * pow(1 - config->eve_noise, m - j) / 2;
        for (unsigned r = 0; r <= m; r++) {
            group->right[j][r] = bernstein(m, j, r, 1 - least_noise, 1 - most_noise);
            group->wrong[j][r] = bernstein(m, j, r, least_noise, most_noise);
        }
    }
}

/* What a view of j ones is worth when the group is kept and Eve forced nothing: a norm over the
 * bit that she does not know. It is less than the plain sum, and that gap is the secrecy. */
static double hidden(double t, double as_zero, double as_one) {
    return pow(pow(as_zero, 1 / (1 - t)) + pow(as_one, 1 / (1 - t)), 1 - t);
}

/* Eve's best play, by backward induction. worth[j][f] starts as the worth of a whole group in which
 * she heard j ones and forced f slots. She hears each slot before she chooses whether to force it.
 */
static double best_play(double worth[][TK_MAX_GROUP + 1], unsigned slots, bool passive) {
    for (unsigned seen = slots; seen-- > 0;)
        for (unsigned j = 0; j <= seen; j++)
            for (unsigned f = 0; f <= seen; f++)
                worth[j][f] = passive ? worth[j][f] + worth[j + 1][f]
                                      : fmax(worth[j][f], worth[j][f + 1]) +
                                            fmax(worth[j + 1][f], worth[j + 1][f + 1]);
    return worth[0][0];
}

double tk_group_factor(const tk_group *group, const tk_witness *witness) {
    unsigned m = group->slots;
    double weight[TK_OUTCOMES], kept[TK_MAX_GROUP + 1], factor = 0;
    for (unsigned i = 0; i < TK_OUTCOMES; i++)
        weight[i] = exp2(witness->score[i]);
    for (unsigned j = 0; j <= m; j++)
        kept[j] = hidden(witness->t, group->heard[j] * weight[TK_KEPT_0],
                         group->heard[m - j] * weight[TK_KEPT_1]);

    /* For a fixed strategy the factor is a polynomial in the noise, and so lies below its largest
     * Bernstein coefficient. */
    for (unsigned row = 0; row <= m; row++) {
        const double *right = group->right[row], *wrong = group->wrong[row];
        double worth[TK_MAX_GROUP + 1][TK_MAX_GROUP + 1];
        for (unsigned j = 0; j <= m; j++) {
            double sent_0 = group->heard[j], sent_1 = group->heard[m - j];
            double dropped_0 = sent_0 * weight[TK_DROPPED_0];
            double dropped_1 = sent_1 * weight[TK_DROPPED_1];
            worth[j][0] = right[m] * kept[j] + wrong[m] * kept[m - j] +
                          (1 - right[m] - wrong[m]) * (dropped_0 + dropped_1);
            /* A forced group is kept only as all ones, and then Eve knows its bit. */
            for (unsigned f = 1; f <= m; f++)
                worth[j][f] = (sent_0 * wrong[m - f] + sent_1 * right[m - f]) * weight[TK_KEPT_1] +
                              dropped_0 * (1 - wrong[m - f]) + dropped_1 * (1 - right[m - f]);
        }
        factor = fmax(factor, best_play(worth, m, group->passive));
    }
    /* Far above the rounding error of the sums, and far below anything that costs a bit. */
    return factor * (1 + 1e-12);
}

double tk_score_needed(void) {
    return log2(1.5) - TK_DISTANCE_LOG2;
}

tk_secrecy tk_bound(const tk_plan *plan, const double outcomes[TK_OUTCOMES], double leaked_bits) {
    tk_secrecy worst = {-INFINITY, INFINITY};
    for (unsigned i = 0; i < plan->internal.witness_count; i++) {
        const tk_witness *witness = &plan->internal.witnesses[i];
        double spare = -tk_score_needed() - witness->t * (leaked_bits + plan->config.key_bits);
        for (unsigned outcome = 0; outcome < TK_OUTCOMES; outcome++)
            spare += outcomes[outcome] * witness->score[outcome];
        worst.distance_log2 = fmax(worst.distance_log2, TK_DISTANCE_LOG2 - spare);
        worst.secret_bits = fmin(worst.secret_bits, plan->config.key_bits + spare / witness->t);
    }
    return (tk_secrecy){fmin(worst.distance_log2, 0), fmax(worst.secret_bits, 0)};
}

#include "lib/forecast.h"

#include "lib/cascade.h"

#include <math.h>

/* Errors are close to Poisson. The last term is the skew's share of the quantile. */
double tk_forecast_queries(double string_bits, double error_rate, double luck) {
    double errors = string_bits * error_rate;
    errors += luck * sqrt(errors) + luck * luck / 6;
    return tk_cascade_base_cost(string_bits, error_rate) +
           errors * tk_cascade_error_cost(error_rate);
}

double tk_forecast_merit(const tk_config *config, unsigned rounds, const tk_witness *witness,
                         double luck) {
    const double *score = witness->score;
    double keep = tk_keep_rate(config->noise, rounds), drops = (1 - keep) / keep;
    double errors = tk_error_rate(config->noise, rounds), t = witness->t;

    /* The score that comes with one distilled bit: its own, and that of the drops before it. */
    double mean = 0, variance = 0;
    for (unsigned bit = 0; bit < 2; bit++)
        mean += (score[TK_KEPT_0 + bit] + drops * score[TK_DROPPED_0 + bit]) / 2;
    for (unsigned bit = 0; bit < 2; bit++) {
        double kept = score[TK_KEPT_0 + bit] - mean, dropped = score[TK_DROPPED_0 + bit];
        variance += (kept * kept + drops * dropped * dropped) / 2;
    }

    /* The witness passes when a n - b sqrt(n) - c >= 0. */
    double fixed_queries = tk_forecast_queries(0, errors, TK_BAD_LUCK);
    double a = mean - t * (tk_forecast_queries(1, errors, 0) - tk_forecast_queries(0, errors, 0));
    double b =
        luck * sqrt(variance) + t * TK_BAD_LUCK * sqrt(errors) * tk_cascade_error_cost(errors);
    double c = tk_score_needed() +
               t * (config->key_bits + config->hash_bits + TK_USUAL_LOOKS + fixed_queries);
    return a > 0 ? 2 * a / (b + sqrt(b * b + 4 * a * c)) : a / t;
}

double tk_forecast_slots(const tk_config *config, unsigned rounds, double string_bits,
                         double *raw_slots) {
    double word = config->hash_bits;
    double coded_frame = word + tk_berger_bits(config->hash_bits) + TK_VOTE_SLOTS;
    double with_votes = 1 + TK_VOTE_SLOTS / word;
    double groups = string_bits / tk_keep_rate(config->noise, rounds);
    double queries = 1 + tk_forecast_queries(string_bits, tk_error_rate(config->noise, rounds), 0);
    double words = ceil(string_bits / word);

    *raw_slots = groups * (1U << rounds);
    return *raw_slots * with_votes + groups +                         /* distil */
           queries * tk_query_slots(config->hash_bits) * with_votes + /* query */
           words * TK_VOTE_SLOTS +                                    /* confirm */
           3 * coded_frame +                                          /* hello, identify, verify */
           config->key_bits / word * (words * coded_frame + TK_VOTE_SLOTS) + TK_ACK_SLOTS;
}

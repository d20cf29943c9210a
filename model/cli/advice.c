#include "cli/advice.h"

#include "cli/report.h"

#include <math.h>

static bool fits(tk_config config) {
    tk_plan plan;
    return tk_make_plan(&plan, &config) == TK_OK;
}

/* Bisects, in hundredths, for the value of a noise that is nearest to its own and lets a key fit.
 * Returns NaN if even `best` does not. */
static double nearest_fit(tk_config *config, double *noise, int best) {
    double own = *noise;
    int bad = (int)(best ? floor(own * 100) : ceil(own * 100)), good = best;
    *noise = good / 100.0;
    bool possible = fits(*config);
    for (int middle; possible && (middle = (bad + good) / 2) != bad && middle != good;) {
        *noise = middle / 100.0;
        *(fits(*config) ? &good : &bad) = middle;
    }
    *noise = own;
    return possible ? good / 100.0 : NAN;
}

static void advise(char *text, size_t size, const tk_plan *plan, tk_status status,
                   tk_command command) {
    tk_config config = plan->config;
    /* A board's memory is not an option. */
    if (status == TK_MEMORY_TOO_SMALL && command != TK_PAIR) {
        snprintf(text, size, "a tag with more memory: --memory-bits %u", plan->memory_needed);
        return;
    }
    double eve_noise = nearest_fit(&config, &config.eve_noise, 50);
    double noise = isnan(eve_noise) ? nearest_fit(&config, &config.noise, 0) : NAN;
    if (!isnan(eve_noise))
        snprintf(text, size, "keeping Eve further away, so that --eve-noise %g is true", eve_noise);
    else if (!isnan(noise))
        snprintf(text, size, "a quieter channel to the tag, so that --noise %g is true", noise);
    else
        snprintf(text, size, "a lower --noise, a higher --eve-noise and more memory together");
}

bool tk_plan_or_advise(tk_plan *plan, const tk_options *options, tk_command command) {
    const tk_config *config = &options->config;
    tk_status status = tk_make_plan(plan, config);
    if (status == TK_OK)
        return true;

    char advice[128];
    advise(advice, sizeof advice, plan, status, command);
    tk_complain("no secure %u-bit key fits %u bits of memory at noise %g, with Eve's at %g.\n"
                "What would help: %s",
                config->key_bits, config->memory_bits, config->noise, config->eve_noise, advice);
    if (options->json) {
        tk_json json = {0};
        tk_json_open(&json, NULL, '{');
        tk_json_bool(&json, "fits", false);
        tk_json_pairing(&json, config, status, &(tk_report){0});
        tk_json_key(&json, "tag_key", NULL, 0);
        tk_json_key(&json, "reader_key", NULL, 0);
        tk_json_text(&json, "advice", advice);
        tk_json_close(&json, '}');
    }
    return false;
}

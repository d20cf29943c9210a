/* Chooses the rounds, the lengths and the witnesses of the secrecy bound. A poor search can only
 * make a pairing longer: every witness is scaled to meet its condition exactly. */
#include "lib/plan.h"

#include "lib/forecast.h"
#include "lib/reader.h"
#include "lib/simplex.h"

#include <math.h>

enum {
    WITNESSES = sizeof((tk_plan *)0)->internal.witnesses / sizeof(tk_witness),
    AT_DECLARED_NOISE = 11
};

tk_config tk_default_config(void) {
    return (tk_config){
        .noise = 0.2, .eve_noise = 0.2, .key_bits = 64, .memory_bits = 4096, .hash_bits = 32};
}

static bool power_of_two_within(unsigned value, unsigned least, unsigned most) {
    return value >= least && value <= most && (value & (value - 1)) == 0;
}

bool tk_config_valid(const tk_config *config) {
    return config->noise >= 0 && config->noise < 0.5 && config->eve_noise >= 0 &&
           config->eve_noise <= 0.5 && power_of_two_within(config->key_bits, 64, 128) &&
           power_of_two_within(config->memory_bits, TK_MIN_MEMORY_BITS, TK_MAX_MEMORY_BITS) &&
           power_of_two_within(config->hash_bits, 8, 64);
}

/* The ranges are narrowest just below the declared noise: a channel that is a little quieter is the
 * one on which Eve hides best. */
double tk_noise_edge(const tk_config *config, unsigned witness_count, unsigned i) {
    static const double scale[WITNESSES] = {0,    0.3,  0.5,  0.65, 0.75, 0.82, 0.87, 0.91,
                                            0.94, 0.96, 0.98, 1,    1.03, 1.08, 1.2,  1.5};
    return i == witness_count ? 0.5 : fmin(0.5, scale[i] * fmax(config->noise, 0.01));
}

typedef struct {
    const tk_config *config;
    unsigned rounds;
    tk_group group;
} search;

/* The variables are log2 t, then three differences of scores, in units of t: kept over dropped, and
 * ones over zeros among the dropped and the kept. */
static tk_witness witness_at(const search *s, const tk_point *point) {
    const double *x = point->x;
    double t = exp2(fmin(fmax(x[0], -12), -1));
    double dropped = s->config->passive ? 0 : x[2], kept = s->config->passive ? 0 : x[3];
    tk_witness witness = {t, {-dropped, dropped, x[1] - kept, x[1] + kept}};
    for (unsigned i = 0; i < TK_OUTCOMES; i++)
        witness.score[i] = fmin(fmax(t * witness.score[i], -8), 8);
    double excess = log2(tk_group_factor(&s->group, &witness));
    for (unsigned i = 0; i < TK_OUTCOMES; i++)
        witness.score[i] -= excess;
    return witness;
}

static double merit_at(const void *context, const tk_point *point) {
    const search *s = context;
    tk_witness witness = witness_at(s, point);
    /* Between the mean string, which costs air time, and the unlucky one, which costs memory. */
    return tk_forecast_merit(s->config, s->rounds, &witness, TK_BAD_LUCK / 2);
}

/* Finds witness i, starting from `point`, and returns where it was found. */
static tk_point find_witness(tk_plan *plan, unsigned i, tk_point point) {
    search s = {.config = &plan->config, .rounds = plan->rounds};
    unsigned count = plan->internal.witness_count;
    tk_group_init(&s.group, s.config, s.rounds, tk_noise_edge(s.config, count, i),
                  tk_noise_edge(s.config, count, i + 1));
    /* The merit has creases, on which a simplex stalls. A restart gets it going again. */
    point = tk_simplex_maximise(merit_at, &s, point, 0.5);
    point = tk_simplex_maximise(merit_at, &s, point, 0.1);
    plan->internal.witnesses[i] = witness_at(&s, &point);
    return point;
}

static void find_witnesses(tk_plan *plan) {
    const tk_point guess = {{-5, 0.3, 0.5, -0.7}};
    if (plan->config.passive) {
        plan->internal.witness_count = 1;
        find_witness(plan, 0, guess);
        return;
    }
    plan->internal.witness_count = WITNESSES;
    tk_point up = find_witness(plan, AT_DECLARED_NOISE, guess), down = up;
    for (unsigned i = AT_DECLARED_NOISE + 1; i < WITNESSES; i++)
        up = find_witness(plan, i, up);
    for (unsigned i = AT_DECLARED_NOISE; i-- > 0;)
        down = find_witness(plan, i, down);
}

/* The string length at which every witness passes; infinite if there is none. */
static double bits_needed(const tk_plan *plan, double luck) {
    double merit = INFINITY;
    for (unsigned i = 0; i < plan->internal.witness_count; i++)
        merit = fmin(merit, tk_forecast_merit(&plan->config, plan->rounds,
                                              &plan->internal.witnesses[i], luck));
    return merit > 0 ? 1 / (merit * merit) : INFINITY;
}

/* Plans a given number of rounds. Returns whether some tag can do it within the limit on slots. */
static bool plan_rounds(tk_plan *plan, const tk_config *config, unsigned rounds) {
    *plan = (tk_plan){.config = *config, .rounds = rounds};
    find_witnesses(plan);
    double most_bits = bits_needed(plan, TK_BAD_LUCK);
    if (most_bits > tk_usable_bits(config, TK_MAX_MEMORY_BITS))
        return false;
    plan->memory_needed = TK_MIN_MEMORY_BITS;
    while (most_bits > tk_usable_bits(config, plan->memory_needed))
        plan->memory_needed *= 2;
    plan->internal.first_look = (unsigned)ceil(bits_needed(plan, -1.5));
    plan->expected_bits = bits_needed(plan, 0);
    plan->expected_slots =
        tk_forecast_slots(config, rounds, plan->expected_bits, &plan->expected_raw_slots);
    return plan->expected_slots <= TK_MAX_PLANNED_SLOTS;
}

static bool fits(const tk_plan *plan) {
    return plan->memory_needed <= plan->config.memory_bits;
}

static bool better(const tk_plan *plan, const tk_plan *best) {
    if (best->rounds == 0)
        return true;
    return fits(plan) && fits(best) ? plan->expected_slots < best->expected_slots
                                    : plan->memory_needed < best->memory_needed;
}

/* Caps the discussion's length, and with it the workspace and the chance of a forgery. */
static void set_limits(tk_plan *plan) {
    const tk_config *config = &plan->config;
    double bits = config->memory_bits, word = config->hash_bits;
    double groups = (bits + 8 * sqrt(bits)) / tk_keep_rate(config->noise, plan->rounds);
    double queries = tk_forecast_queries(bits, tk_error_rate(config->noise, plan->rounds), 6);
    plan->internal.max_groups = (unsigned)groups;
    plan->internal.max_queries = (unsigned)queries;
    plan->workspace_bytes = tk_reader_bytes(plan);

    double hashed =
        groups * (1U << plan->rounds) + (queries + 1) * tk_query_slots(config->hash_bits) + bits;
    plan->forgery_log2 = fmin(0, log2(ceil(hashed / word)) - word);
    plan->mismatch_log2 = fmin(0, log2(bits / word) - word);
}

tk_status tk_make_plan(tk_plan *plan, const tk_config *config) {
    if (plan == NULL || config == NULL)
        return TK_BAD_ARGUMENT;
    tk_config wanted = *config, listener = *config;
    listener.passive = true;
    *plan = (tk_plan){.config = wanted};
    if (!tk_config_valid(&wanted))
        return TK_BAD_ARGUMENT;

    tk_plan trial;
    unsigned memory_needed = TK_MAX_MEMORY_BITS;
    for (unsigned rounds = 1; rounds <= TK_MAX_ROUNDS && 1U << rounds <= wanted.hash_bits;
         rounds++) {
        /* The plan against a listener is quick to make, and no other can beat it. */
        if (!plan_rounds(&trial, &listener, rounds) ||
            (!better(&trial, plan) && trial.memory_needed >= memory_needed) ||
            (!wanted.passive && !plan_rounds(&trial, &wanted, rounds)))
            continue;
        if (trial.memory_needed < memory_needed)
            memory_needed = trial.memory_needed;
        if (better(&trial, plan))
            *plan = trial;
    }
    if (plan->rounds == 0)
        return TK_NO_KEY_FITS;
    plan->memory_needed = memory_needed;
    if (!fits(plan))
        return TK_MEMORY_TOO_SMALL;
    set_limits(plan);
    return TK_OK;
}

#include "lib/search.h"

#include "lib/simplex.h"

#include <math.h>

enum {
    WITNESSES = sizeof((tk_plan2 *)0)->internal.witnesses / sizeof(tk_witness),
    AT_DECLARED_NOISE = 11,
    /* Honest channels: the declared one at both ends of its skew, then others. */
    DECLARED = 2,
    CHANNELS = 6
};

/* The ranges are narrowest just below the declared noise: a channel that is a little quieter is the
 * one on which Eve hides best. */
double tk_noise_edge(const tk_config2 *config, unsigned witness_count, unsigned i) {
    static const double scale[WITNESSES] = {0,    0.3,  0.5,  0.65, 0.75, 0.82, 0.87, 0.91,
                                            0.94, 0.96, 0.98, 1,    1.03, 1.08, 1.2,  1.5};
    return i == witness_count ? 0.5 : fmin(0.5, scale[i] * fmax(config->noise, 0.01));
}

typedef struct {
    tk_group group;
    double luck;
    double enough; /* a little more merit than the hardest witness has */
    tk_rates rates[CHANNELS];
    tk_cost costs[CHANNELS];
} search;

/* The variables are log2 t, then three differences of scores, in units of t: kept over dropped, and
 * ones over zeros among the dropped and the kept. */
static tk_witness witness_at(const search *s, const tk_point *point,
                             double (*factor)(const tk_group *, const tk_witness *)) {
    const double *x = point->x;
    bool passive = tk_only_listens(s->group.config);
    double t = exp2(fmin(fmax(x[0], -12), -1));
    double dropped = passive ? 0 : x[2], kept = passive ? 0 : x[3];
    tk_witness witness = {t, {-dropped, dropped, x[1] - kept, x[1] + kept}};
    for (unsigned i = 0; i < TK_OUTCOMES; i++)
        witness.score[i] = fmin(fmax(t * witness.score[i], -8), 8);
    double excess = log2(factor(&s->group, &witness));
    for (unsigned i = 0; i < TK_OUTCOMES; i++)
        witness.score[i] -= excess;
    return witness;
}

static double merit_on(const search *s, const tk_witness *witness, unsigned channel) {
    return tk_merit(witness, &s->rates[channel], &s->costs[channel], s->luck);
}

static double declared_merit(const search *s, const tk_witness *witness) {
    return fmin(merit_on(s, witness, 0), merit_on(s, witness, 1));
}

/* The declared channel comes first. What a witness has to spare there goes to the others. */
static double merit_at(const void *context, const tk_point *point) {
    const search *s = context;
    tk_witness witness = witness_at(s, point, tk_group_estimate);
    double merit = fmin(declared_merit(s, &witness), s->enough);
    for (unsigned channel = DECLARED; channel < CHANNELS; channel++) {
        double other = fmin(merit_on(s, &witness, channel), s->enough);
        merit += (other > 0 ? other : other / 20) / 10;
    }
    return merit;
}

/* Finds the witness of a range, starting from `point`, and leaves there where it was found. */
static tk_witness find_witness(search *s, const tk_plan2 *plan, unsigned count, unsigned i,
                               tk_point *point) {
    const tk_config2 *config = &plan->config;
    tk_group_init(&s->group, config, plan->group, tk_noise_edge(config, count, i),
                  tk_noise_edge(config, count, i + 1));
    /* The merit has creases, on which a simplex stalls. A restart gets it going again. */
    *point = tk_simplex_maximise(merit_at, s, *point, 0.5);
    *point = tk_simplex_maximise(merit_at, s, *point, -0.1);
    return witness_at(s, point, tk_group_factor);
}

static void begin_search(search *s, const tk_plan2 *plan, const tk_aim *aim) {
    static const double scale[CHANNELS] = {1, 1, 0.25, 0.75, 1.05, 1.12};
    const tk_config2 *config = &plan->config;
    s->luck = aim->luck;
    s->enough = INFINITY;
    for (unsigned i = 0; i < CHANNELS; i++) {
        double skew = i == 0 ? -config->skew : i == 1 ? config->skew : 0;
        s->rates[i] = tk_group_rates(plan->group, fmin(0.5, scale[i] * config->noise), skew);
        s->costs[i] = aim->cost(plan, s->rates[i].error, aim->checks);
    }
}

void tk_find_witnesses(tk_plan2 *plan, const tk_aim *aim) {
    tk_witness *witnesses = plan->internal.witnesses;
    tk_point up = {{-5, 0.3, 0.5, -0.7}};
    search s;
    begin_search(&s, plan, aim);
    /* A mere listener has no channel to hide on. */
    unsigned count = tk_only_listens(&plan->config) ? 1 : WITNESSES,
             first = count > 1 ? AT_DECLARED_NOISE : 0;
    witnesses[0] = witnesses[first] = find_witness(&s, plan, count, first, &up);
    plan->internal.witness_count = aim->sketch ? 1 : count;

    s.enough = 1.03 * declared_merit(&s, &witnesses[first]);
    tk_point down = up;
    for (unsigned i = first + 1; i < plan->internal.witness_count; i++)
        witnesses[i] = find_witness(&s, plan, count, i, &up);
    for (unsigned i = first; !aim->sketch && i-- > 0;)
        witnesses[i] = find_witness(&s, plan, count, i, &down);
}

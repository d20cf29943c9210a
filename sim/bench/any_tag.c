#include "bench/any_tag.h"

#include "twin/allocate.h"
#include "twin/channel.h"

#include <string.h>

/* Up to 1% of honest pairings abort, and with an 8-bit hash 1% more. */
enum {
    ATTEMPTS = 6
};

static tk_status pair_once(tk_lockstep *pair, const tk_plan2 *plan) {
    tk_bench *bench = pair->bench;
    tk_channel channel = {
        .device = pair->device, .noise = plan->config.noise, .rng = {tk_rng_next(&bench->rng)}};
    tk_link link = tk_channel_link(&channel);
    tk_random random = tk_rng_random(&bench->rng);
    uint8_t key[TK_MAX_KEY_BYTES];
    void *workspace = tk_allocate(plan->workspace_bytes);
    tk_status status = tk_pair2(plan, &link, &random, workspace, plan->workspace_bytes, key, NULL);
    free(workspace);

    tk_device_state tag = pair->device.state(pair);
    if (status == TK_OK && !(tag.accepted && tag.key_bits == plan->config.key_bits &&
                             memcmp(tag.key, key, sizeof key) == 0))
        tk_bench_fail(bench, "the reader accepted a key that the tag does not hold");
    return status;
}

/* Planning costs more than pairing, so the runs of a scenario share a plan. */
static const tk_plan2 *plan_for(tk_bench *bench, const tk_config2 *config) {
    static tk_plan2 plan;
    static const tk_model *model;
    static const tk_scenario *scenario;
    if (model != bench->model || scenario != bench->scenario) {
        model = NULL;
        tk_status status = tk_make_plan2(&plan, sizeof plan, config);
        if (status != TK_OK) {
            tk_bench_fail(bench, "this scenario has no plan: %s", tk_status_text(status));
            return NULL;
        }
    }
    model = bench->model;
    scenario = bench->scenario;
    return &plan;
}

unsigned tk_pair_with_reader(tk_bench *bench, const tk_config2 *config) {
    const tk_plan2 *plan = plan_for(bench, config);
    if (plan == NULL)
        return 0;
    tk_lockstep *pair = tk_lockstep_open(bench);
    tk_status status = pair_once(pair, plan);
    for (unsigned i = 1; i < ATTEMPTS && status != TK_OK; i++)
        status = pair_once(pair, plan);
    if (status != TK_OK)
        tk_bench_fail(bench, "every pairing aborted: %s", tk_status_text(status));
    bench->pairings++;
    free(pair);
    return plan->group;
}

void tk_pair_at_defaults(tk_bench *bench) {
    tk_config2 config = tk_model_config(bench->model);
    tk_pair_with_reader(bench, &config);
}

void tk_random_slots(tk_bench *bench) {
    tk_lockstep *pair = tk_lockstep_open(bench);
    for (unsigned spell = 0; spell < 8; spell++) {
        double density = spell / 7.0;
        for (unsigned i = 0; i < 500; i++) {
            unsigned rx = tk_rng_chance(&bench->rng, density);
            pair->device.slot(pair, rx, tk_rng_bit(&bench->rng));
        }
        pair->device.reset(pair);
    }
    free(pair);
}

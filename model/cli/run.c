/* tagkey run: one pairing with the C tag. */
#include "cli/commands.h"
#include "cli/entropy.h"
#include "cli/report.h"
#include "cli/simulation.h"
#include "twin/allocate.h"

static void print_result(const tk_simulation *simulation, tk_status status,
                         const tk_report2 *report, const uint8_t *reader_key) {
    const tk_plan2 *plan = &simulation->plan;
    const tk_device *device = &simulation->channel.device;
    tk_device_state tag = device->state(device->context);
    const uint8_t *tag_key = tag.accepted ? tag.key : NULL;
    unsigned bits = plan->config.key_bits;
    uint64_t chips_used = tk_simulation_chips_used(simulation);
    tk_advice advice = tk_advise(simulation->options, plan, status, report);
    if (simulation->options->json) {
        tk_json json = {0};
        tk_json_open(&json, NULL, '{');
        tk_json_pairing(&json, plan, status, report, &advice);
        tk_json_channel(&json, simulation, chips_used);
        tk_json_key(&json, "reader_key", reader_key, bits);
        tk_json_key(&json, "tag_key", tag_key, bits);
        tk_json_close(&json, '}');
    } else {
        tk_print_config(&plan->config);
        tk_print_channel(stdout, simulation);
        tk_print_trace_use(stdout, simulation, chips_used);
        tk_print_pairing(plan, status, report, &advice);
        tk_print_key("reader key", reader_key, bits);
        tk_print_key("tag key", tag_key, bits);
    }
}

static bool pair(tk_simulation *simulation) {
    const tk_plan2 *plan = &simulation->plan;
    tk_link link = tk_simulation_link(simulation);
    tk_rng seeded = tk_rng_split(simulation->seed, 1);
    tk_random random = simulation->options->seeded ? tk_rng_random(&seeded) : tk_os_random();

    uint8_t key[TK_MAX_KEY_BYTES];
    tk_report2 report = {.size = sizeof report};
    void *workspace = tk_allocate(plan->workspace_bytes);
    tk_status status =
        tk_pair2(plan, &link, &random, workspace, plan->workspace_bytes, key, &report);
    free(workspace);

    bool saved = tk_simulation_save(simulation);
    if (saved)
        print_result(simulation, status, &report, status == TK_OK ? key : NULL);
    tk_wipe(key, sizeof key);
    return saved && status == TK_OK;
}

int tk_run_command(const tk_options *options) {
    tk_simulation simulation;
    bool agreed = tk_simulation_open(&simulation, options) && pair(&simulation);
    tk_simulation_close(&simulation);
    return agreed ? TK_EXIT_OK : TK_EXIT_FAILED;
}

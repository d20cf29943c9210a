/* tagkey run: one pairing with the C tag. */
#include "cli/commands.h"
#include "cli/entropy.h"
#include "cli/record.h"
#include "cli/report.h"
#include "twin/allocate.h"

#include <stdlib.h>

static void print_result(const tk_options *options, const tk_plan2 *plan, tk_status status,
                         const tk_report2 *report, const uint8_t *reader_key,
                         const uint8_t *tag_key) {
    const tk_config2 *config = &options->config;
    tk_advice advice = tk_advise(options, plan, status, report);
    if (options->json) {
        tk_json json = {0};
        tk_json_open(&json, NULL, '{');
        tk_json_pairing(&json, plan, status, report, &advice);
        tk_json_key(&json, "reader_key", reader_key, config->key_bits);
        tk_json_key(&json, "tag_key", tag_key, config->key_bits);
        tk_json_close(&json, '}');
    } else {
        tk_print_config(config);
        tk_print_pairing(plan, status, report, &advice);
        tk_print_key("reader key", reader_key, config->key_bits);
        tk_print_key("tag key", tag_key, config->key_bits);
    }
}

int tk_run_command(const tk_options *options) {
    tk_plan2 plan;
    uint64_t seed = 0;
    tk_file record = {0};
    if (!tk_plan_or_advise(&plan, options) || !tk_choose_seed(options, &seed) ||
        (options->record != NULL && !tk_record_begin(&record, options->record, &plan.config)))
        return TK_EXIT_FAILED;

    tk_tag tag;
    tk_tag_init(&tag, plan.config.hash_bits, plan.config.memory_bits);
    tk_channel channel = {.device = tk_tag_device(&tag),
                          .noise = options->channel_noise,
                          .rng = tk_rng_split(seed, 0),
                          .watch = options->record != NULL ? tk_record_slot : NULL,
                          .watch_context = &record};
    tk_link link = tk_channel_link(&channel);
    tk_rng seeded = tk_rng_split(seed, 1);
    tk_random random = options->seeded ? tk_rng_random(&seeded) : tk_os_random();

    uint8_t key[TK_MAX_KEY_BYTES];
    tk_report2 report = {.size = sizeof report};
    void *workspace = tk_allocate(plan.workspace_bytes);
    tk_status status =
        tk_pair2(&plan, &link, &random, workspace, plan.workspace_bytes, key, &report);
    free(workspace);

    bool recorded = options->record == NULL || tk_file_commit(&record);
    if (recorded)
        print_result(options, &plan, status, &report, status == TK_OK ? key : NULL,
                     tag.stage == TK_TAG_ACCEPTED ? tag.key : NULL);
    tk_wipe(key, sizeof key);
    return recorded && status == TK_OK ? TK_EXIT_OK : TK_EXIT_FAILED;
}

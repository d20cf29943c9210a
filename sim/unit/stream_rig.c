#include "unit/stream_rig.h"

#include "twin/allocate.h"

#include <string.h>

static void device_reset(void *context) {
    tk_rig *rig = context;
    /* A try that was given up must not be left for Eve to finish. */
    EXPECT(rig->resets++ == 0 || rig->tag.stage == TK_STREAM_ALARMED);
    rig->windows = rig->answers = 0;
    tk_stream_reset(&rig->tag);
}

static unsigned device_slot(void *context, unsigned rx, unsigned random) {
    tk_rig *rig = context;
    const tk_stream *tag = &rig->tag;
    bool its_own = tag->stage == TK_STREAM_REPLY || tag->stage == TK_STREAM_ACCEPTED;
    rig->chips += tk_stream_raw(tag) ? 1
                  : its_own          ? rig->plan.up_repetition
                                     : rig->plan.down_repetition;
    rig->slots++;
    rig->windows += tk_rig_begins(rig, TK_STREAM_COUNT);
    rig->answers += tk_rig_begins(rig, TK_STREAM_QUERY);
    rig->rx = rx;
    rig->random = random;
    if (rig->before != NULL)
        rig->before(rig);
    tk_stream_slot(&rig->tag, rig->rx, rig->random);
    return tag->tx;
}

static bool link_reset(void *context) {
    tk_rig *rig = context;
    return ++rig->link_calls != rig->fail_link_at &&
           tk_channel_link(&rig->channel).reset(&rig->channel);
}

static bool link_exchange(void *context, const uint8_t *slots, uint8_t *heard, size_t count) {
    tk_rig *rig = context;
    EXPECT(count > 0 && count <= TK_MAX_BATCH);
    return ++rig->link_calls != rig->fail_link_at &&
           tk_channel_link(&rig->channel).exchange(&rig->channel, slots, heard, count);
}

static bool fill(void *context, uint8_t *bytes, size_t count) {
    tk_rig *rig = context;
    return ++rig->random_calls != rig->fail_random_at &&
           tk_rng_random(&rig->rng).fill(&rig->rng, bytes, count);
}

tk_rig tk_rig_for(tk_config2 config, tk_rng *rng) {
    tk_rig rig = {.plan = tk_plan2_for(config), .rng = {tk_rng_next(rng)}};
    rig.channel = (tk_channel){.noise = config.noise, .rng = {tk_rng_next(rng)}};
    tk_stream_init(&rig.tag, config.group, config.key_bits, config.form == TK_UPLINK);
    return rig;
}

tk_status tk_rig_pair(tk_rig *rig) {
    size_t bytes = rig->plan.workspace_bytes;
    uint8_t *workspace = tk_allocate(bytes + 1), key[TK_MAX_KEY_BYTES], tag_key[TK_MAX_KEY_BYTES];
    memset(workspace, 0xa5, bytes + 1);
    memset(key, 0xa5, sizeof key);
    rig->channel.device = (tk_device){.context = rig, .reset = device_reset, .slot = device_slot};
    rig->link_calls = rig->random_calls = rig->resets = rig->slots = 0;
    rig->chips = 0;
    rig->report.size = sizeof rig->report;
    tk_status status = tk_pair2(&rig->plan, &(tk_link){rig, link_reset, link_exchange, NULL},
                                &(tk_random){rig, fill}, workspace + 1, bytes, key, &rig->report);

    tk_stream_key(&rig->tag, tag_key);
    EXPECT(tk_all_zero(workspace + 1, bytes));
    EXPECT(rig->report.tries == rig->resets && rig->resets <= rig->plan.most_tries);
    if (status == TK_OK) {
        EXPECT(tk_stream_accepted(&rig->tag) && memcmp(key, tag_key, sizeof key) == 0);
        EXPECT(rig->report.common.distance_log2 <= TK_DISTANCE_LOG2);
    } else {
        EXPECT(tk_all_zero(key, sizeof key));
        EXPECT(status == TK_LINK_FAILED || rig->tag.stage == TK_STREAM_ALARMED);
    }
    free(workspace);
    return status;
}

/* The reader against arbitrary replies. An honest tag answers except where the input says
 * otherwise, so that the fuzzer gets past the early checks and into every phase. */
#include "fuzz/fuzz.h"

#include "twin/allocate.h"
#include "twin/channel.h"

#include <string.h>

typedef struct {
    tk_channel channel;
    tk_input input;
    unsigned honest, dishonest, pattern; /* replies to let pass, then replies to replace */
    unsigned long slots;
} peer;

static uint8_t reply(peer *p, uint8_t truth) {
    if (p->honest == 0 && p->dishonest == 0 && p->input.left > 0) {
        unsigned scales = tk_take(&p->input);
        p->honest = tk_take(&p->input) << scales % 4;
        p->dishonest = 1 + (tk_take(&p->input) << scales / 4 % 8) / 8;
        p->pattern = tk_take(&p->input);
    }
    if (p->honest > 0)
        p->honest--;
    else if (p->dishonest > 0)
        return (uint8_t)(p->pattern & 1U << --p->dishonest % 8);
    return truth;
}

static bool reset(void *context) {
    peer *p = context;
    return tk_channel_link(&p->channel).reset(&p->channel);
}

/* Leaves the reader's votes alone at first: any energy there ends the pairing at once. */
static bool exchange(void *context, const uint8_t *slots, uint8_t *heard, size_t count) {
    peer *p = context;
    p->slots += count;
    tk_require(count <= TK_MAX_BATCH && p->slots < 200000, "the reader stops");
    tk_channel_link(&p->channel).exchange(&p->channel, slots, heard, count);
    for (size_t i = 0; i < count; i++) {
        bool vote = i + 1 < count && slots[i + 1] == TK_SEND_1;
        if (slots[i] != TK_LISTEN)
            heard[i] = 0xff;
        else if (!vote || p->pattern % 16 == 15)
            heard[i] = reply(p, heard[i]);
    }
    return true;
}

/* Short pairings, at each hash width. */
static const tk_plan *plan_for(unsigned choice) {
    static const tk_config configs[] = {{0.1, 0.45, 64, 512, 8, true},
                                        {0.15, 0.4, 128, 2048, 16, false},
                                        {0.05, 0.5, 64, 1024, 32, false},
                                        {0.2, 0.45, 64, 512, 64, true}};
    static tk_plan plans[4];
    if (plans[choice % 4].rounds == 0)
        tk_require(tk_make_plan(&plans[choice % 4], &configs[choice % 4]) == TK_OK, "a key fits");
    return &plans[choice % 4];
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static tk_tag tag;
    peer p = {.input = {data, size}};
    const tk_plan *plan = plan_for(tk_take(&p.input));
    tk_rng rng = {tk_take(&p.input)};
    tk_tag_init(&tag, plan->config.hash_bits, plan->config.memory_bits);
    p.channel = (tk_channel){
        .device = tk_tag_device(&tag), .noise = plan->config.noise, .rng = {tk_rng_next(&rng)}};

    uint8_t key[TK_MAX_KEY_BYTES], *workspace = tk_allocate(plan->workspace_bytes);
    memset(key, 0xff, sizeof key);
    tk_report report;
    tk_random random = tk_rng_random(&rng);
    tk_status status = tk_pair(plan, &(tk_link){&p, reset, exchange, NULL}, &random, workspace,
                               plan->workspace_bytes, key, &report);

    static const uint8_t no_key[TK_MAX_KEY_BYTES];
    tk_require(status == TK_OK || memcmp(key, no_key, sizeof key) == 0, "an abort gives no key");
    tk_require(status != TK_OK || report.distance_log2 <= TK_DISTANCE_LOG2, "a key is secret");
    tk_require(report.distilled_bits <= plan->config.memory_bits, "the tag is not overfilled");
    tk_require(workspace[0] == 0 && !memcmp(workspace, workspace + 1, plan->workspace_bytes - 1),
               "the workspace is wiped");
    free(workspace);
    return 0;
}

/* What tk_pair2 refuses, whatever the tag is. */
#include "unit/unit.h"

#include "twin/allocate.h"

typedef struct {
    unsigned kind, calls, slots, refusals;
    tk_rng rng;
} world;

static bool reset(void *context) {
    ((world *)context)->calls++;
    return true;
}

/* Enough of a tag that each reader goes on to draw more. */
static bool exchange(void *context, const uint8_t *slots, uint8_t *heard, size_t count) {
    world *w = context;
    w->slots += (unsigned)count;
    w->refusals +=
        memchr(slots, TK_SEND_0, count) == NULL && memchr(slots, TK_LISTEN, count) == NULL;
    for (size_t i = 0; i < count; i++)
        heard[i] = slots[i] == TK_LISTEN_RAW
                       ? (uint8_t)tk_rng_bit(&w->rng)
                       : i > 0 && slots[i - 1] / 2 == 1 && tk_rng_chance(&w->rng, 0.41);
    return true;
}

/* Zeros, ones, nothing written, a short cycle, mostly zeros, and the same good block again. */
static bool stuck(void *context, uint8_t *bytes, size_t count) {
    world *w = context;
    tk_rng same = {7};
    for (size_t i = 0; i < count && w->kind != 2; i++) {
        const uint64_t sparse = tk_rng_next(&w->rng), again = tk_rng_next(&same);
        const uint64_t kinds[] = {
            0, 0xff, 0, 0x3c + 0x59 * (i % 5), sparse & sparse >> 8 & sparse >> 16, again};
        bytes[i] = (uint8_t)kinds[w->kind];
    }
    return true;
}

static tk_status pair(const tk_plan2 *plan, world *w, size_t less, tk_report2 *report) {
    uint8_t *workspace = tk_allocate(TK_DEFAULT_WORKSPACE_BYTES), key[TK_MAX_KEY_BYTES] = {1};
    tk_status status = tk_pair2(plan, &(tk_link){w, reset, exchange, NULL}, &(tk_random){w, stuck},
                                workspace, plan->workspace_bytes - less, key, report);
    EXPECT(tk_all_zero(key, sizeof key));
    free(workspace);
    return status;
}

static void stuck_sources_are_refused(tk_rng *rng) {
    for (tk_form form = TK_BUFFERED; form <= TK_UPLINK; form++) {
        tk_config2 config = tk_config2_for(form);
        config.passive = true;
        tk_plan2 plan = tk_plan2_for(config);
        for (unsigned kind = 0; kind < 6; kind++) {
            world w = {.kind = kind, .rng = {tk_rng_next(rng)}};
            EXPECT(pair(&plan, &w, 0, NULL) == TK_RANDOM_FAILED && w.refusals == 1);
        }
    }
}

static void stale_plans_are_refused(tk_rng *rng) {
    (void)rng;
    tk_plan2 good = tk_plan2_for(tk_config2_for(TK_UPLINK));
    tk_plan2 plans[] = {good, good, good, good, good, good, good, {0}};
    plans[0].size -= 8;
    plans[1].version++;
    plans[2].internal.witness_count = 0;
    memset(plans[3].internal.witnesses, 0xff, sizeof plans[3].internal.witnesses);
    memset(plans[4].internal.witnesses->score, 0xff, sizeof(double));
    plans[5].internal.first_look = 0;
    plans[6].group = 2;
    world w = {0};
    for (unsigned i = 0; i < sizeof plans / sizeof *plans; i++)
        EXPECT(pair(&plans[i], &w, 0, NULL) == (i < 2 ? TK_STALE_PLAN : TK_BAD_ARGUMENT));
    EXPECT(pair(&good, &w, 1, NULL) == TK_WORKSPACE_TOO_SMALL);
    EXPECT(pair(&good, &w, 0, &(tk_report2){0}) == TK_BAD_ARGUMENT);
    EXPECT(w.calls == 0 && w.slots == 0);
}

const tk_test tk_pair_tests[] = {
    {"every reader refuses a stuck or repeating random source", stuck_sources_are_refused},
    {"a stale or damaged plan, or a report of another size, is refused before anything is sent",
     stale_plans_are_refused},
    {NULL, NULL},
};

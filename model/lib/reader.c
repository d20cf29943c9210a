/* One pairing from start to end, and the workspace that it runs in. */
#include "lib/reader.h"

#include "lib/cascade.h"
#include "lib/plan.h"

#include <stdalign.h>
#include <string.h>

void tk_wipe(void *memory, size_t bytes) {
    /* The compiler cannot know what a volatile pointer calls, so it cannot drop the call. */
    void *(*volatile set)(void *, int, size_t) = memset;
    set(memory, 0, bytes);
}

enum {
    ARRAYS = 4
};

static void array_words(const tk_plan *plan, size_t words[ARRAYS]) {
    words[0] = tk_bits_words(plan->config.memory_bits);
    words[1] = tk_cascade_words(plan->config.memory_bits);
    words[2] = tk_bits_words(plan->internal.max_groups);
    words[3] = (size_t)plan->internal.max_queries + 1;
}

size_t tk_reader_bytes(const tk_plan *plan) {
    size_t words[ARRAYS], bytes = alignof(tk_reader) + sizeof(tk_reader);
    array_words(plan, words);
    for (unsigned i = 0; i < ARRAYS; i++)
        bytes += words[i] * sizeof(uint32_t);
    return bytes;
}

static tk_reader *place_reader(const tk_plan *plan, uint8_t *workspace) {
    memset(workspace, 0, tk_reader_bytes(plan));
    tk_reader *reader = (void *)(workspace + -(uintptr_t)workspace % alignof(tk_reader));
    uint32_t **arrays[ARRAYS] = {&reader->string, &reader->scratch, &reader->replies,
                                 &reader->queries};
    uint32_t *next = (void *)(reader + 1);
    size_t words[ARRAYS];
    array_words(plan, words);
    for (unsigned i = 0; i < ARRAYS; next += words[i++])
        *arrays[i] = next;
    return reader;
}

tk_status tk_reader_draw(tk_reader *reader, unsigned bits, uint64_t *value) {
    for (*value = 0; bits > 0; bits--) {
        if (reader->random_bits == 0) {
            if (!reader->random->fill(reader->random->context, reader->random_bytes,
                                      sizeof reader->random_bytes))
                return TK_RANDOM_FAILED;
            reader->random_bits = 8 * sizeof reader->random_bytes;
        }
        unsigned at = --reader->random_bits;
        *value = *value << 1 | ((unsigned)reader->random_bytes[at / 8] >> at % 8 & 1U);
    }
    return TK_OK;
}

unsigned tk_reader_words(const tk_reader *reader) {
    unsigned width = reader->plan->config.hash_bits;
    return (reader->report.distilled_bits + width - 1) / width;
}

uint64_t tk_reader_word(const tk_reader *reader, unsigned index) {
    unsigned width = reader->plan->config.hash_bits;
    uint64_t word = 0;
    for (unsigned i = 0; i < width; i++)
        word = word << 1 | tk_bit(reader->string, (size_t)index * width + i);
    return word;
}

static tk_status run(tk_reader *reader) {
    static tk_status (*const steps[])(tk_reader *) = {tk_distil, tk_reconcile, tk_verify,
                                                      tk_amplify};
    const tk_link *link = reader->wire.link;
    if (!link->reset(link->context))
        return TK_LINK_FAILED;
    tk_wire_coded_frame(&reader->wire, TK_HELLO, tk_fill_order(reader->plan->rounds));

    tk_status status = TK_OK;
    for (size_t i = 0; i < sizeof steps / sizeof *steps && status == TK_OK; i++)
        status = steps[i](reader);
    if (status != TK_OK)
        tk_wire_refuse(&reader->wire);
    return status;
}

tk_status tk_pair(const tk_plan *plan, const tk_link *link, const tk_random *random,
                  void *workspace, size_t workspace_bytes, uint8_t key[TK_MAX_KEY_BYTES],
                  tk_report *report) {
    if (key != NULL)
        memset(key, 0, TK_MAX_KEY_BYTES);
    if (report != NULL)
        *report = (tk_report){0};
    /* Only a plan that succeeded has a workspace size. */
    if (key == NULL || workspace == NULL || plan == NULL || plan->workspace_bytes == 0 ||
        !tk_config_valid(&plan->config) || link == NULL || link->reset == NULL ||
        link->exchange == NULL || random == NULL || random->fill == NULL)
        return TK_BAD_ARGUMENT;
    if (workspace_bytes < tk_reader_bytes(plan))
        return TK_WORKSPACE_TOO_SMALL;

    tk_reader *reader = place_reader(plan, workspace);
    reader->plan = plan;
    reader->random = random;
    reader->report.rounds = plan->rounds;
    reader->report.forgery_log2 = plan->forgery_log2;
    reader->wire.link = link;
    reader->wire.report = &reader->report;
    reader->wire.hash_bits = plan->config.hash_bits;

    tk_status status = run(reader);
    if (status == TK_OK)
        memcpy(key, reader->key, TK_MAX_KEY_BYTES);
    if (report != NULL)
        *report = reader->report;
    tk_wipe(workspace, tk_reader_bytes(plan));
    return status;
}

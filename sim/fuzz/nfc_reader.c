/* The NFC reader against a link that lies. An honest tag answers except where the input says
 * otherwise, so that the fuzzer gets into every phase. */
#include "fuzz/fuzz.h"

#include "lib/nfc_reader.h"
#include "twin/allocate.h"
#include "twin/nfc_field.h"

enum {
    FLIP_HEARD,
    FILL_PAUSE,
    OTHER_LENGTH,
    OTHER_VERDICT,
    FORGED, /* at once, and the tag hears nothing */
    TOGGLE_HELD_UP,
    TOGGLE_MISSING, /* of whispers */
    BROWN_OUT,
    LIES
};

typedef struct {
    tk_nfc_field field; /* first, as its own link takes this structure for it */
    tk_input input;
    unsigned honest; /* exchanges before the next lie */
    unsigned long exchanges;
    uint64_t filled_pause, filled_cycles;
    uint8_t key[TK_MAX_KEY_BYTES]; /* the last that the tag accepted: a brown-out may take it */
    bool hidden; /* a sound was passed off as silence, which the model rules out */
} peer;

static uint64_t fill(void *context, uint32_t pause) {
    const peer *p = context;
    return pause == p->filled_pause ? p->filled_cycles : 0;
}

static tk_nfc_heard exchange(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                             tk_nfc_frame *reply) {
    peer *p = context;
    uint8_t key[TK_MAX_KEY_BYTES];
    tk_nfc_link truth = tk_nfc_field_link(&p->field);
    tk_require(++p->exchanges < 5000, "the reader stops");
    tk_require(frame == NULL || frame->bits - 1 < 8 * sizeof frame->data, "a frame fits a FIFO");
    if (tk_nfc_field_key(&p->field, key))
        memcpy(p->key, key, sizeof key);
    if (p->input.left == 0 || p->honest-- > 0)
        return truth.exchange(p, frame, timeout_us, reply);

    unsigned lie = tk_take(&p->input), value = tk_take(&p->input) * 2 + lie / 128;
    lie = lie % 128 % LIES;
    p->honest = tk_take(&p->input) % 64;
    p->field.held_up ^= lie == TOGGLE_HELD_UP;
    p->field.misses_whispers ^= lie == TOGGLE_MISSING;
    if (lie == BROWN_OUT)
        p->field.powered = 0;
    if (lie == FILL_PAUSE) {
        p->filled_pause = p->field.pauses + value / 4;
        p->filled_cycles =
            (uint64_t[]){~UINT64_C(0), 0xfffff, ~UINT64_C(0xff), 0xffff00}[value % 4];
    }
    if (lie == FORGED) {
        memset(reply->data, (int)value, sizeof reply->data);
        reply->bits = TK_NFC_DRAW_BITS;
        return TK_NFC_FRAME;
    }
    tk_nfc_heard heard = truth.exchange(p, frame, timeout_us, reply);
    if (lie == FLIP_HEARD)
        reply->data[value / 8] ^= (uint8_t)(1U << value % 8);
    if (lie == OTHER_LENGTH)
        reply->bits = (size_t)value * 2;
    p->hidden |= lie == OTHER_VERDICT && value % 5 == TK_NFC_SILENCE && heard != TK_NFC_SILENCE;
    return lie == OTHER_VERDICT ? (tk_nfc_heard)(value % 5) : heard;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    peer p = {.input = {data, size}};
    unsigned choice = tk_take(&p.input);
    tk_nfc_config config = {choice & 1 ? 128 : 64, 1 + choice / 2 % 8, 500000 >> choice / 16 % 4,
                            0};
    tk_nfc_plan plan;
    tk_require(tk_nfc_make_plan(&plan, &config) == TK_OK, "a key fits");
    tk_rng rng = {tk_take(&p.input)};
    p.field = tk_nfc_field_new(config.key_bits, config.quiet, tk_rng_next(&rng));
    bool whispered = p.field.twin.whispers = choice & 128;
    p.field.fill = fill;
    p.field.fill_context = &p;
    p.field.jitter_us = choice & 64 ? 2000 : 0;
    p.honest = tk_take(&p.input) % 64;
    tk_nfc_link link = tk_nfc_field_link(&p.field);
    link.exchange = exchange;

    uint8_t key[TK_MAX_KEY_BYTES];
    uint8_t *workspace = tk_allocate(TK_NFC_WORKSPACE_BYTES);
    memset(key, 0xff, sizeof key);
    tk_nfc_report report;
    tk_random random = tk_rng_random(&rng);
    tk_status status = tk_nfc_pairing_call(whispered)(&config, &link, &random, workspace,
                                                      TK_NFC_WORKSPACE_BYTES, key, &report);

    bool shared = memcmp(key, p.key, sizeof key) == 0;
    tk_require(status != TK_OK || shared || p.hidden, "the tag accepted the reader's key");
    tk_require((status == TK_QUIET_TOO_SHORT) ==
                   (whispered && config.quiet < TK_NFC_MIN_WHISPER_QUIET),
               "only whispering needs a longer QUIET");
    tk_require(status == TK_OK || tk_all_zero(key, sizeof key), "an abort gives no key");
    tk_require(p.field.on == (status == TK_OK), "the field stays on only for a key");
    tk_require(report.tries <= plan.most_tries, "the tries are capped");
    tk_require(tk_all_zero(workspace, TK_NFC_WORKSPACE_BYTES), "the workspace is wiped");
    free(workspace);
    return 0;
}

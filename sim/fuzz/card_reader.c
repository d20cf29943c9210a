/* The card's calls against a card that says anything, but does not know the key. None may succeed,
 * or make a key kept; and each must end, with the field off. One input byte chooses each reply. */
#include "fuzz/fuzz.h"

#include "lab/card_desk.h"
#include "lib/card_frames.h"

typedef struct {
    tk_input input;
    uint32_t now;
    bool on;
} radio;

static const uint8_t uid[TK_CARD_UID_BYTES + 1] = {0x1f, 1, 2, 3, 0x1f ^ 1 ^ 2 ^ 3};

static bool field(void *context, bool on) {
    ((radio *)context)->on = on;
    return true;
}

static uint32_t idle(void *context, uint32_t wait_us) {
    return ((radio *)context)->now += wait_us;
}

/* A reply of the shape that the frame asks for. */
static void play_along(radio *r, const tk_nfc_frame *frame, tk_nfc_frame *reply) {
    uint8_t bytes[TK_CARD_TOKEN_BYTES] = {0};
    if (frame->bits == TK_CARD_SHORT_BITS) {
        tk_card_encode(reply, (const uint8_t[]){4, 0}, 2, false);
    } else if (frame->data[0] != TK_CARD_SELECT) {
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] = (uint8_t)tk_take(&r->input);
        tk_card_encode(reply, bytes, sizeof bytes, true);
    } else if (frame->bits == (size_t)TK_CARD_HEADER_BYTES * TK_CARD_BYTE_BITS) {
        tk_card_encode(reply, uid, sizeof uid, false);
    } else {
        tk_card_encode(reply, bytes, 1, true);
    }
}

static tk_nfc_heard exchange(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                             tk_nfc_frame *reply) {
    radio *r = context;
    unsigned choice = tk_take(&r->input);
    r->now += choice == 0 ? timeout_us : 1000;
    if (choice < 8)
        return choice == 7 ? TK_NFC_FAULT : choice >= 4 ? TK_NFC_GARBLED : TK_NFC_SILENCE;
    if (choice >= 32 && frame != NULL) {
        play_along(r, frame, reply);
        return TK_NFC_FRAME;
    }
    reply->bits = (tk_take(&r->input) * 2 + choice % 2) % (8 * sizeof reply->data + 1);
    for (size_t i = 0; i < sizeof reply->data; i++)
        reply->data[i] = (uint8_t)(i < 12 ? tk_take(&r->input) : 0xff);
    return TK_NFC_FRAME;
}

/* No reply here passes for a draw of a healthy source, so no pairing succeeds either. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    radio r = {.input = {data, size}};
    unsigned seed = tk_take(&r.input);
    tk_rng rng = tk_rng_split(seed, 0);
    tk_ram_store keys = {.count = 3};
    for (unsigned i = 0; i < keys.count; i++) {
        memcpy(keys.keys[i].uid, uid, TK_CARD_UID_BYTES);
        tk_rng_fill(&rng, keys.keys[i].key, TK_CARD_KEY_BYTES);
        keys.keys[i].state = (tk_key_state)i;
    }
    const tk_nfc_link link = {&r, field, exchange, idle};
    const tk_random random = tk_rng_random(&rng);
    const tk_card_store store = tk_ram_store_on(&keys);
    tk_card_config config = TK_CARD_DEFAULTS;
    config.whispered = seed % 2;
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES];
    tk_status status = seed % 3 == 0   ? tk_card_verify(&link, &random, &store, NULL)
                       : seed % 3 == 1 ? tk_card_release(&link, &random, &store, NULL)
                                       : tk_card_enrol(&config, &link, &random, &store, workspace,
                                                       sizeof workspace, NULL);
    tk_require(status != TK_OK && keys.saves == 0, "nothing comes of a card without the key");
    tk_require(!r.on, "the field is left off");
    return 0;
}

#include "twin/card.h"

tk_card tk_card_new(uint64_t seed) {
    uint8_t uid[TK_CARD_UID_BYTES];
    tk_rng rng = tk_rng_split(seed, 4);
    tk_card_make_uid(uid, &rng);
    return (tk_card){.memory = tk_card_memory_new(uid, tk_rng_next(&rng))};
}

/* A reset counts as a first bit of 0. */
static void test_source(tk_card *card, bool sampled, bool bit) {
    if (card->in_reset) {
        card->last_bit = false;
        card->run = 1;
    } else if (sampled && card->run < TK_CARD_STUCK_RUN) {
        card->run = bit == card->last_bit ? card->run + 1 : 1;
        card->last_bit = bit;
    }
}

static unsigned clock_card(void *context, unsigned pins) {
    tk_card *card = context;
    tk_card_memory *memory = &card->memory;
    if (card->upset != NULL)
        pins = card->upset(card->upset_context, pins);
    bool deaf = card->run == TK_CARD_STUCK_RUN;
    /* While the memory is busy its data means nothing, so the card is given the wrong bit. */
    const tk_card_inputs in = {.pins = deaf ? pins & ~(unsigned)TK_NFC_PAUSE : pins,
                               .allow = !card->forbidden,
                               .erase = card->erase,
                               .mem_data = memory->data != (memory->busy > 0),
                               .mem_busy = memory->busy > 0};
    tk_card_outputs out = card->logic.clock ? card->logic.clock(card->logic.context, &in)
                                            : tk_card_twin_clock(&card->twin, &in);
    if (pins & TK_NFC_NO_CLOCK)
        return 0;
    card->in_reset = pins & TK_NFC_RESET;
    card->owned = out.owned && !card->in_reset;
    card->enrolled = out.enrolled && !card->in_reset;
    tk_card_memory_clock(memory, out.memory, card->in_reset);
    test_source(card, out.sample, pins & TK_NFC_RANDOM);
    return (out.load ? TK_NFC_LOAD : 0U) | (out.whisper ? TK_NFC_WHISPER : 0U) |
           (out.sample ? TK_NFC_SAMPLE : 0U);
}

static bool rests(void *context) {
    const tk_card *card = context;
    return card->in_reset || (tk_card_twin_rests(&card->twin) && card->memory.busy == 0);
}

/* A Verilated card has no port that shows its pairing's key. */
static bool pairing_key(void *context, uint8_t key[TK_MAX_KEY_BYTES]) {
    const tk_card *card = context;
    return card->logic.clock == NULL && tk_nfc_twin_key(card->twin.pairing, key);
}

void tk_card_put(tk_card *card, tk_nfc_field *field) {
    card->twin.pairing = &field->twin;
    card->in_reset = false;
    field->device = (tk_nfc_device){card, clock_card, pairing_key};
    field->device_rests = card->logic.clock == NULL ? rests : NULL;
    field->powered = 0;
}

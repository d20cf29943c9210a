#include "twin/card_core.h"

void tk_card_key_of(tk_nfc_poly remainder, uint8_t key[TK_CARD_KEY_BYTES]) {
    const tk_nfc_code *code = tk_nfc_code_for(8 * TK_CARD_KEY_BYTES);
    uint32_t cells[TK_NFC_CELLS];
    tk_nfc_cells_of(code, remainder, cells);
    for (unsigned i = 0; i < code->key_bits; i++)
        tk_shift_down(key, TK_CARD_KEY_BYTES, cells[code->width - 1 - i] & 1);
}

bool tk_card_twin_rests(const tk_card_twin *card) {
    return card->type_a.activity == TK_TYPE_A_LISTENING && card->life.job == TK_LIFE_IDLE &&
           card->life.asked && !tk_simon_twin_busy(&card->simon);
}

tk_card_outputs tk_card_twin_clock(tk_card_twin *card, const tk_card_inputs *in) {
    tk_nfc_twin *pairing = card->pairing;
    pairing->forbidden = !in->allow;
    pairing->yields = true;
    if (in->pins & TK_NFC_NO_CLOCK) {
        tk_nfc_twin_clock(pairing, in->pins);
        return (tk_card_outputs){0};
    }

    bool reset = in->pins & TK_NFC_RESET, has_air = tk_nfc_twin_free(pairing);
    if (has_air && !card->has_key && !card->life.loaded)
        tk_card_key_of(pairing->sum.remainder, card->key);
    card->has_key = has_air;

    tk_life_inputs to_life = {.reset = reset,
                              .erase = in->erase,
                              .mem_data = in->mem_data,
                              .mem_busy = in->mem_busy,
                              .random = in->pins & TK_NFC_RANDOM,
                              .frame.argument = card->type_a.bytes[1],
                              .encrypting = tk_simon_twin_encrypting(&card->simon),
                              .cipher_busy = tk_simon_twin_busy(&card->simon),
                              .key_bit = card->key[0] & 1,
                              .block_bit = card->block[0] & 1};
    tk_life_leads leads = tk_life_twin_leads(&card->life, &to_life);
    tk_type_a_inputs to_type_a = {.reset = reset,
                                  .air = tk_nfc_twin_timing(pairing),
                                  .data = in->mem_data,
                                  .hold = leads.hold || !has_air,
                                  .count = leads.count,
                                  .has_body = leads.has_body,
                                  .own_bit = leads.own_bit};
    to_life.frame = tk_type_a_twin_look(&card->type_a, &to_type_a);
    tk_life_outputs life = tk_life_twin_clock(&card->life, &to_life);
    to_type_a.wrong = life.wrong;
    tk_type_a_twin_clock(&card->type_a, &to_type_a, &to_life.frame);

    if (life.key_shift)
        tk_shift_down(card->key, sizeof card->key, life.key_bit);
    if (life.block_shift)
        tk_shift_down(card->block, sizeof card->block, life.block_bit);
    tk_simon_twin_clock(&card->simon, reset, life.start, card->key, card->block);

    card->to_life = to_life;
    card->leads = leads;
    card->from_life = life;

    unsigned air = tk_nfc_twin_clock(pairing, in->pins);
    pairing->skips = card->life.loaded;
    return (tk_card_outputs){.load = air & TK_NFC_LOAD || to_life.frame.load,
                             .whisper = air & TK_NFC_WHISPER,
                             .sample = air & TK_NFC_SAMPLE || life.sample,
                             .owned = life.owned,
                             .enrolled = life.enrolled,
                             .memory = life.memory};
}

/* A Verilated tk_card_core and its twin, in lockstep, against arbitrary frames, pauses and resets.
 * The card is a kept one, and the fuzzer does not know its key: so it must never write its memory.
 * The frames get their parity bits and CRC from here, or the fuzzer would not get past them. */
#include "fuzz/fuzz.h"

#include "bench/card_device.h"
#include "lab/card_desk.h"
#include "lib/card_frames.h"

typedef struct {
    tk_desk desk;
    tk_rtl_card rtl;
    uint32_t clocks;
} pair;

static tk_card_outputs clock_both(void *context, const tk_card_inputs *in) {
    pair *p = context;
    tk_card_outputs rtl = tk_rtl_card_logic(&p->rtl).clock(&p->rtl, in);
    tk_card_outputs twin = tk_card_twin_clock(&p->desk.card.twin, in);
    if (in->pins & TK_NFC_NO_CLOCK || p->clocks++ < 2)
        return twin;
    tk_require(tk_card_difference(&rtl, &twin) == NULL, "the pins are the twin's");
    tk_require(!rtl.memory.write, "only the key's owner can have the memory written");
    return twin;
}

static void send(pair *p, const uint8_t *bytes, size_t count, bool with_crc,
                 unsigned dropped_bits) {
    tk_nfc_frame frame, reply;
    tk_card_encode(&frame, bytes, count, with_crc);
    frame.bits -= dropped_bits < frame.bits ? dropped_bits : 0;
    tk_nfc_field_send(&p->desk.field, &frame);
    tk_nfc_field_listen(&p->desk.field, 2 * (uint64_t)TK_NFC_DELAY, &reply);
}

static void select_card(pair *p) {
    uint8_t bytes[TK_CARD_HEADER_BYTES + TK_CARD_UID_BYTES + 1] = {TK_CARD_SELECT,
                                                                   TK_CARD_WHOLE_UID};
    const uint8_t wake = TK_CARD_WUPA;
    tk_card_memory_get(&p->desk.card.memory, 0, bytes + TK_CARD_HEADER_BYTES,
                       TK_CARD_UID_BYTES + 1);
    send(p, &wake, 1, false, TK_CARD_BYTE_BITS - TK_CARD_SHORT_BITS);
    send(p, bytes, sizeof bytes, true, 0);
}

/* The low half of `kind` is a length, and its high half the move. */
static void move(pair *p, unsigned kind, tk_input *input) {
    tk_nfc_field *field = &p->desk.field;
    uint8_t bytes[16] = {TK_CARD_OWN};
    unsigned length = kind % 16, what = kind / 16;
    if (what == 0) {
        field->powered = 0;
        tk_nfc_field_wait(field, 2 + (uint64_t)8 * tk_take(input));
    } else if (what <= 2) {
        field->device.clock(field->device.context, TK_NFC_PAUSE);
        tk_nfc_field_wait(field, (uint64_t)tk_take(input) * (1 + length));
    } else if (what <= 5) {
        select_card(p);
    } else if (what <= 10) { /* one of the card's own commands */
        for (unsigned i = 1; i <= length; i++)
            bytes[i] = (uint8_t)(i == 1 ? tk_take(input) % 5 : tk_take(input));
        send(p, bytes, 1 + length, true, 0);
    } else {
        for (unsigned i = 0; i < length; i++)
            bytes[i] = (uint8_t)tk_take(input);
        send(p, bytes, length, what % 2, what >= 14 ? tk_take(input) % TK_CARD_BYTE_BITS : 0);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    enum {
        MOST_CLOCKS = 300000
    };
    static pair p;
    tk_input input = {data, size};
    unsigned seed = tk_take(&input);
    const tk_model *model = tk_model_at(seed % 2);
    p.clocks = 0;
    p.rtl = tk_rtl_card_on(tk_sim_open(model, seed + 1));
    tk_desk_open(&p.desk, tk_card_quiet_of(model), seed);
    tk_desk_issue(&p.desk);
    tk_desk_use(&p.desk, (tk_card_logic){&p, clock_both});
    p.desk.field.power_up_cycles = 1;
    p.desk.field.on = true;
    tk_nfc_field_wait(&p.desk.field, 1000);
    while (input.left > 0 && p.clocks < MOST_CLOCKS)
        move(&p, tk_take(&input), &input);
    tk_sim_close(p.rtl.sim);
    return 0;
}

#include "bench/card_traffic.h"

#include "lib/card_frames.h"
#include "lib/nfc_reader.h"

#include <string.h>

enum {
    UID_BITS = 8 * (TK_CARD_UID_BYTES + 1),
    SHORTEST_PAUSE = 14,
    LONGEST_PAUSE = 48,
    SLOWEST_READ = 48,
    /* The longest that a quick memory and the cipher keep a reply waiting. */
    REPLY_CYCLES = 2 * TK_SIMON_BUSY_CLOCKS + 256 * SLOWEST_READ
};

static unsigned below(tk_bench *bench, unsigned limit) {
    return tk_rng_below(&bench->rng, limit);
}

/* ---- Frames ---- */

typedef struct {
    uint8_t bytes[40];
    size_t count;
    bool with_crc;
    unsigned last_bits; /* unless 0, the last byte has only so many, and no parity bit */
} command;

static command request(tk_bench *bench) {
    return (command){{tk_bench_one_in(bench, 3) ? TK_CARD_REQA : TK_CARD_WUPA},
                     .count = 1,
                     .last_bits = TK_CARD_SHORT_BITS};
}

static command selection(tk_bench *bench, const uint8_t *uid) {
    unsigned bits = tk_rng_bit(&bench->rng) ? UID_BITS : below(bench, UID_BITS);
    command c = {{TK_CARD_SELECT, (uint8_t)(TK_CARD_ASK_UID + bits / 8 * 16 + bits % 8)},
                 .count = TK_CARD_HEADER_BYTES + (bits + 7) / 8,
                 .with_crc = bits == UID_BITS,
                 .last_bits = bits % 8};
    memcpy(c.bytes + TK_CARD_HEADER_BYTES, uid, TK_CARD_UID_BYTES);
    c.bytes[TK_CARD_HEADER_BYTES + TK_CARD_UID_BYTES] = tk_card_uid_check(uid);
    return c;
}

static command once_selected(tk_bench *bench, const uint8_t *answer) {
    command c = {.count = TK_CARD_HEADER_BYTES, .with_crc = true};
    tk_rng_fill(&bench->rng, c.bytes, sizeof c.bytes);
    unsigned dice = below(bench, 12);
    bool answers = answer != NULL && !tk_bench_one_in(bench, 4);
    c.bytes[0] = answers || dice > 3 ? TK_CARD_OWN : dice > 0 ? TK_CARD_READ : TK_CARD_HLTA;
    c.bytes[1] = (uint8_t)below(bench, c.bytes[0] == TK_CARD_OWN && below(bench, 10) > 0 ? 4 : 16);
    if (answers) {
        c.bytes[1] = TK_CARD_ANSWER;
        memcpy(c.bytes + TK_CARD_HEADER_BYTES, answer, TK_CARD_TOKEN_BYTES);
    }
    if (c.bytes[0] == TK_CARD_OWN && c.bytes[1] % 4 <= TK_CARD_ANSWER)
        c.count += TK_CARD_TOKEN_BYTES;
    return c;
}

/* In a way that leaves the parity bits and the CRC right. */
static void spoil_bytes(tk_bench *bench, command *c) {
    unsigned dice = below(bench, 4);
    if (dice == 0)
        c->count = 1 + below(bench, tk_bench_one_in(bench, 4) ? sizeof c->bytes : 11);
    else if (dice == 1)
        c->with_crc = !c->with_crc;
    else /* half of these hit the header */
        c->bytes[below(bench, dice == 2 ? 2 : (unsigned)c->count)] ^=
            (uint8_t)(1 << below(bench, 8));
}

static void spoil_bits(tk_bench *bench, tk_nfc_frame *frame) {
    unsigned at = below(bench, (unsigned)frame->bits), dice = below(bench, 4);
    if (dice == 0)
        frame->bits = at;
    else if (dice == 1)
        frame->bits += tk_rng_bit(&bench->rng) ? 1 : (size_t)-1;
    else
        frame->data[at / 8] ^= (uint8_t)(1 << at % 8);
}

/* Pauses at any distance, some as close as the card can tell apart. */
static void stray_pauses(tk_bench *bench, tk_nfc_field *field) {
    for (unsigned left = below(bench, 12); left > 0; left--) {
        field->device.clock(field->device.context, TK_NFC_PAUSE);
        tk_nfc_field_wait(field, below(bench, tk_bench_one_in(bench, 8) ? 1300 : 260));
    }
}

void tk_send_any_frame(tk_bench *bench, tk_nfc_field *field, const tk_type_a_twin *twin,
                       const uint8_t uid[TK_CARD_UID_BYTES], const uint8_t *answer) {
    unsigned state = tk_bench_one_in(bench, 16) ? below(bench, 3) : twin->state;
    command c = state == TK_TYPE_A_IDLE    ? request(bench)
                : state == TK_TYPE_A_READY ? selection(bench, uid)
                                           : once_selected(bench, answer);
    tk_nfc_frame frame;
    if (tk_bench_one_in(bench, 10))
        spoil_bytes(bench, &c);
    tk_card_encode(&frame, c.bytes, c.count, c.with_crc);
    frame.bits -= c.last_bits > 0 ? TK_CARD_BYTE_BITS - c.last_bits : 0;
    if (tk_bench_one_in(bench, 12))
        spoil_bits(bench, &frame);

    field->pause_cycles = SHORTEST_PAUSE + below(bench, LONGEST_PAUSE - SHORTEST_PAUSE + 1);
    field->own_clock = tk_rng_bit(&bench->rng);
    tk_nfc_field_send(field, &frame);
    if (tk_bench_one_in(bench, 16)) { /* the next frame comes too early */
        tk_nfc_field_wait(field, below(bench, 12000));
        stray_pauses(bench, field);
        return;
    }
    tk_nfc_field_wait(field, TK_NFC_DELAY);
    for (unsigned waited = 0; twin->activity != TK_TYPE_A_LISTENING && waited < 2 * REPLY_CYCLES;
         waited += TK_NFC_BIT)
        tk_nfc_field_wait(field, TK_NFC_BIT);
    tk_nfc_field_wait(field, TK_CARD_DEAF_CYCLES);
}

/* ---- Scenarios ---- */

static void expect(tk_bench *bench, const char *call, tk_status status, tk_status wanted) {
    if (status != wanted)
        tk_bench_fail(bench, "%s: %s", call, tk_status_text(status));
}

static void quick_memory(tk_bench *bench, tk_desk *desk) {
    desk->card.memory.read_clocks = tk_rng_bit(&bench->rng) ? 0 : below(bench, SLOWEST_READ + 1);
    desk->card.memory.write_clocks = below(bench, SLOWEST_READ);
}

void tk_kept_card_taps(tk_bench *bench, tk_desk *desk) {
    tk_desk_issue(desk);
    desk->card.memory.read_clocks = tk_rng_bit(&bench->rng) ? SLOWEST_READ : 0;
    desk->card.memory.write_clocks = 20;
    expect(bench, "verify", tk_desk_verify(desk), TK_OK);
    expect(bench, "release", tk_desk_release(desk), TK_OK);
    if (!tk_desk_erased(desk) || desk->field.off_grid > 0 || desk->card.memory.misuses > 0)
        tk_bench_fail(bench, "a key was left, a reply was off the grid, or the memory was misused");
}

void tk_card_whole_life(tk_bench *bench, tk_desk *desk) {
    desk->config.pairing.eve_noise_ppm = 200000; /* fewer draws */
    expect(bench, "enrol", tk_desk_enrol(desk), TK_OK);
    if (!tk_desk_enrolled(desk))
        tk_bench_fail(bench, "the card has not kept the store's key");
    expect(bench, "verify", tk_desk_verify(desk), TK_OK);
    bench->pairings++;
}

/* The twin holds the answer to its last nonce in its block. */
static void any_frames(tk_bench *bench, tk_desk *desk, unsigned count) {
    const tk_card_twin *twin = &desk->card.twin;
    uint8_t uid[TK_CARD_UID_BYTES];
    tk_desk_uid(desk, uid);
    for (; count > 0 && !bench->failed; count--) {
        bool stale = tk_bench_one_in(bench, 16); /* the block, when it is no answer */
        tk_send_any_frame(bench, &desk->field, &twin->type_a, uid,
                          twin->life.armed || stale ? twin->block : NULL);
    }
    if (desk->card.memory.misuses > 0)
        tk_bench_fail(bench, "the memory was misused");
}

/* Each round has its own memory, and ends in a reset out of the blue. */
void tk_kept_card_any_frames(tk_bench *bench, tk_desk *desk) {
    tk_card *card = &desk->card;
    tk_rng_fill(&bench->rng, card->memory.cells + UID_BITS, TK_MEMORY_KEY - UID_BITS);
    for (unsigned at = UID_BITS; at < TK_MEMORY_KEY; at++)
        card->memory.cells[at] &= 1;
    desk->field.power_up_cycles = 1;
    for (unsigned round = 0; round < 6 && !bench->failed; round++) {
        desk->store.count = 0;
        tk_desk_issue(desk);
        quick_memory(bench, desk);
        unsigned worn = round == 1 ? TK_MEMORY_FLAG : TK_MEMORY_KEY + below(bench, 128);
        card->memory.worn = round % 2 ? worn : 0;
        card->memory.cells[worn] |= round % 2;
        card->erase = round >= 4;
        desk->field.on = true;
        any_frames(bench, desk, card->erase ? 3 : 40);
        desk->field.on = false;
        tk_nfc_field_wait(&desk->field, 2);
    }
}

static tk_status pair(tk_desk *desk) {
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES], key[TK_MAX_KEY_BYTES];
    const tk_random random = tk_rng_random(&desk->rng);
    desk->config.pairing.eve_noise_ppm = 200000;
    return tk_nfc_pairing_call(desk->config.whispered)(&desk->config.pairing, &desk->link, &random,
                                                       workspace, sizeof workspace, key, NULL);
}

/* A blank card is first counted up to its total while pairing is not allowed. A pause counts twice
 * if it is a 0, as all are but the first and the one after the longer gap. */
void tk_candidate_any_frames(tk_bench *bench, tk_desk *desk) {
    const tk_nfc_twin *pairing = &desk->field.twin;
    quick_memory(bench, desk);
    desk->card.forbidden = desk->field.on = true;
    tk_nfc_field_wait(&desk->field, (uint64_t)(pairing->quiet_periods + 1) * TK_NFC_PERIOD);
    for (unsigned i = 0; i <= pairing->count.period / 2 && !bench->failed; i++) {
        desk->field.device.clock(desk->field.device.context, TK_NFC_PAUSE);
        tk_nfc_field_wait(&desk->field, i == 1 ? 130 : 60);
    }
    /* Its beacon comes now. A card that had accepted would be silent. */
    tk_nfc_field_wait(&desk->field, 2 * (uint64_t)TK_NFC_DELAY);
    desk->card.forbidden = false;
    expect(bench, "pairing", pair(desk), TK_OK);
    bench->pairings++;
    for (unsigned spell = 0; spell < 4; spell++) {
        any_frames(bench, desk, 12);
        tk_nfc_field_wait(&desk->field, TK_NFC_PERIOD + 2 * TK_NFC_DELAY);
    }
}

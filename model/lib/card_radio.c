#include "lib/card_radio.h"

#include "lib/card_frames.h"

#include <string.h>

/* ISO/IEC 14443-3 gives a card 5 ms to power up, to which this adds a margin. */
#define SLOWEST_POWER_UP_US UINT32_C(5100)
/* TK_CARD_DEAF_CYCLES at 13.56 MHz, rounded up. */
#define AFTER_REPLY_US UINT32_C(87)
/* Asking early costs a slow card nothing, so the first request suits one that takes 1 ms. */
#define QUICK_POWER_UP_US UINT32_C(1200)
/* A blank card at its default QUIET is heard within nine periods of 4.84 ms from its reset. */
#define BLANK_SILENCE_US UINT32_C(44000)

enum {
    /* A selected card takes the first request for a faulty frame, and noise may spoil another. */
    LEAST_REQUESTS = 3,
    ATQA_BYTES = 2,
    ATQA_LONG_UID = 0xc0, /* the bits of its first byte that give the UID's size */
    UID_AND_CHECK = TK_CARD_UID_BYTES + 1,
    SAK_BYTES = 1,
    LONGEST_REPLY = TK_CARD_TOKEN_BYTES + TK_CARD_CRC_BYTES,
    BEACON_BITS = 9 /* all of them 1s */
};

static uint32_t idle(const tk_card_radio *radio, uint32_t us) {
    return radio->link->clock(radio->link->context, us);
}

static void be_patient(tk_card_radio *radio, uint32_t us) {
    radio->since = idle(radio, 0);
    radio->patience_us = us;
}

tk_status tk_card_radio_start(tk_card_radio *radio) {
    if (!radio->link->field(radio->link->context, true))
        return TK_LINK_FAILED;
    be_patient(radio, SLOWEST_POWER_UP_US);
    idle(radio, QUICK_POWER_UP_US);
    return TK_OK;
}

tk_status tk_card_radio_restart(tk_card_radio *radio) {
    if (!radio->link->field(radio->link->context, false))
        return TK_LINK_FAILED;
    idle(radio, TK_CARD_RESET_US);
    return tk_card_radio_start(radio);
}

/* A link may round a frame's length up to whole bytes. */
static bool has_length(const tk_nfc_frame *frame, size_t bits) {
    return frame->bits == bits || frame->bits == (bits + 7) / 8 * 8;
}

/* Sends the frame, and takes a reply of `count` bytes. Returns TK_OK, TK_NO_CARD for silence,
 * TK_BLANK_CARD for a beacon or a draw, TK_GARBLED for anything else, or TK_LINK_FAILED. */
static tk_status ask(tk_card_radio *radio, const tk_nfc_frame *frame, uint32_t timeout_us,
                     uint8_t *bytes, size_t count) {
    tk_nfc_frame reply;
    tk_nfc_heard heard = radio->link->exchange(radio->link->context, frame, timeout_us, &reply);
    if (heard == TK_NFC_SILENCE)
        return TK_NO_CARD;
    if (heard != TK_NFC_FRAME && heard != TK_NFC_GARBLED)
        return TK_LINK_FAILED;
    idle(radio, AFTER_REPLY_US);
    if (heard == TK_NFC_GARBLED)
        return TK_GARBLED;
    bool beacon = has_length(&reply, BEACON_BITS) && reply.data[0] == 0xff;
    bool draw = has_length(&reply, TK_NFC_DRAW_BITS);
    radio->heard_draw = draw;
    if (beacon || draw)
        return TK_BLANK_CARD;
    bool whole = has_length(&reply, count * TK_CARD_BYTE_BITS);
    return whole && tk_card_decode(&reply, bytes, count) ? TK_OK : TK_GARBLED;
}

/* The same for a frame of bytes, and a reply that each have a CRC. `reply` needs room for it. */
static tk_status ask_with_crc(tk_card_radio *radio, const uint8_t *command, size_t size,
                              uint32_t timeout_us, uint8_t *reply, size_t count) {
    tk_nfc_frame frame;
    tk_card_encode(&frame, command, size, true);
    count += TK_CARD_CRC_BYTES;
    tk_status status = ask(radio, &frame, timeout_us, reply, count);
    return status == TK_OK && tk_card_crc(reply, count) != 0 ? TK_GARBLED : status;
}

/* A tk_nfc_link does not say where two replies collided, so only one card may be in the field. */
static tk_status activate(tk_card_radio *radio, uint8_t uid[TK_CARD_UID_BYTES]) {
    const uint32_t timeout_us = UINT32_C(1000) * TK_CARD_REPLY_MS;
    tk_nfc_frame frame = {TK_CARD_SHORT_BITS, {TK_CARD_WUPA}};
    uint8_t reply[LONGEST_REPLY];
    tk_status status = ask(radio, &frame, timeout_us, reply, ATQA_BYTES);
    if (status != TK_OK)
        return status;
    radio->heard_card = true;
    if (reply[0] & ATQA_LONG_UID)
        return TK_FOREIGN_CARD;

    uint8_t command[TK_CARD_HEADER_BYTES + UID_AND_CHECK] = {TK_CARD_SELECT, TK_CARD_ASK_UID};
    uint8_t *claimed = command + TK_CARD_HEADER_BYTES;
    tk_card_encode(&frame, command, TK_CARD_HEADER_BYTES, false);
    status = ask(radio, &frame, timeout_us, claimed, UID_AND_CHECK);
    if (status != TK_OK)
        return status;
    if (claimed[TK_CARD_UID_BYTES] != tk_card_uid_check(claimed))
        return TK_GARBLED;
    memcpy(uid, claimed, TK_CARD_UID_BYTES);

    command[1] = TK_CARD_WHOLE_UID;
    status = ask_with_crc(radio, command, sizeof command, timeout_us, reply, SAK_BYTES);
    return status == TK_OK && reply[0] != 0 ? TK_FOREIGN_CARD : status;
}

/* Which of two failures names the cause. Noise can make a reply look like another kind of card's,
 * and a blank card's beacons garble whatever else is there. */
static unsigned weight(tk_status status) {
    switch (status) {
    case TK_BLANK_CARD:
        return 3;
    case TK_GARBLED:
        return 2;
    case TK_FOREIGN_CARD:
        return 1;
    default:
        return 0;
    }
}

/* Asks for as long as the card may be busy, and then LEAST_REQUESTS times more. */
static tk_status select_card(void *context, uint8_t uid[TK_CARD_UID_BYTES]) {
    tk_card_radio *radio = context;
    tk_status verdict = TK_NO_CARD;
    for (unsigned late_requests = 0; late_requests < LEAST_REQUESTS;) {
        late_requests += idle(radio, 0) - radio->since >= radio->patience_us;
        tk_status status = activate(radio, uid);
        if (status == TK_BLANK_CARD && radio->heard_draw)
            return status; /* a busy candidate beacons too, but only a blank card draws */
        if (status == TK_OK || status == TK_LINK_FAILED)
            return status;
        if (weight(status) > weight(verdict))
            verdict = status;
    }
    if (verdict != TK_NO_CARD)
        return verdict;
    if (radio->heard_card)
        return TK_CARD_LOST;
    /* A blank card would still be in its opening silence. */
    uint8_t atqa[ATQA_BYTES];
    tk_status status = ask(radio, NULL, BLANK_SILENCE_US, atqa, sizeof atqa);
    /* Nothing has answered a request, and no card sends an ATQA unasked. */
    return status == TK_OK || status == TK_GARBLED ? TK_ONLY_NOISE : status;
}

/* Every command of the card's own has a reply of TK_CARD_TOKEN_BYTES. */
static int transceive(void *context, const uint8_t *command, size_t size, uint8_t *reply,
                      size_t room, unsigned timeout_ms) {
    tk_card_radio *radio = context;
    uint8_t bytes[LONGEST_REPLY];
    uint32_t timeout_us = UINT32_C(1000) * timeout_ms;
    /* A candidate's beacon ends the listening, perhaps long before its memory is written. */
    be_patient(radio, timeout_us);
    tk_status status = ask_with_crc(radio, command, size, timeout_us, bytes, TK_CARD_TOKEN_BYTES);
    if (status != TK_OK)
        return status == TK_LINK_FAILED ? -1 : 0;
    memcpy(reply, bytes, room < TK_CARD_TOKEN_BYTES ? room : TK_CARD_TOKEN_BYTES);
    return TK_CARD_TOKEN_BYTES;
}

tk_card_link tk_card_radio_link(tk_card_radio *radio) {
    return (tk_card_link){radio, select_card, transceive};
}

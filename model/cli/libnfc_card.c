/* A tk_card_link over libnfc's documented calls, so on any reader that libnfc drives. Only a
 * PN532's settings and the meaning of its errors go round them. */
#include "cli/libnfc.h"

#ifdef TK_HAVE_LIBNFC

#include "cli/libnfc_call.h"
#include "lib/card_protocol.h"

#include <string.h>
#include <unistd.h>

enum {
    SELECTIONS = 3, /* of a card that was there: the first only ends its last selection */
    /* Together these outlast a blank card's opening silence, at its default QUIET. */
    PROBES = 5,
    PROBE_GAP_US = 10000,
    GET_GENERAL_STATUS = 0x04 /* a PN532's command, whose answer starts with its last error */
};

/* ---- The calls, each of which runs under tk_libnfc_call ---- */

static int call_set(tk_libnfc_job *job) {
    return nfc_device_set_property_bool(job->device, job->property, job->value != 0);
}

static int call_set_number(tk_libnfc_job *job) {
    return nfc_device_set_property_int(job->device, job->property, job->value);
}

static int call_select(tk_libnfc_job *job) {
    const nfc_modulation type_a = {NMT_ISO14443A, NBR_106};
    return nfc_initiator_select_passive_target(job->device, type_a, NULL, 0, &job->target);
}

/* libnfc can write 264 bytes, whatever room it is told of. The job has so many. */
static int call_send_bits(tk_libnfc_job *job) {
    return nfc_initiator_transceive_bits(job->device, job->bytes, job->size, NULL, job->answer,
                                         sizeof job->answer, NULL);
}

static int call_send_bytes(tk_libnfc_job *job) {
    return nfc_initiator_transceive_bytes(job->device, job->bytes, job->size, job->answer,
                                          sizeof job->answer, job->value);
}

/* ---- The link ---- */

static bool configure(tk_libnfc *reader, int (*call)(tk_libnfc_job *), nfc_property property,
                      int value) {
    int result =
        tk_libnfc_call(reader, call, &(tk_libnfc_job){.property = property, .value = value});
    /* A driver that lacks a setting does what a card needs by itself. */
    return result >= 0 || result == NFC_EDEVNOTSUPP || result == NFC_ENOTIMPL ||
           tk_libnfc_lost(reader, result);
}

static bool set(tk_libnfc *reader, nfc_property property, bool on) {
    return configure(reader, call_set, property, on);
}

/* Whether a call that used the air left the reader sound: if it failed, the fault was the air's or
 * the card's. libnfc has the same codes for some of each, so then the chip is asked. */
static bool is_sound_after(tk_libnfc *reader, int result) {
    if (result >= 0 || result == NFC_ERFTRANS || result == NFC_ETIMEOUT)
        return true;
    bool either = result == NFC_ECHIP || result == NFC_ETGRELEASED || result == NFC_EMFCAUTHFAIL;
    if (reader->has_pn53x && (either || result == NFC_EINVARG)) {
        const uint8_t request = GET_GENERAL_STATUS;
        uint8_t answer[TK_PN532_BYTES];
        if (reader->pn532.command(reader, &request, 1, answer) < 0 ||
            !tk_pn532_accept_status(&reader->pn532, answer[0]))
            return false;
    }
    return either || tk_libnfc_lost(reader, result);
}

/* Seven 1s mean nothing to an ordinary card. A blank one replies with its beacon, nine 1s. */
static bool hears_blank_card(tk_libnfc *reader) {
    bool heard = false;
    if (!set(reader, NP_HANDLE_CRC, false))
        return false;
    for (unsigned i = 0; i < PROBES && !heard; i++) {
        tk_libnfc_job probe = {.bytes = {0x7f}, .size = 7};
        usleep(PROBE_GAP_US);
        int bits = tk_libnfc_call(reader, call_send_bits, &probe);
        /* A driver that cannot send bits cannot tell a blank card from none. */
        if (bits == NFC_EDEVNOTSUPP || bits == NFC_ENOTIMPL)
            break;
        if (!is_sound_after(reader, bits))
            return false;
        heard = bits == 8 && probe.answer[0] == 0xff;
    }
    return set(reader, NP_HANDLE_CRC, true) && heard;
}

/* Another program may have halted the card, and only a reset undoes that. */
static bool reset_card(tk_libnfc *reader) {
    for (unsigned on = 0; on < 2; on++) {
        if (!set(reader, NP_ACTIVATE_FIELD, on))
            return false;
        usleep(TK_CARD_RESET_US); /* a card takes no longer to power up */
    }
    return true;
}

/* libnfc rounds a time-out down to a power of two, so it is asked for twice as much. */
static bool wait_for_replies(tk_libnfc *reader, unsigned timeout_ms) {
    return configure(reader, call_set_number, NP_TIMEOUT_COM, 2 * (int)timeout_ms + 2);
}

/* Once a card has been seen the field stays on: a released card proves that only until a reset. */
static tk_status select_card(void *context, uint8_t uid[TK_CARD_UID_BYTES]) {
    tk_libnfc *reader = context;
    tk_libnfc_job job = {0};
    const nfc_iso14443a_info *card = &job.target.nti.nai;
    int found = 0;
    if ((!reader->saw_card && !reset_card(reader)) || !wait_for_replies(reader, 1))
        return TK_LINK_FAILED;
    for (unsigned i = 0; found <= 0 && i < (reader->saw_card ? SELECTIONS : 1); i++) {
        found = tk_libnfc_call(reader, call_select, &job);
        if (!is_sound_after(reader, found))
            return TK_LINK_FAILED;
    }
    if (found <= 0) {
        bool blank = hears_blank_card(reader);
        return tk_libnfc_error(reader) ? TK_LINK_FAILED : blank ? TK_BLANK_CARD : TK_NO_CARD;
    }
    reader->saw_card = true;
    if (card->szUidLen != TK_CARD_UID_BYTES || card->btSak != 0)
        return TK_FOREIGN_CARD;
    memcpy(uid, card->abtUid, TK_CARD_UID_BYTES);
    return TK_OK;
}

static int transceive(void *context, const uint8_t *command, size_t size, uint8_t *reply,
                      size_t room, unsigned timeout_ms) {
    tk_libnfc *reader = context;
    tk_libnfc_job job = {.size = size, .extra_ms = 2 * timeout_ms};
    /* Twice as long as tk_libnfc_call waits, so that a reader that hangs is not taken for a card
     * that is silent. */
    job.value = 2 * (int)(1000 * reader->timeout + job.extra_ms);
    memcpy(job.bytes, command, size);
    if (!wait_for_replies(reader, timeout_ms))
        return -1;
    int count = tk_libnfc_call(reader, call_send_bytes, &job);
    if (count < 0)
        return is_sound_after(reader, count) ? 0 : -1;
    memcpy(reply, job.answer, (size_t)count < room ? (size_t)count : room);
    return count;
}

bool tk_libnfc_open_plain(tk_libnfc *reader, const tk_options *options, tk_card_link *link) {
    *link = (tk_card_link){reader, select_card, transceive};
    /* With easy framing a PN532 would take our commands for MIFARE's. */
    return tk_libnfc_connect(reader, options, false) &&
           (!reader->has_pn53x || tk_pn532_tune_firmware(&reader->pn532)) &&
           set(reader, NP_INFINITE_SELECT, false) && set(reader, NP_EASY_FRAMING, false) &&
           set(reader, NP_AUTO_ISO14443_4, false);
}

#else

bool tk_libnfc_open_plain(tk_libnfc *reader, const tk_options *options, tk_card_link *link) {
    (void)link;
    return tk_libnfc_open(reader, options);
}

#endif

/* A tk_card_link over libnfc's documented calls alone, so on any reader that libnfc drives. */
#include "cli/libnfc.h"

#ifdef TK_HAVE_LIBNFC

#include "lib/card_protocol.h"

#include <nfc/nfc.h>
#include <string.h>
#include <unistd.h>

enum {
    SELECTIONS = 3, /* of a card that was there: the first only ends its last selection */
    /* Together these outlast a blank card's opening silence, at its default QUIET. */
    PROBES = 5,
    PROBE_GAP_US = 10000,
    LONGEST_REPLY = 264 /* libnfc can write so much, whatever room it is told of */
};

static bool set(tk_libnfc *reader, nfc_property property, bool on) {
    int result = nfc_device_set_property_bool(reader->device, property, on);
    /* A driver that lacks a setting does what a card needs by itself. */
    return result >= 0 || result == NFC_EDEVNOTSUPP || result == NFC_ENOTIMPL ||
           tk_libnfc_lost(reader, result);
}

/* Whether the fault is the air's or the card's, and not the reader's. */
static bool is_radio_fault(int result) {
    return result == NFC_ERFTRANS || result == NFC_ETIMEOUT || result == NFC_ECHIP ||
           result == NFC_ETGRELEASED || result == NFC_EMFCAUTHFAIL;
}

/* Seven 1s mean nothing to an ordinary card. A blank one replies with its beacon, nine 1s. */
static bool hears_blank_card(tk_libnfc *reader) {
    const uint8_t probe = 0x7f;
    uint8_t reply[LONGEST_REPLY];
    bool heard = false;
    if (!set(reader, NP_HANDLE_CRC, false))
        return false;
    for (unsigned i = 0; i < PROBES && !heard; i++) {
        usleep(PROBE_GAP_US);
        int bits = nfc_initiator_transceive_bits(reader->device, &probe, 7, NULL, reply,
                                                 sizeof reply, NULL);
        heard = bits == 8 && reply[0] == 0xff;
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
static void wait_for_replies(const tk_libnfc *reader, unsigned timeout_ms) {
    nfc_device_set_property_int(reader->device, NP_TIMEOUT_COM, 2 * (int)timeout_ms + 2);
}

/* Once a card has been seen the field stays on: a released card proves that only until a reset. */
static tk_status select_card(void *context, uint8_t uid[TK_CARD_UID_BYTES]) {
    tk_libnfc *reader = context;
    const nfc_modulation type_a = {NMT_ISO14443A, NBR_106};
    nfc_target target;
    int found = 0;
    if (!reader->saw_card && !reset_card(reader))
        return TK_LINK_FAILED;
    wait_for_replies(reader, 1);
    for (unsigned i = 0; found <= 0 && i < (reader->saw_card ? SELECTIONS : 1); i++) {
        found = nfc_initiator_select_passive_target(reader->device, type_a, NULL, 0, &target);
        if (found < 0 && !is_radio_fault(found) && !tk_libnfc_lost(reader, found))
            return TK_LINK_FAILED;
    }
    if (found <= 0) {
        bool blank = hears_blank_card(reader);
        return tk_libnfc_error(reader) ? TK_LINK_FAILED : blank ? TK_BLANK_CARD : TK_NO_CARD;
    }
    reader->saw_card = true;
    if (target.nti.nai.szUidLen != TK_CARD_UID_BYTES || target.nti.nai.btSak != 0)
        return TK_FOREIGN_CARD;
    memcpy(uid, target.nti.nai.abtUid, TK_CARD_UID_BYTES);
    return TK_OK;
}

static int transceive(void *context, const uint8_t *command, size_t size, uint8_t *reply,
                      size_t room, unsigned timeout_ms) {
    tk_libnfc *reader = context;
    uint8_t bytes[LONGEST_REPLY];
    wait_for_replies(reader, timeout_ms);
    int count = nfc_initiator_transceive_bytes(reader->device, command, size, bytes, sizeof bytes,
                                               (int)(1000 * reader->timeout + 2 * timeout_ms));
    if (count < 0)
        return is_radio_fault(count) || tk_libnfc_lost(reader, count) ? 0 : -1;
    memcpy(reply, bytes, (size_t)count < room ? (size_t)count : room);
    return count;
}

bool tk_libnfc_open_plain(tk_libnfc *reader, const char *name, unsigned timeout,
                          tk_card_link *link) {
    *link = (tk_card_link){reader, select_card, transceive};
    /* With easy framing a PN532 would take our commands for MIFARE's. */
    return tk_libnfc_connect(reader, name, timeout, false) &&
           set(reader, NP_INFINITE_SELECT, false) && set(reader, NP_EASY_FRAMING, false) &&
           set(reader, NP_AUTO_ISO14443_4, false);
}

#else

bool tk_libnfc_open_plain(tk_libnfc *reader, const char *name, unsigned timeout,
                          tk_card_link *link) {
    (void)link;
    return tk_libnfc_open(reader, name, timeout);
}

#endif

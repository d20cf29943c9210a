/* For code that serves both kinds of tag: the one that whispers, and the one that does not. */
#ifndef TK_NFC_READER_H
#define TK_NFC_READER_H

#include "lib/nfc_air.h"

typedef tk_status tk_nfc_pair_call(const tk_nfc_config *config, const tk_nfc_link *link,
                                   const tk_random *random, void *workspace, size_t workspace_bytes,
                                   uint8_t key[TK_MAX_KEY_BYTES], tk_nfc_report *report);

static inline tk_nfc_pair_call *tk_nfc_pairing_call(bool whispered) {
    return whispered ? tk_nfc_pair_whispered : tk_nfc_pair;
}

/* The silence with which that call opens a try. */
static inline uint32_t tk_nfc_wipe_us(bool whispered) {
    return whispered ? TK_NFC_WHISPER_OPENING_US : TK_NFC_OPENING_US;
}

#endif

#include "lib/nfc_session.h"

enum {
    /* A forged reply may start at once. This wait after one outlasts the tag's own turn, and the
     * 1172 cycles that the standard asks for. */
    AFTER_BEACON_US = TK_NFC_TURN_US
};

uint32_t tk_nfc_idle(const tk_nfc_session *s, uint32_t us) {
    return s->link->clock(s->link->context, us);
}

void tk_nfc_wait_out(const tk_nfc_session *s, uint32_t from, uint32_t us, uint32_t anyway) {
    uint32_t passed = tk_nfc_idle(s, anyway) - from;
    if (passed < us)
        tk_nfc_idle(s, us - passed);
}

static tk_status expect(tk_nfc_session *s, const tk_nfc_frame *frame, uint32_t us, bool silence,
                        tk_status otherwise) {
    tk_nfc_heard heard = s->link->exchange(s->link->context, frame, us, &s->reply);
    if (heard != TK_NFC_FRAME)
        s->reply.bits = 0;
    if (heard != TK_NFC_FRAME && heard != TK_NFC_SILENCE && heard != TK_NFC_GARBLED)
        return TK_LINK_FAILED;
    /* Noise may pass for a frame of a few bits, but hardly for one of these. */
    s->heard_tag |= tk_nfc_is_beacon(&s->reply) || s->reply.bits >= TK_NFC_DRAW_BITS;
    return (heard == TK_NFC_SILENCE) == silence ? TK_OK : otherwise;
}

tk_status tk_nfc_expect_silence(tk_nfc_session *s, const tk_nfc_frame *frame, uint32_t us,
                                tk_status otherwise) {
    return expect(s, frame, us, true, otherwise);
}

tk_status tk_nfc_expect_sound(tk_nfc_session *s, const tk_nfc_frame *frame, uint32_t us,
                              tk_status otherwise) {
    return expect(s, frame, us, false, otherwise);
}

tk_status tk_nfc_expect_beacon(tk_nfc_session *s, const tk_nfc_frame *frame, uint32_t us,
                               tk_status otherwise) {
    tk_status status = tk_nfc_expect_sound(s, frame, us, otherwise);
    tk_nfc_idle(s, AFTER_BEACON_US);
    return status;
}

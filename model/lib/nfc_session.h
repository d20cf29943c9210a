/* One call of the NFC reader: what it remembers, and its two ways of waiting. */
#ifndef TK_NFC_SESSION_H
#define TK_NFC_SESSION_H

#include "lib/nfc_air.h"

typedef struct {
    const tk_nfc_config *config;
    const tk_nfc_link *link;
    uint32_t wipe_us; /* the silence that shows that the tag has wiped itself */
    tk_nfc_plan plan;
    tk_nfc_report report;
    tk_nfc_frame frame, reply; /* the next to send, and the last that came */

    uint32_t began;      /* when the field first came on */
    uint32_t opened;     /* when this try's opening silence had been heard */
    bool quiet_measured; /* on a slow link: the tag has passed its extra test of QUIET */
    bool doubts_clock;   /* a closing beacon has seemed early, so the clock may be slow */
    bool heard_tag;      /* some reply was a whole frame of a tag's, and so no mere noise */
} tk_nfc_session;

/* A beacon is nine 1s, which a link may round up to two bytes. */
static inline bool tk_nfc_is_beacon(const tk_nfc_frame *reply) {
    return reply->bits > 8 && reply->bits <= 16 && reply->data[0] == 0xff;
}

/* Waits for at least `us`, and gives the time. */
uint32_t tk_nfc_idle(const tk_nfc_session *s, uint32_t us);

/* Waits until `us` have passed since the time `from`, and for at least `anyway`. */
void tk_nfc_wait_out(const tk_nfc_session *s, uint32_t from, uint32_t us, uint32_t anyway);

/* Each of these sends `frame`, unless it is NULL, and listens for `us`. It returns TK_OK if it
 * hears what it expects, TK_LINK_FAILED, or `otherwise`. */
tk_status tk_nfc_expect_silence(tk_nfc_session *s, const tk_nfc_frame *frame, uint32_t us,
                                tk_status otherwise);

/* Any sound will do. s->reply has no bits unless it was a frame. */
tk_status tk_nfc_expect_sound(tk_nfc_session *s, const tk_nfc_frame *frame, uint32_t us,
                              tk_status otherwise);

/* The same, and then it waits until the next frame may be sent. */
tk_status tk_nfc_expect_beacon(tk_nfc_session *s, const tk_nfc_frame *frame, uint32_t us,
                               tk_status otherwise);

#endif

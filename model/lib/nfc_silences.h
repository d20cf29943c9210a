/* The two silences that frame a try (docs/protocol-nfc.md). */
#ifndef TK_NFC_SILENCES_H
#define TK_NFC_SILENCES_H

#include "lib/nfc_session.h"

/* Counts a try, resets the tag, and hears its opening silence out. Returns TK_OK, TK_NO_TAG,
 * TK_NOT_QUIET, TK_WRONG_QUIET or TK_LINK_FAILED. */
tk_status tk_nfc_open_try(tk_nfc_session *s);

/* Sends s->frame, which is the pad, and hears the closing silence out. Returns TK_OK,
 * TK_TAG_REFUSED, TK_WRONG_QUIET, TK_TAG_LOST or TK_LINK_FAILED. */
tk_status tk_nfc_close_try(tk_nfc_session *s);

#endif

/* What `pair --tag nfc` and `dump` share: a reader or a board, and the wait for a tag. */
#ifndef TK_CLI_NFC_VISIT_H
#define TK_CLI_NFC_VISIT_H

#include "cli/reader.h"

typedef struct {
    tk_reader reader;
    double deadline;   /* by tk_port_now, for a tag to come; 0 until the wait begins */
    const char *error; /* what tk_status_text cannot tell */
} tk_nfc_visit;

/* Close it whatever it returns. */
bool tk_nfc_visit_open(tk_nfc_visit *visit, const tk_options *options);

/* After TK_NO_TAG: whether to look again. */
bool tk_nfc_visit_waits(tk_nfc_visit *visit);

/* Returns why the visit failed, which it has said, or NULL if only `status` can tell. */
const char *tk_nfc_visit_close(tk_nfc_visit *visit, tk_status *status);

#endif

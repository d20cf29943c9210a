/* Calls into libnfc that a time-out or a signal can end. Only for a build with libnfc.
 *
 * libnfc itself cannot be stopped: it waits again after a signal, starts its time-out afresh for
 * each part of an answer, and in some calls has none. So each call runs on a thread of its own,
 * which is left behind if it hangs. */
#ifndef TK_CLI_LIBNFC_CALL_H
#define TK_CLI_LIBNFC_CALL_H

#include "cli/libnfc.h"

#include <nfc/nfc.h>

/* A call's arguments and results. It gets a copy, since it may outlive its caller. */
typedef struct {
    nfc_context *context; /* these two are filled in from the reader */
    nfc_device *device;
    nfc_connstring name;
    uint8_t bytes[TK_PN532_BYTES], answer[TK_PN532_BYTES];
    size_t size;
    nfc_property property;
    int value;
    nfc_target target;
    unsigned extra_ms; /* the call may take so much longer than the reader's time-out */
} tk_libnfc_job;

/* Returns what `call` does. If that hangs, it notes why it gave up, abandons the reader, and
 * returns NFC_EOPABORTED, as every later call then does at once. Only one call may run at a time.
 */
int tk_libnfc_call(tk_libnfc *reader, int (*call)(tk_libnfc_job *), tk_libnfc_job *job);

#endif

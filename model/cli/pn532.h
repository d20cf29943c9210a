/* A PN532 as a link of raw frames, over anything that carries its commands. */
#ifndef TK_CLI_PN532_H
#define TK_CLI_PN532_H

#include "tagkey.h"

#include <signal.h>

enum {
    TK_PN532_BYTES = 264,
    TK_PN532_GAIN_DB = 38,        /* the firmware's own, for Type A */
    TK_PN532_WHISPER_GAIN_DB = 48 /* the highest, which a whisper's margin assumes */
};

/* The two commands that a host sends or looks into. Every chip of the family has them. */
enum {
    TK_PN532_GET_VERSION = 0x02, /* it changes nothing */
    TK_PN532_COMMUNICATE = 0x42
};

typedef struct {
    void *context;
    /* Sends a command, code first, and puts what follows the answer's code in `answer`, which holds
     * TK_PN532_BYTES. Returns that size, or less than 0 if no answer came. */
    int (*command)(void *context, const uint8_t *bytes, size_t size, uint8_t *answer);
    uint32_t (*clock)(void *context, uint32_t wait_us);
    const volatile sig_atomic_t *interrupted; /* unless NULL: once set, every exchange fails */
    unsigned gain_db;                         /* the receiver's; 0 for TK_PN532_GAIN_DB */

    tk_mfrc522 chip; /* its `fault` is the PN532's too */
    tk_nfc_link registers;
    uint8_t queue[TK_PN532_BYTES], bit_framing;
    size_t queued;
    char status_text[96]; /* for `fault` to point to */
} tk_pn532;

/* As tk_mfrc522_open. Set the first five members, and clear the rest. After any fault the field
 * does not come on until this is called again. */
bool tk_pn532_open(tk_pn532 *reader, tk_nfc_link *link);

/* Instead of opening, for a host that lets the firmware activate cards: gives that the analogue
 * settings and the gain. Another chip is left alone, and fails only if a gain was asked for. */
bool tk_pn532_tune_firmware(tk_pn532 *reader);

/* Whether the receiver has this gain: 18, 23, 33, 38, 43 or 48. */
bool tk_pn532_has_gain(unsigned db);

/* Whether a command's status is success, or the fault of what was on the air. If it is the chip's
 * own, `fault` gives it. */
bool tk_pn532_accept_status(tk_pn532 *reader, uint8_t status);

#endif

/* What can go wrong at a virtual reader, as its option -m names it. Several may be chosen. */
#ifndef TK_READER_MISHAP_H
#define TK_READER_MISHAP_H

#include "reader/chip.h"

typedef enum {
    /* The chip, from the start. */
    TK_MISHAP_PN533,
    TK_MISHAP_USED,  /* it has another program's settings */
    TK_MISHAP_NOISY, /* above a gain of 23 dB, a false start every 50 ms or so */
    TK_MISHAP_FAR,   /* the tag is heard only at 48 dB */

    /* The chip or its line, at each client's first InCommunicateThru. That comes after the opening,
     * both while the program waits and when it has found a tag or a card. */
    TK_MISHAP_RESET,
    TK_MISHAP_RESET_IDLE, /* later, once the field is off */
    TK_MISHAP_OVERHEATED,
    TK_MISHAP_OVER_CURRENT,
    TK_MISHAP_WRONG_CONTEXT, /* the status of a firmware that dislikes this use */
    TK_MISHAP_SYNTAX_ERROR,
    TK_MISHAP_BAD_PREAMBLE, /* these two spoil one answer */
    TK_MISHAP_BAD_CHECKSUM,
    TK_MISHAP_HUNG, /* it never answers again, and tells of each further command */

    /* The rest are up to the virtual reader that has the NFC tag. */
    TK_MISHAP_NO_TAG,
    TK_MISHAP_CARD,   /* an ordinary one, in place of the tag */
    TK_MISHAP_STUCK,  /* the tag's source is, and the tag notices */
    TK_MISHAP_BURST,  /* the same, but only across the end of its first draw */
    TK_MISHAP_BIASED, /* its source gives a 1 three times in four */
    TK_MISHAP_FAINT,  /* its whispered draws are not heard */
    TK_MISHAP_FADING, /* every fourth time that the reader only listens, it hears nothing */
    TK_MISHAP_LIFTED, /* these two happen in mid-pairing */
    TK_MISHAP_UNPLUGGED,
    TK_MISHAPS,
    TK_READER_MISHAPS = TK_MISHAP_NO_TAG
} tk_mishap;

typedef struct {
    bool chosen[TK_MISHAPS];
    bool struck, was_reset; /* in this client's time */
} tk_mishaps;

/* Chooses one of the first `count` by its name. For "list", or a wrong name, it lists those and
 * exits. */
void tk_mishap_choose(tk_mishaps *mishaps, const char *name, unsigned count);

/* For each client's chip, before its first command. */
void tk_mishap_start(tk_mishaps *mishaps, tk_chip *chip);

/* Before each command. Returns whether this is the one at which the mishaps strike. */
bool tk_mishap_strikes(tk_mishaps *mishaps, tk_chip *chip, uint8_t command);

#endif

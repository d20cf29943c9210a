#include "tagkey.h"

const char *tk_status_text(tk_status status) {
    static const char *const texts[] = {
        [TK_OK] = "success, but the key of a pairing is unconfirmed until the tag has used it",
        [TK_BAD_ARGUMENT] = "an argument is missing or out of range",
        [TK_NO_KEY_FITS] = "no secure key fits at this noise",
        [TK_MEMORY_TOO_SMALL] = "no secure key fits the tag's memory at this noise",
        [TK_WORKSPACE_TOO_SMALL] = "the workspace is smaller than the plan needs",
        [TK_LINK_FAILED] = "the link failed",
        [TK_RANDOM_FAILED] = "the reader's random source failed or is stuck",
        [TK_WRONG_NOISE] =
            "the channel's noise is not the declared one, and too far from it for a key",
        [TK_INJECTION] = ("zeros and ones are dropped at different rates: the tag's threshold is "
                          "off, the noise is correlated or drifts, or energy is being injected"),
        [TK_NOT_RECONCILED] = "the tag's parities do not fit the reader's string",
        [TK_TOO_MUCH_DISCLOSED] = "too little of the string is left secret for a key",
        [TK_BAD_CODEWORD] = "a message from the tag was altered or is missing",
        [TK_STUCK_IDENTIFIER] = "the tag's random source is stuck",
        [TK_TAG_ALARM] = "the tag raised its alarm: a slot was altered, or the strings differ",
        [TK_NOT_CONFIRMED] = "in every try an error went unseen until the confirmation",
        [TK_BIASED_SOURCE] =
            ("the tag's raw bits are stuck or more biased than declared: its "
             "source or the reader's threshold is off, or energy is being injected"),
        [TK_STALE_PLAN] = "the plan is from another version of the library",
        [TK_STUCK_SOURCE] = ("the tag's random source is stuck, always or in bursts, or the "
                             "reader's receiver keeps dropping out"),
        [TK_PERIODIC_SOURCE] = "the tag's random source repeats itself, or follows a tone",
        [TK_LINEAR_SOURCE] = "the tag's random source is an LFSR, whose bits anyone can foretell",
        [TK_NO_TAG] = ("no tagkey tag answered: none is there, it is too far, or its QUIET is far "
                       "longer than declared"),
        [TK_NOT_QUIET] =
            ("the opening silence was broken: the tag was not reset, its QUIET is too "
             "short for this reader, something else is sending, or the receiver is noisy"),
        [TK_TAG_LOST] = "the tag fell silent in mid-pairing: it was lifted, or lost power",
        [TK_GARBLED] = ("the replies were garbled: the tag is far or its clock is off, several are "
                        "in the field, or the receiver is noisy"),
        [TK_NO_PAD_FITS] = "the last try's masks left no room for a pad: try again",
        [TK_TAG_REFUSED] = ("the tag did not accept: bits or pauses were misheard or altered, or "
                            "its KEY_BITS or QUIET is not the declared one"),
        [TK_NO_CARD] = "no card answered",
        [TK_BLANK_CARD] = "the card is blank: it has no key",
        [TK_FOREIGN_CARD] = "the card is not a tagkey card, or its proofs are being jammed",
        [TK_CARD_LOST] = "the card stopped answering: it was lifted, lost power, or was jammed",
        [TK_UNKNOWN_CARD] = "the store has no key for the card's UID",
        [TK_WRONG_KEY] = "the card proved none of its UID's keys: it is a copy, or has a new owner",
        [TK_PENDING_KEY] = "the card's enrolment was never finished",
        [TK_RELEASED_KEY] = "the card's key has been released",
        [TK_NOT_BLANK] = "the card has an owner already",
        [TK_KEY_UNCONFIRMED] = ("the card did not prove the new key: the pairing was disturbed, or "
                                "it is a tag that cannot keep one"),
        [TK_UID_TAKEN] = "the store has another kept key for the card's UID",
        [TK_ORDER_REFUSED] = ("the card did not carry the order out: its memory is failing, or "
                              "frames are being altered"),
        [TK_NOT_WITNESSED] = "the operator did not see the card take the key",
        [TK_NOT_KEPT] = ("the card did not show that its key outlasts a reset: its memory lost "
                         "the key, or another field kept it powered"),
        [TK_STORE_FAILED] = "the key store failed",
        [TK_WRONG_QUIET] = ("the tag's silences do not fit the declared QUIET: declare its true "
                            "one, as too low a one is unsafe. Or the tag keeps losing power"),
        [TK_NO_DRAW] = ("the tag's beacons are heard, but no draw: it does not see the reader's "
                        "pauses, or its long frames do not get through"),
        [TK_ONLY_NOISE] = ("only noise was heard, and no frame of a tag's: the receiver's gain is "
                           "too high, something else is sending, or the tag is too far"),
        [TK_QUIET_TOO_SHORT] = "whispering needs a QUIET of at least 3, in the tag and as declared",
    };
    return (size_t)status < sizeof texts / sizeof *texts ? texts[status] : "unknown status";
}

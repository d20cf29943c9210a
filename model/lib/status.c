#include "tagkey.h"

const char *tk_status_text(tk_status status) {
    static const char *const texts[] = {
        [TK_OK] = "both sides hold the same key",
        [TK_BAD_ARGUMENT] = "an argument is missing or out of range",
        [TK_NO_KEY_FITS] = "no secure key fits at this noise",
        [TK_MEMORY_TOO_SMALL] = "no secure key fits the tag's memory at this noise",
        [TK_WORKSPACE_TOO_SMALL] = "the workspace is smaller than the plan needs",
        [TK_LINK_FAILED] = "the link failed",
        [TK_RANDOM_FAILED] = "the random source failed or is stuck",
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
            ("the tag's raw bits are stuck, periodic or more biased than declared: its "
             "source or the reader's threshold is off, or energy is being injected"),
        [TK_STALE_PLAN] = "the plan is from another version of the library",
    };
    return (size_t)status < sizeof texts / sizeof *texts ? texts[status] : "unknown status";
}

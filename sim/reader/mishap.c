#include "reader/mishap.h"

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const names[TK_MISHAPS] = {
    [TK_MISHAP_PN533] = "pn533",
    [TK_MISHAP_USED] = "used",
    [TK_MISHAP_NOISY] = "noisy",
    [TK_MISHAP_FAR] = "far",
    [TK_MISHAP_RESET] = "reset",
    [TK_MISHAP_RESET_IDLE] = "reset-idle",
    [TK_MISHAP_OVERHEATED] = "overheated",
    [TK_MISHAP_OVER_CURRENT] = "over-current",
    [TK_MISHAP_WRONG_CONTEXT] = "wrong-context",
    [TK_MISHAP_SYNTAX_ERROR] = "syntax-error",
    [TK_MISHAP_BAD_PREAMBLE] = "bad-preamble",
    [TK_MISHAP_BAD_CHECKSUM] = "bad-checksum",
    [TK_MISHAP_HUNG] = "hung",
    [TK_MISHAP_NO_TAG] = "no-tag",
    [TK_MISHAP_CARD] = "card",
    [TK_MISHAP_STUCK] = "stuck",
    [TK_MISHAP_BURST] = "burst",
    [TK_MISHAP_BIASED] = "biased",
    [TK_MISHAP_FAINT] = "faint",
    [TK_MISHAP_FADING] = "fading",
    [TK_MISHAP_LIFTED] = "lifted",
    [TK_MISHAP_UNPLUGGED] = "unplugged",
};

/* From section 7.1 of the PN532's user manual. */
enum {
    STATUS_OVERHEATED = 0x0d,
    STATUS_WRONG_CONTEXT = 0x27,
    STATUS_OVER_CURRENT = 0x2d
};

void tk_mishap_choose(tk_mishaps *mishaps, const char *name, unsigned count) {
    for (unsigned i = 0; i < count; i++)
        if (strcmp(name, names[i]) == 0) {
            mishaps->chosen[i] = true;
            return;
        }
    bool asked = strcmp(name, "list") == 0;
    if (!asked)
        warnx("no mishap is called '%s'. There are:", name);
    for (unsigned i = 0; i < count; i++)
        fprintf(asked ? stdout : stderr, "  %s\n", names[i]);
    exit(asked ? 0 : 2);
}

void tk_mishap_start(tk_mishaps *mishaps, tk_chip *chip) {
    const bool *chosen = mishaps->chosen;
    mishaps->struck = mishaps->was_reset = false;
    if (chosen[TK_MISHAP_PN533])
        chip->flaw = TK_CHIP_PN533;
    if (chosen[TK_MISHAP_USED])
        tk_chip_leave_used(chip);
    if (chosen[TK_MISHAP_NOISY]) {
        chip->false_start_gap = 50000;
        chip->quiet_gain_db = 23;
    }
    if (chosen[TK_MISHAP_FAR])
        chip->needed_gain_db = 48;
}

bool tk_mishap_strikes(tk_mishaps *mishaps, tk_chip *chip, uint8_t command) {
    const bool *chosen = mishaps->chosen;
    if (chosen[TK_MISHAP_RESET_IDLE] && mishaps->struck && !mishaps->was_reset &&
        !tk_chip_field(chip)) {
        tk_chip_reset(chip);
        mishaps->was_reset = true;
    }
    if (mishaps->struck || command != TK_PN532_COMMUNICATE)
        return false;
    mishaps->struck = true;
    if (chosen[TK_MISHAP_RESET])
        tk_chip_reset(chip);
    if (chosen[TK_MISHAP_OVERHEATED])
        chip->error_status = STATUS_OVERHEATED;
    if (chosen[TK_MISHAP_OVER_CURRENT])
        chip->error_status = STATUS_OVER_CURRENT;
    if (chosen[TK_MISHAP_WRONG_CONTEXT])
        chip->error_status = STATUS_WRONG_CONTEXT;
    if (chosen[TK_MISHAP_SYNTAX_ERROR])
        chip->flaw = TK_CHIP_REFUSES;
    return true;
}

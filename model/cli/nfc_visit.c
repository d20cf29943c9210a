#include "cli/nfc_visit.h"

#include "board/port.h"
#include "cli/operator.h"
#include "cli/output.h"
#include "lib/nfc_air.h"

bool tk_nfc_visit_open(tk_nfc_visit *visit, const tk_options *options) {
    *visit = (tk_nfc_visit){.options = options};
    bool open = tk_libnfc_open(&visit->reader, options);
    visit->reader.pn532.interrupted = &tk_interrupted;
    return open;
}

const char *tk_nfc_visit_close(tk_nfc_visit *visit, tk_status *status) {
    tk_libnfc_close(&visit->reader);
    const char *error =
        tk_interrupted ? "interrupted: nothing was kept" : tk_libnfc_error(&visit->reader);
    if (error != NULL)
        *status = TK_LINK_FAILED;
    else
        error = visit->error;
    if (error != NULL)
        tk_complain("%s", error);
    return error;
}

/* Any Type A card answers a REQA with two bytes and their parity bits. A beacon is shorter. */
static bool finds_card(const tk_nfc_link *link) {
    const tk_nfc_frame request = {.bits = 7, .data = {0x26}};
    tk_nfc_frame reply;
    link->field(link->context, true);
    link->clock(link->context, TK_NFC_POWER_UP_US);
    bool found = link->exchange(link->context, &request, 1000, &reply) == TK_NFC_FRAME &&
                 (reply.bits + 7) / 8 == 3;
    link->field(link->context, false);
    return found;
}

/* Whether the wait, which the first call begins, has time left. */
static bool polls_on(tk_nfc_visit *visit) {
    if (visit->deadline == 0) {
        visit->deadline = tk_port_now() + visit->options->wait;
        tk_complain("waiting for a tag on %s, for %u s", visit->reader.name, visit->options->wait);
        if (visit->options->command == TK_PAIR)
            tk_complain("warning: whoever answers first gets the key, from any distance. It is "
                        "safer to put the tag in place before pairing");
    }
    return tk_port_now() < visit->deadline;
}

bool tk_nfc_visit_waits(tk_nfc_visit *visit) {
    if (finds_card(&visit->reader.link)) {
        visit->error = "an ordinary card is in the field, not a tagkey tag";
        return false;
    }
    if (tk_libnfc_error(&visit->reader) != NULL)
        return false;
    bool asks = visit->options->command == TK_PAIR && tk_operator_is_there();
    if (asks ? tk_operator_places("tag", visit->reader.name, visit->options->wait)
             : polls_on(visit))
        return true;
    visit->error = "no tag came into the field, or its QUIET is far longer than --quiet";
    return false;
}

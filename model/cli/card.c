/* tagkey enrol, verify and release: a card on a reader that libnfc opens. */
#include "board/port.h"
#include "cli/key_store.h"
#include "cli/libnfc.h"
#include "cli/operator.h"
#include "cli/report.h"

/* ---- Telling ---- */

/* The word for JSON's `outcome`, and what the user can do. Any other status is the pairing's. */
static const struct {
    tk_status status;
    const char *word, *advice;
} failures[] = {
    {TK_LINK_FAILED, "reader_failed", NULL},
    {TK_STORE_FAILED, "store_failed", NULL},
    {TK_RANDOM_FAILED, "random_failed", NULL},
    {TK_NO_KEY_FITS, "no_key_fits", NULL},
    {TK_NO_CARD, "no_card", "Put the card on the reader first. If it is blank, check --quiet"},
    {TK_BLANK_CARD, "blank", "'tagkey enrol' gives it one"},
    {TK_FOREIGN_CARD, "foreign_card", NULL},
    {TK_GARBLED, "garbled", "Hold one card still on the reader, and take others away"},
    {TK_CARD_LOST, "card_lost", "Hold it still, and run the same command again"},
    {TK_UNKNOWN_CARD, "unknown_card", NULL},
    {TK_WRONG_KEY, "wrong_key", NULL},
    {TK_PENDING_KEY, "pending_key", "If you know the card to be yours, enrol it again"},
    {TK_RELEASED_KEY, "released_key", "'tagkey release' makes the card blank"},
    {TK_NOT_BLANK, "not_blank", "Its owner's 'tagkey release', or its erase input, makes it blank"},
    {TK_KEY_UNCONFIRMED, "unconfirmed", "Nothing was stored: hold it still, and enrol again"},
    {TK_UID_TAKEN, "uid_taken",
     "It may be a copy. If you know that the card was erased, give its UID with --replace"},
    {TK_ORDER_REFUSED, "order_refused", "Run the same command again"},
    {TK_NOT_KEPT, "not_kept", "Take it off the reader, put it back, and enrol again"},
    {TK_STUCK_SOURCE, "stuck_source", "Do not trust this card"},
    {TK_WRONG_QUIET, "wrong_quiet", "Give the card's QUIET with --quiet"},
    {TK_ONLY_NOISE, "only_noise",
     "Put the card in place, take other senders away, or lower --gain"},
    {TK_NO_DRAW, "pairing_failed", "Vary the card's distance from the reader"},
    {TK_TAG_REFUSED, "pairing_failed", "If the card has a button that allows pairing, hold it"},
};

typedef struct {
    const tk_options *options;
    const char *success; /* the outcome's word */
    tk_key_store keys;
    tk_libnfc reader;
    tk_card_report report;
    const char *error; /* what tk_status_text cannot tell */
} session;

static int tell(const session *s, tk_status status) {
    const tk_hex uid = tk_to_hex(s->report.uid, 8 * TK_CARD_UID_BYTES);
    const char *word = status == TK_OK ? s->success : "pairing_failed", *advice = NULL;
    for (size_t i = 0; i < sizeof failures / sizeof *failures; i++)
        if (failures[i].status == status)
            word = failures[i].word, advice = failures[i].advice;
    const char *reason = s->error != NULL ? s->error : tk_status_text(status);

    tk_json_text("outcome", word);
    tk_json_text("uid", s->report.has_uid ? uid.digits : NULL);
    tk_json_text("reason", status == TK_OK ? NULL : reason);
    tk_json_text("reader", s->reader.name[0] != '\0' ? s->reader.name : NULL);
    if (status == TK_OK) {
        tk_print("%s %s\n", word, uid.digits);
        return TK_EXIT_OK;
    }
    tk_complain("%s%snot %s: %s", s->report.has_uid ? uid.digits : "", s->report.has_uid ? " " : "",
                s->success, reason);
    if (advice != NULL && s->error == NULL)
        tk_complain("%s", advice);
    return TK_EXIT_FAILED;
}

/* What is done is done, even if a signal came just after it. */
static int close_session(session *s, tk_status status) {
    tk_libnfc_close(&s->reader);
    tk_key_store_close(&s->keys);
    if (status != TK_OK && tk_interrupted) {
        status = TK_LINK_FAILED;
        s->error = "interrupted";
    } else if (status == TK_LINK_FAILED) {
        s->error = tk_libnfc_error(&s->reader);
    }
    return tell(s, status);
}

static session new_session(const tk_options *options, const char *success) {
    return (session){options, success, .keys.lock = -1, .reader.lock = -1};
}

static bool open_store(session *s, tk_store_access access) {
    tk_catch_signals();
    return tk_key_store_open(&s->keys, s->options->keys, access);
}

/* ---- Enrol ---- */

static bool card_is_in_place(session *s) {
    if (!tk_operator_is_there() || tk_operator_places("card", s->reader.name, s->options->wait))
        return true;
    s->error = "nobody said that the card was in place";
    return false;
}

static tk_status enrol(session *s, const tk_card_config *config) {
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES];
    const tk_random random = tk_os_random();
    const tk_card_store store = tk_key_store_calls(&s->keys);
    if (!tk_libnfc_open(&s->reader, s->options))
        return TK_LINK_FAILED;
    s->reader.pn532.interrupted = &tk_interrupted;
    if (!card_is_in_place(s))
        return TK_NO_CARD;
    return tk_card_enrol(config, &s->reader.link, &random, &store, workspace, sizeof workspace,
                         &s->report);
}

int tk_enrol_command(const tk_options *options) {
    uint8_t replaced[TK_CARD_UID_BYTES];
    if (options->replace != NULL && !tk_parse_uid("--replace", options->replace, replaced))
        return TK_EXIT_USAGE;
    /* Without --json the planning only says what would help. */
    tk_options for_people = *options;
    tk_nfc_pairing planned;
    session s = new_session(options, "enrolled");
    for_people.json = false;
    if (!tk_nfc_plan_or_advise(&planned, &for_people))
        return tell(&s, planned.status);
    const tk_card_config config = {planned.config, options->replace ? replaced : NULL, NULL, NULL,
                                   false};
    bool open = open_store(&s, TK_STORE_CREATE);
    return close_session(&s, open ? enrol(&s, &config) : TK_STORE_FAILED);
}

/* ---- Verify and release ---- */

typedef tk_status tap(const tk_card_link *link, const tk_random *random, const tk_card_store *store,
                      tk_card_report *report);

static tk_status wait_for_tap(session *s, tap *run) {
    const tk_random random = tk_os_random();
    const tk_card_store store = tk_key_store_calls(&s->keys);
    tk_card_link link;
    if (!tk_libnfc_open_plain(&s->reader, s->options, &link))
        return TK_LINK_FAILED;
    double deadline = tk_port_now() + s->options->wait;
    tk_status status = run(&link, &random, &store, &s->report);
    if (status == TK_NO_CARD)
        tk_complain("waiting for a card on %s, for %u s", s->reader.name, s->options->wait);
    while (status == TK_NO_CARD && !tk_interrupted && tk_port_now() < deadline)
        status = run(&link, &random, &store, &s->report);
    if (status == TK_NO_CARD)
        s->error = "no card came into the field";
    return status;
}

int tk_verify_command(const tk_options *options) {
    session s = new_session(options, "verified");
    bool open = open_store(&s, TK_STORE_READ);
    return close_session(&s, open ? wait_for_tap(&s, tk_card_verify_over) : TK_STORE_FAILED);
}

int tk_release_command(const tk_options *options) {
    session s = new_session(options, "released");
    bool open = open_store(&s, TK_STORE_CHANGE);
    return close_session(&s, open ? wait_for_tap(&s, tk_card_release_over) : TK_STORE_FAILED);
}

/* tagkey enrol, verify and release: a card on a reader or on a board. */
#include "cli/board_verdict.h"
#include "cli/key_store.h"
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
    {TK_NOT_WITNESSED, "not_witnessed", NULL},
    {TK_STUCK_SOURCE, "stuck_source", "Do not trust this card"},
    {TK_WRONG_QUIET, "wrong_quiet", "Give the card's QUIET with --quiet"},
    {TK_ONLY_NOISE, "only_noise",
     "Put the card in place, take other senders away, or lower --gain"},
    {TK_NO_DRAW, "pairing_failed",
     "Vary the card's distance from the reader: docs/front-end.md has the window that works"},
    {TK_TAG_REFUSED, "pairing_failed", "If the card has a button that allows pairing, hold it"},
};

typedef struct {
    const tk_options *options;
    const char *success; /* the outcome's word */
    tk_key_store keys;
    tk_reader reader;
    tk_board_verdict verdict;
    tk_card_report report;
    const char *error; /* what tk_status_text cannot tell */
} session;

/* Nobody can hold or move the card on a board, so what the air is blamed for is the board's fault.
 */
static const char *advice_on_board(const session *s, tk_status status, const char *usual) {
    switch (status) {
    case TK_BLANK_CARD:
        return "A board's card loses its key with the cable. 'tagkey enrol' gives it one";
    case TK_NOT_BLANK:
        return "'tagkey release' makes it blank, and so does pulling the cable";
    case TK_UID_TAKEN:
        return "A board's card loses its key with the cable. If so, give its UID with --replace";
    case TK_PENDING_KEY:
    case TK_RELEASED_KEY:
    case TK_UNKNOWN_CARD:
    case TK_WRONG_KEY:
    case TK_STORE_FAILED:
        return usual;
    default:
        return s->verdict.says.eve_sent ? TK_WITHOUT_EVE : TK_CHECK_BOARD;
    }
}

static int tell(const session *s, tk_status status) {
    const tk_hex uid = tk_to_hex(s->report.uid, 8 * TK_CARD_UID_BYTES);
    const char *word = status == TK_OK ? s->success : "pairing_failed", *advice = NULL;
    for (size_t i = 0; i < sizeof failures / sizeof *failures; i++)
        if (failures[i].status == status)
            word = failures[i].word, advice = failures[i].advice;
    const char *reason = s->error != NULL ? s->error : tk_status_text(status);
    if (s->verdict.known)
        advice = advice_on_board(s, status, advice);
    if (s->verdict.says.eve_caught && s->error == NULL)
        reason = TK_EVE_CAUGHT;

    tk_json_text("outcome", word);
    tk_json_text("uid", s->report.has_uid ? uid.digits : NULL);
    tk_json_text("reason", status == TK_OK ? NULL : reason);
    tk_json_text("reader", s->reader.name);
    if (status == TK_OK)
        tk_print("%s %s\n", word, uid.digits);
    tk_tell_board_verdict(&s->reader, &s->verdict);
    if (status == TK_OK)
        return TK_EXIT_OK;
    tk_complain("%s%snot %s: %s", s->report.has_uid ? uid.digits : "", s->report.has_uid ? " " : "",
                s->success, reason);
    if (advice != NULL && s->error == NULL)
        tk_complain("%s", advice);
    if (tk_reader_is_board(&s->reader) && s->reader.name == NULL)
        tk_list_ports();
    return TK_EXIT_FAILED;
}

/* What is done is done, even if a signal came just after it. */
static int close_session(session *s, tk_status status) {
    s->verdict = tk_ask_board(&s->reader, status);
    tk_reader_close(&s->reader);
    tk_key_store_close(&s->keys);
    if (s->reader.misused) {
        tk_complain("%s", tk_reader_error(&s->reader));
        return TK_EXIT_USAGE;
    }
    if (status != TK_OK && tk_interrupted) {
        status = TK_LINK_FAILED;
        s->error = "interrupted";
    } else if (status == TK_LINK_FAILED || (status == TK_NOT_WITNESSED && !s->verdict.known)) {
        status = TK_LINK_FAILED;
        s->error = tk_reader_error(&s->reader);
    }
    return tell(s, status);
}

static session new_session(const tk_options *options, const char *success) {
    return (session){options, success, .keys.lock = -1};
}

static bool open_store(session *s, tk_store_access access) {
    tk_catch_signals();
    return tk_key_store_open(&s->keys, s->options->keys, access);
}

/* ---- Enrol ---- */

static bool card_is_in_place(session *s) {
    if (tk_reader_is_board(&s->reader) || !tk_operator_is_there() ||
        tk_operator_places("card", s->reader.name, s->options->wait))
        return true;
    s->error = "nobody said that the card was in place";
    return false;
}

/* A board shows the card's o_enrolled over the cable, where an operator would watch its light. */
static bool board_witnesses(void *reader) {
    return tk_ask_board(reader, TK_OK).says.enrolled;
}

static tk_status enrol(session *s, const uint8_t *replace) {
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES];
    const tk_random random = tk_os_random();
    const tk_card_store store = tk_key_store_calls(&s->keys);
    tk_reader *reader = &s->reader;
    if (!tk_reader_open(reader, s->options))
        return TK_LINK_FAILED;
    if (!card_is_in_place(s))
        return TK_NO_CARD;
    const tk_card_config config = {.pairing = tk_nfc_declared(&reader->options),
                                   .replace = replace,
                                   .witness = tk_reader_is_board(reader) ? board_witnesses : NULL,
                                   .context = reader,
                                   .whispered = reader->options.whisper};
    return tk_card_enrol(&config, &reader->link, &random, &store, workspace, sizeof workspace,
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
    bool open = open_store(&s, TK_STORE_CREATE);
    return close_session(&s,
                         open ? enrol(&s, options->replace ? replaced : NULL) : TK_STORE_FAILED);
}

/* ---- Verify and release ---- */

static tk_status tap(session *s) {
    const tk_random random = tk_os_random();
    const tk_card_store store = tk_key_store_calls(&s->keys);
    const tk_reader *reader = &s->reader;
    const bool verifies = s->options->command == TK_VERIFY_CARD;
    if (reader->card_link.select != NULL)
        return (verifies ? tk_card_verify_over : tk_card_release_over)(&reader->card_link, &random,
                                                                       &store, &s->report);
    return (verifies ? tk_card_verify : tk_card_release)(&reader->link, &random, &store,
                                                         &s->report);
}

static tk_status wait_for_tap(session *s) {
    if (!tk_reader_open(&s->reader, s->options))
        return TK_LINK_FAILED;
    double deadline = tk_port_now() + s->options->wait;
    tk_status status = tap(s);
    if (tk_reader_is_board(&s->reader))
        return status;
    if (status == TK_NO_CARD)
        tk_complain("waiting for a card on %s, for %u s", s->reader.name, s->options->wait);
    while (status == TK_NO_CARD && !tk_interrupted && tk_port_now() < deadline)
        status = tap(s);
    if (status == TK_NO_CARD)
        s->error = "no card came into the field";
    return status;
}

int tk_verify_command(const tk_options *options) {
    session s = new_session(options, "verified");
    bool open = open_store(&s, TK_STORE_READ);
    return close_session(&s, open ? wait_for_tap(&s) : TK_STORE_FAILED);
}

int tk_release_command(const tk_options *options) {
    session s = new_session(options, "released");
    bool open = open_store(&s, TK_STORE_CHANGE);
    return close_session(&s, open ? wait_for_tap(&s) : TK_STORE_FAILED);
}

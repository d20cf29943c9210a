/* tagkey pair --tag nfc: a real tag, on a reader or on a board. */
#include "cli/board_verdict.h"
#include "cli/file.h"
#include "cli/nfc_visit.h"
#include "cli/report.h"
#include "lib/nfc_reader.h"

typedef struct {
    tk_nfc_pairing pairing;
    tk_nfc_visit visit;
    tk_board_verdict verdict;
} session;

static void pair(session *s) {
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES];
    const tk_random random = tk_os_random();
    tk_nfc_pairing *p = &s->pairing;
    tk_reader *reader = &s->visit.reader;
    do {
        p->status = tk_nfc_pairing_call(p->options->whisper)(
            &p->config, &reader->link, &random, workspace, sizeof workspace, p->key, &p->report);
    } while (p->status == TK_NO_TAG && tk_nfc_visit_waits(&s->visit));

    s->verdict = tk_ask_board(reader, p->status);
    if (s->verdict.known)
        p->status =
            tk_judge(p->status, p->key, s->verdict.says.has_key ? s->verdict.says.key : NULL,
                     p->config.key_bits);
}

static void tell(const session *s, const char *error) {
    const tk_nfc_pairing *p = &s->pairing;
    const tk_reader *reader = &s->visit.reader;
    bool agreed = p->status == TK_OK, confirmed = agreed && s->verdict.known;
    if (p->options->json || error == NULL) {
        tk_print("%-11s %s\n", tk_reader_is_board(reader) ? "board" : "reader", reader->name);
        tk_nfc_tell_pairing(p);
        tk_tell_board_verdict(reader, &s->verdict);
        if (confirmed)
            tk_print(
                "confirmed   the tag's own key, which the board reads out, is the same\n"
                "note        the board gives that key to any program: not a key for real use\n");
        else if (agreed)
            tk_print("unconfirmed the tag may have lost power or miscounted at the end: keep this "
                     "key only\n"
                     "            once the tag has used it. A card does that for you: see 'tagkey "
                     "enrol'\n");
        tk_json_bool("confirmed", confirmed);
        tk_json_text("link_error", error);
        tk_json_text("reader", reader->name);
    }
    if (error == NULL && !agreed)
        tk_complain("no key: %s",
                    s->verdict.says.eve_caught ? TK_EVE_CAUGHT : tk_reason_text(p->status));
    if (error == NULL && tk_reader_is_board(reader) && !agreed)
        tk_complain("%s", s->verdict.says.eve_sent ? TK_WITHOUT_EVE : TK_CHECK_BOARD);
    else if (error == NULL && p->options->whisper &&
             (p->status == TK_NO_DRAW || p->status == TK_GARBLED))
        tk_complain(
            "Whispered draws are heard only within a window of distances: see docs/front-end.md");
}

/* Returns the exit code. */
static int visit(session *s, const tk_options *options, tk_file *file) {
    tk_nfc_pairing *p = &s->pairing;
    tk_reader *reader = &s->visit.reader;
    bool open = tk_nfc_visit_open(&s->visit, options);
    /* A board may have another tag than the one that was planned for. */
    if (open && !tk_nfc_plan_or_advise(p, &reader->options)) {
        tk_reader_close(reader);
        return TK_EXIT_FAILED;
    }
    p->status = TK_LINK_FAILED;
    if (open)
        pair(s);
    const char *error = tk_nfc_visit_close(&s->visit, &p->status);
    if (reader->misused)
        return TK_EXIT_USAGE;
    bool stored = p->status == TK_OK && tk_store_key(file, p->key, p->config.key_bits);
    if (stored || p->status != TK_OK)
        tell(s, error);
    return stored ? TK_EXIT_OK : TK_EXIT_FAILED;
}

int tk_nfc_pair_command(const tk_options *options) {
    session s = {0};
    tk_file file = {0};
    tk_catch_signals();
    if (!tk_nfc_plan_or_advise(&s.pairing, options) ||
        !tk_file_begin(&file, options->key_file, options->force))
        return TK_EXIT_FAILED;
    int code = visit(&s, options, &file);
    tk_file_discard(&file);
    tk_wipe(&s, sizeof s);
    return code;
}

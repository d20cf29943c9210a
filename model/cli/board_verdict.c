#include "cli/board_verdict.h"

tk_board_verdict tk_ask_board(tk_reader *reader, tk_status status) {
    tk_board_verdict verdict = {0};
    verdict.known = tk_reader_is_board(reader) && tk_reader_error(reader) == NULL &&
                    tk_nfc_board_ask(&reader->board, status, &verdict.says);
    return verdict;
}

void tk_tell_board_verdict(const tk_reader *reader, const tk_board_verdict *verdict) {
    if (!tk_reader_is_board(reader))
        return;
    const tk_nfc_board_verdict *says = &verdict->says;
    bool is_card = tk_is_card_command(reader->options.command);
    const char *state =
        is_card ? (says->has_key ? "kept" : "blank") : (says->has_key ? "accepted" : "refused");
    const char *words = state;
    if (is_card && says->has_key)
        words = "keeps a key, until the board loses power";
    const char *eve = says->eve_caught ? "Eve filled a pause, and was caught"
                      : says->eve_sent ? "Eve filled a pause"
                                       : "Eve added no energy";
    if (verdict->known)
        tk_print("%-11s %s%s; %s\n", is_card ? "card" : "tag", words,
                 says->stuck ? ", with its random source stuck" : "", eve);
    tk_json_text("port", reader->name);
    tk_json_text("attack", reader->board.nfc.eve_fills ? TK_FILL : "none");
    tk_json_text(is_card ? "card_state" : "tag_state", verdict->known ? state : NULL);
    tk_json_bool("source_stuck", says->stuck);
    tk_json_bool("eve_sent", says->eve_sent);
    tk_json_bool("eve_caught", says->eve_caught);
}

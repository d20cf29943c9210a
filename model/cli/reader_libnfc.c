/* A tk_reader that libnfc opens. */
#include "cli/reader.h"

/* A tap needs only standard frames, so any reader of libnfc's can do it. All else needs a PN532. */
static bool open_libnfc(tk_reader *reader) {
    tk_options *options = &reader->options;
    tk_libnfc *libnfc = &reader->libnfc;
    if (options->whisper && options->gain == 0)
        options->gain = TK_PN532_WHISPER_GAIN_DB;
    bool is_tap = options->command == TK_VERIFY_CARD || options->command == TK_RELEASE_CARD;
    bool open = is_tap ? tk_libnfc_open_plain(libnfc, options, &reader->card_link)
                       : tk_libnfc_open(libnfc, options);
    if (!is_tap)
        libnfc->pn532.interrupted = &tk_interrupted;
    reader->link = libnfc->link;
    reader->name = libnfc->name[0] != '\0' ? libnfc->name : NULL;
    reader->absent = options->reader == NULL && reader->name == NULL && !tk_interrupted;
    return open;
}

static const char *libnfc_error(const tk_reader *reader) {
    return tk_libnfc_error(&reader->libnfc);
}

static void close_libnfc(tk_reader *reader) {
    tk_libnfc_close(&reader->libnfc);
}

const tk_reader_kind tk_libnfc_kind = {open_libnfc, libnfc_error, close_libnfc};

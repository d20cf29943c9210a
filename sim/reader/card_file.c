#include "reader/card_file.h"

#include "cli/commands.h"
#include "cli/file.h"

#include <errno.h>
#include <string.h>

/* After this line the file has one for each 16 bytes, and then one for the flag. */
#define FORMAT "tagkey-card 1"

enum {
    ROW_BYTES = 16,
    ROWS = TK_MEMORY_FLAG / 8 / ROW_BYTES
};

static const char *row_name(unsigned row) {
    return row * 8 * ROW_BYTES < TK_MEMORY_KEY ? "public" : "key";
}

/* A torn cell is written as if it read 0, which is one of the things that it can do. */
bool tk_card_file_write(const char *path, const tk_card_memory *memory) {
    tk_file file;
    if (!tk_file_begin(&file, path, true))
        return false;
    fputs(FORMAT "\n", file.stream);
    for (unsigned row = 0; row < ROWS; row++) {
        uint8_t bytes[ROW_BYTES];
        tk_card_memory_get(memory, row * 8 * ROW_BYTES, bytes, sizeof bytes);
        fprintf(file.stream, "%s %s\n", row_name(row), tk_to_hex(bytes, 8 * ROW_BYTES).digits);
    }
    fprintf(file.stream, "flag %d\n", memory->cells[TK_MEMORY_FLAG] == 1);
    return tk_file_commit(&file);
}

/* Takes a line that starts with `name`, and gives the one word after that. */
static bool read_field(FILE *in, const char *name, char value[static 40]) {
    char word[16];
    return fscanf(in, "%15s %39s", word, value) == 2 && strcmp(word, name) == 0;
}

/* Returns the number of the first line that is wrong, or 0. */
static unsigned parse(FILE *in, tk_card_memory *memory) {
    char value[40];
    if (!read_field(in, "tagkey-card", value) || strcmp(value, "1") != 0)
        return 1;
    for (unsigned row = 0; row < ROWS; row++) {
        uint8_t bytes[ROW_BYTES];
        if (!read_field(in, row_name(row), value) || !tk_from_hex(value, bytes, sizeof bytes))
            return 2 + row;
        tk_card_memory_put(memory, row * 8 * ROW_BYTES, bytes, sizeof bytes);
    }
    if (!read_field(in, "flag", value) || (strcmp(value, "0") != 0 && strcmp(value, "1") != 0))
        return 2 + ROWS;
    memory->cells[TK_MEMORY_FLAG] = value[0] == '1';
    return fscanf(in, "%39s", value) == EOF ? 0 : 3 + ROWS;
}

static bool make_blank(const char *path, tk_card_memory *memory) {
    const tk_options unseeded = {0};
    uint8_t uid[TK_CARD_UID_BYTES];
    tk_rng rng;
    if (!tk_choose_seed(&unseeded, &rng.state))
        return false;
    tk_card_make_uid(uid, &rng);
    *memory = tk_card_memory_new(uid, tk_rng_next(&rng));
    return tk_card_file_write(path, memory);
}

bool tk_card_file_read(const char *path, tk_card_memory *memory) {
    FILE *in = fopen(path, "r");
    if (in == NULL && errno == ENOENT)
        return make_blank(path, memory);
    unsigned wrong = in != NULL ? parse(in, memory) : 0;
    bool unread = in == NULL || ferror(in);
    if (unread)
        tk_complain("cannot read %s: %s", path, strerror(errno));
    else if (wrong > 0)
        tk_complain("%s is not a card's memory in the format '" FORMAT "': line %u is wrong", path,
                    wrong);
    if (in != NULL)
        fclose(in);
    return !unread && wrong == 0;
}

/* Writes a file whole or not at all, readable only by its owner. Each function that returns false
 * has said why on standard error, and has left no part of a file behind. Nor does a signal
 * that ends the program, unless it is SIGKILL or a crash. */
#ifndef TK_CLI_FILE_H
#define TK_CLI_FILE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    FILE *stream;
    const char *path;
    struct tk_draft *draft;
    bool replace;
} tk_file;

/* Opens a draft beside `path`. Only a regular file is ever replaced, and only with `replace`. With
 * a NULL path there is no file, and committing it does nothing. */
bool tk_file_begin(tk_file *file, const char *path, bool replace);

/* The same, but replaces only an earlier record or an empty file. */
bool tk_file_begin_record(tk_file *file, const char *path);

/* Gives the draft its name, and returns once both are on the disk. A draft that is whole but cannot
 * have the name is kept, and the message says where. */
bool tk_file_commit(tk_file *file);

/* Writes the key in hex, and commits. */
bool tk_store_key(tk_file *file, const uint8_t *key, unsigned bits);

/* Returns once the names in a folder are on the disk. */
bool tk_sync_folder(const char *path);

/* Removes the draft. */
void tk_file_discard(tk_file *file);

/* For a signal's handler: removes every draft, and has the signal end the program once the handler
 * returns, so that a shell still sees what ended it. */
void tk_die_of_signal(int signal_number);

#endif

/* Writes a file whole or not at all, readable only by its owner. Each function that returns false
 * has said why on standard error, and has left no part of a file behind. */
#ifndef TK_CLI_FILE_H
#define TK_CLI_FILE_H

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    FILE *stream;
    const char *path;
    char *draft;
    bool replace;
} tk_file;

/* Opens a draft beside `path`. Only a regular file is ever replaced, and only with `replace`. */
bool tk_file_begin(tk_file *file, const char *path, bool replace);

/* Gives the draft its name, and returns once both are on the disk. A draft that is whole but cannot
 * have the name is kept, and the message says where. */
bool tk_file_commit(tk_file *file);

/* Removes the draft. */
void tk_file_discard(tk_file *file);

#endif

/* The --record file: each slot as sent and as received (docs/protocol.md). */
#ifndef TK_CLI_RECORD_H
#define TK_CLI_RECORD_H

#include "cli/file.h"
#include "twin/channel.h"

/* Begins the file and writes its header. */
bool tk_record_begin(tk_file *file, const char *path, const tk_config2 *config);

/* A tk_channel.watch function. Its context is the tk_file. */
void tk_record_slot(void *file, const tk_slot_event *event);

#endif

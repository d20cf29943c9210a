/* A simulated card's memory as a text file (docs/card.md). Each function that fails has said why.
 */
#ifndef TK_READER_CARD_FILE_H
#define TK_READER_CARD_FILE_H

#include "twin/card_memory.h"

/* Reads the cells. If there is no such file it makes one: a blank card, with a fresh UID. */
bool tk_card_file_read(const char *path, tk_card_memory *memory);

/* Replaces the file, whole or not at all. */
bool tk_card_file_write(const char *path, const tk_card_memory *memory);

#endif

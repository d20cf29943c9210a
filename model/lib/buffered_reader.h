/* The reader of the buffered tag. */
#ifndef TK_BUFFERED_READER_H
#define TK_BUFFERED_READER_H

#include "lib/reader.h"

/* The size of its state. */
size_t tk_buffered_bytes(const tk_plan2 *plan);

/* One pairing. `base` starts a state of that size, the rest of which is 0. */
tk_status tk_buffered_pair(tk_reader *base);

#endif

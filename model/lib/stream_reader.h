/* The reader of the streaming tag, in both its forms. */
#ifndef TK_STREAM_READER_H
#define TK_STREAM_READER_H

#include "lib/reader.h"

/* The size of its state. */
size_t tk_stream_bytes(void);

/* One pairing, with all its tries. `base` starts a state of that size, the rest of which is 0. */
tk_status tk_stream_pair(tk_reader *base);

#endif

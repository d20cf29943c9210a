/* The buffered tag's frames, on the wire. `width` is its HASH_BITS. */
#ifndef TK_BUFFERED_FRAMES_H
#define TK_BUFFERED_FRAMES_H

#include "lib/buffered_air.h"
#include "lib/wire.h"

/* Votes on the frame before, and starts one in `phase`. */
void tk_buffered_frame(tk_wire *wire, tk_phase phase);

/* A whole frame: one word and its Berger check. */
void tk_buffered_coded_frame(tk_wire *wire, unsigned width, tk_phase phase, uint64_t word);

/* A whole frame in which the tag sends a coded word. Returns the place of its first slot. */
unsigned tk_buffered_listen_frame(tk_wire *wire, unsigned width, tk_phase phase);

/* The frames of one query. Returns the place of the answer. */
unsigned tk_buffered_query(tk_wire *wire, unsigned width, const tk_query *query);

#endif

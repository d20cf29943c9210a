/* A reader that follows docs/protocol.md but has no aim: a few frames of each phase, with any
 * contents and in any number. It gets to a key quickly, by ways that the real reader never takes.
 */
#ifndef TK_BENCH_TAG_SCRIPT_H
#define TK_BENCH_TAG_SCRIPT_H

#include "bench/bench.h"
#include "twin/device.h"

/* Plays one pairing, from just after a reset, with this fill order. Returns whether the tag sent in
 * each slot what it should, and accepted the key that the protocol gives. */
bool tk_script_play(tk_bench *bench, tk_device tag, unsigned fill_order);

#endif

/* What a SigMF recording's metadata says of where its samples are, and of their type. */
#ifndef TK_TWIN_CAPTURE_SIGMF_H
#define TK_TWIN_CAPTURE_SIGMF_H

#include <limits.h>
#include <stddef.h>
#include <stdint.h>

/* What the metadata leaves out is empty, or 0. */
typedef struct {
    char datatype[PATH_MAX], dataset[PATH_MAX];
    uint64_t header_bytes, trailing_bytes;
} tk_sigmf;

/* `json` has a NUL after its `size` bytes. Returns NULL, or why the samples cannot be read. */
const char *tk_sigmf_parse(tk_sigmf *meta, const char *json, size_t size);

#endif

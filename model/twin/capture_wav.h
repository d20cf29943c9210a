/* Opens a WAV file with libsndfile, and tells what libsndfile does not: whether it is whole. */
#ifndef TK_TWIN_CAPTURE_WAV_H
#define TK_TWIN_CAPTURE_WAV_H

#include <stdbool.h>

#ifdef TK_HAVE_SNDFILE
#include <sndfile.h>

/* As sf_open for reading. info->frames is the number of samples that are there, and *cut tells
 * whether the header promises more. A header that was written before the length was known, as to a
 * pipe, promises nothing. */
SNDFILE *tk_wav_open(const char *path, SF_INFO *info, bool *cut);
#endif

#endif

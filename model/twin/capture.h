/* An I/Q file as radio programs save it: WAV, SigMF, or bare pairs of numbers. */
#ifndef TK_TWIN_CAPTURE_H
#define TK_TWIN_CAPTURE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* ---- The types of number in it, and how to tell which one it has ---- */

#define TK_SAMPLE_TYPES "cu8, cs8, cs16, cu16, cs32, cu32, cf32 or cf64, with _be if big-endian"

typedef struct {
    const char *name;
    size_t width; /* the bytes of one number */
    char kind;    /* u, s or f */
    bool big_endian;
} tk_sample_type;

/* By our name for it, SigMF's, or a radio program's file ending. NULL if there is none. */
const tk_sample_type *tk_sample_type_named(const char *name);

/* The type as which these bytes look most like a radio signal. That is `stated`, unless
 * another is clearly better. */
const tk_sample_type *tk_sample_type_likely(const uint8_t *bytes, size_t size,
                                            const tk_sample_type *stated);

/* The same with no type stated. NULL unless one type is clearly the best. */
const tk_sample_type *tk_sample_type_evident(const uint8_t *bytes, size_t size);

double tk_sample_number(const tk_sample_type *type, const uint8_t *bytes);

/* ---- The file ---- */

enum {
    TK_MAX_CAPTURE_MIB = 256
};

typedef struct {
    double i, q;
} tk_sample;

/* What the user says of a file. Zeros leave it to the file. */
typedef struct {
    const char *type;
    uint64_t start, samples;
} tk_capture_part;

/* Takes one line for the user. */
typedef void tk_say(const char *format, ...) __attribute__((format(printf, 1, 2)));

typedef struct {
    uint8_t *bytes; /* for the caller to free */
    size_t count;   /* of samples */
    const tk_sample_type *type;
    tk_sample offset; /* the mean */
    double peak;      /* no number is further from 0 */
} tk_capture;

/* Says what it doubts. If it fails it says why, and there is nothing to free. */
bool tk_capture_read(tk_capture *capture, const char *path, tk_capture_part part, tk_say *say);

/* Without the DC offset. */
static inline tk_sample tk_capture_at(const tk_capture *capture, size_t index) {
    const tk_sample_type *type = capture->type;
    const uint8_t *at = capture->bytes + 2 * type->width * index;
    return (tk_sample){tk_sample_number(type, at) - capture->offset.i,
                       tk_sample_number(type, at + type->width) - capture->offset.q};
}

#endif

/* An I/Q file as SDR tools save it: pairs of little-endian numbers, whose type its ending gives. */
#ifndef TK_TWIN_CAPTURE_H
#define TK_TWIN_CAPTURE_H

#include <stddef.h>
#include <stdint.h>

enum {
    TK_MAX_CAPTURE_MIB = 256
};

typedef struct {
    double i, q;
} tk_sample;

typedef struct {
    uint8_t *bytes; /* for the caller to free */
    size_t count;   /* of samples */
    size_t width;   /* the bytes of one number */
    double (*number)(const uint8_t *bytes);
    tk_sample offset; /* the mean */
    double peak;      /* no number is further from 0 */
} tk_capture;

/* Returns NULL, or what is wrong with the file; there is then nothing to free. */
const char *tk_capture_read(tk_capture *capture, const char *path);

/* Without the DC offset. */
static inline tk_sample tk_capture_at(const tk_capture *capture, size_t index) {
    const uint8_t *at = capture->bytes + 2 * capture->width * index;
    return (tk_sample){capture->number(at) - capture->offset.i,
                       capture->number(at + capture->width) - capture->offset.q};
}

#endif

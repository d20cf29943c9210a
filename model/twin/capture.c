#include "twin/capture.h"

#include "twin/allocate.h"

#include <errno.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

static double unsigned_8(const uint8_t *bytes) {
    return bytes[0];
}

static double signed_8(const uint8_t *bytes) {
    return (bytes[0] ^ 0x80) - 0x80;
}

static double signed_16(const uint8_t *bytes) {
    return 256 * signed_8(bytes + 1) + bytes[0];
}

static double float_32(const uint8_t *bytes) {
    uint32_t word = 0;
    for (unsigned i = 0; i < 4; i++)
        word |= (uint32_t)bytes[i] << 8 * i;
    float number = 0;
    memcpy(&number, &word, sizeof number);
    return number;
}

static bool choose_format(tk_capture *capture, const char *path) {
    static const struct {
        const char *ending;
        size_t width;
        double (*number)(const uint8_t *bytes);
    } formats[] = {{".cu8", 1, unsigned_8},
                   {".cs8", 1, signed_8},
                   {".cs16", 2, signed_16},
                   {".cf32", 4, float_32}};
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; ending != NULL && i < sizeof formats / sizeof *formats; i++) {
        if (strcasecmp(ending, formats[i].ending) == 0) {
            capture->width = formats[i].width;
            capture->number = formats[i].number;
            return true;
        }
    }
    return false;
}

/* All that can be told without opening the file, which for a pipe might never return. */
static const char *count_samples(tk_capture *capture, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0)
        return strerror(errno);
    if (!S_ISREG(status.st_mode))
        return "it is not a regular file";
    if (status.st_size == 0)
        return "it is empty";
    _Static_assert(TK_MAX_CAPTURE_MIB == 256, "the message, the help and the manual state it");
    if (status.st_size > (off_t)TK_MAX_CAPTURE_MIB << 20)
        return "it is too large: the limit is 256 MiB";
    capture->count = (size_t)status.st_size / (2 * capture->width);
    return (size_t)status.st_size % (2 * capture->width) == 0
               ? NULL
               : "it is truncated: it ends in the middle of an I/Q sample";
}

static const char *load(tk_capture *capture, const char *path) {
    FILE *in = fopen(path, "rb");
    if (in == NULL)
        return strerror(errno);
    capture->bytes = tk_allocate(2 * capture->width * capture->count);
    size_t count = fread(capture->bytes, 2 * capture->width, capture->count, in);
    const char *error = ferror(in) ? strerror(errno) : "it was truncated while it was read";
    fclose(in);
    return count == capture->count ? NULL : error;
}

static const char *survey(tk_capture *capture) {
    tk_sample first = tk_capture_at(capture, 0), sum = {0, 0};
    bool varies = false;
    for (size_t n = 0; n < capture->count; n++) {
        tk_sample s = tk_capture_at(capture, n);
        double size = fabs(s.i) + fabs(s.q);
        if (!isfinite(size))
            return "it holds a non-finite number (NaN or infinity)";
        varies |= s.i != first.i || s.q != first.q;
        capture->peak = size > capture->peak ? size : capture->peak;
        sum.i += s.i;
        sum.q += s.q;
    }
    capture->offset = (tk_sample){sum.i / (double)capture->count, sum.q / (double)capture->count};
    return varies ? NULL : "it is constant, and so holds no noise";
}

const char *tk_capture_read(tk_capture *capture, const char *path) {
    *capture = (tk_capture){0};
    if (!choose_format(capture, path))
        return "unknown ending: the name must end in .cu8, .cs8, .cs16 or .cf32";
    const char *error = count_samples(capture, path);
    if (error == NULL)
        error = load(capture, path);
    if (error == NULL)
        error = survey(capture);
    if (error != NULL) {
        free(capture->bytes);
        capture->bytes = NULL;
    }
    return error;
}

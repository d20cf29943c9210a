#include "twin/capture.h"

#include "twin/allocate.h"
#include "twin/capture_sigmf.h"
#include "twin/capture_wav.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_BYTES = TK_MAX_CAPTURE_MIB << 20,
    PROBE_BYTES = 1 << 20
};
_Static_assert(TK_MAX_CAPTURE_MIB == 256, "the messages, the help and the manual state it");

/* Each step returns NULL, or what is wrong with the file. */
typedef struct {
    tk_capture *capture;
    tk_capture_part part;
    tk_say *say;
    char path[PATH_MAX];      /* of the file in hand */
    uint64_t size;            /* its bytes */
    uint64_t header, trailer; /* those that are no samples */
} reading;

/* Looks before it opens, which for a pipe might never return. */
static const char *load(reading *r, uint64_t from, size_t size, uint8_t **bytes) {
    struct stat status;
    if (stat(r->path, &status) != 0)
        return strerror(errno);
    if (!S_ISREG(status.st_mode))
        return "it is not a regular file";
    r->size = (uint64_t)status.st_size;
    FILE *in = fopen(r->path, "rb");
    if (in == NULL)
        return strerror(errno);
    *bytes = tk_allocate(size + 1);
    bool whole = fseeko(in, (off_t)from, SEEK_SET) == 0 &&
                 (fread(*bytes, 1, size, in) == size || ftello(in) >= status.st_size);
    const char *error = ferror(in) ? strerror(errno) : "it was truncated while it was read";
    fclose(in);
    return whole ? NULL : error;
}

static const char *choose_stretch(reading *r, uint64_t samples) {
    uint64_t most = MOST_BYTES / (2 * r->capture->type->width), wanted = r->part.samples;
    if (samples == 0)
        return "it is empty";
    if (r->part.start >= samples || wanted > samples - r->part.start) {
        r->say("note: %s has %" PRIu64 " samples", r->path, samples);
        return "--trace-start or --trace-samples goes past its end";
    }
    if (wanted > most)
        return "--trace-samples asks for too many: the limit is 256 MiB";
    if (wanted == 0)
        wanted = samples - r->part.start;
    if (wanted > most)
        r->say("note: using %" PRIu64 " of the trace's %" PRIu64 " samples, which is 256 MiB; "
               "--trace-start and --trace-samples choose others",
               most, samples);
    r->capture->count = (size_t)(wanted > most ? most : wanted);
    return NULL;
}

/* What is left of a cut file is used only if the user says how much of it to take. */
static const char *choose_stretch_of_wav(reading *r, uint64_t samples, bool cut) {
    if (!cut || r->part.samples != 0)
        return choose_stretch(r, samples);
    r->say("note: %s has %" PRIu64 " samples", r->path, samples);
    return "it is truncated: its header promises more samples (--trace-samples takes those that "
           "are there)";
}

#ifdef TK_HAVE_SNDFILE
static const char *read_wav(reading *r) {
    tk_capture *capture = r->capture;
    SF_INFO info;
    bool cut = false;
    SNDFILE *in = tk_wav_open(r->path, &info, &cut);
    if (in == NULL)
        return sf_strerror(NULL);
    capture->type =
        tk_sample_type_named(__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "cf32_be" : "cf32");
    const char *error = info.channels == 2 ? choose_stretch_of_wav(r, (uint64_t)info.frames, cut)
                                           : "it is sound or an envelope: I/Q has two channels";
    if (error == NULL) {
        float *numbers = tk_allocate(2 * capture->count * sizeof *numbers);
        capture->bytes = (uint8_t *)numbers;
        if (sf_seek(in, (sf_count_t)r->part.start, SEEK_SET) < 0 ||
            sf_readf_float(in, numbers, (sf_count_t)capture->count) != (sf_count_t)capture->count)
            error = "it is truncated: it has fewer samples than its header says";
    }
    sf_close(in);
    return error;
}
#else
static const char *read_wav(const reading *r) {
    (void)r;
    return "it is a WAV file, and this tagkey was built without libsndfile. Build it by "
           "'make setup all WITH_SNDFILE=yes', or convert the file to .cf32";
}
#endif

/* KiwiSDR's WAV, which libsndfile refuses: a time stamp comes before each of many data chunks. */
static const char *read_kiwi(reading *r) {
    tk_capture *capture = r->capture;
    capture->type = tk_sample_type_named("cs16");
    if (r->size > MOST_BYTES)
        r->say("note: using only the trace's first 256 MiB");
    size_t size = r->size < MOST_BYTES ? (size_t)r->size : MOST_BYTES, kept = 0;
    const char *error = load(r, 0, size, &capture->bytes);
    uint8_t *bytes = capture->bytes;
    size_t at = 12;
    bool short_chunk = false;
    for (size_t length = 0; error == NULL && at + 8 <= size; at += 8 + length) {
        double stated = tk_sample_number(tk_sample_type_named("cu32"), bytes + at + 4);
        length = (size_t)fmin(stated, (double)(size - at - 8));
        short_chunk = stated > (double)length;
        if (memcmp(bytes + at, "data", 4) == 0) {
            memmove(bytes + kept, bytes + at + 8, length);
            kept += length;
        }
    }
    bool cut = size == r->size && (short_chunk || at < size);
    if (error == NULL)
        error = choose_stretch_of_wav(r, kept / 4, cut);
    if (error == NULL && bytes != NULL)
        memmove(bytes, bytes + 4 * r->part.start, 4 * capture->count);
    return error;
}

static const char *read_bare(reading *r) {
    tk_capture *capture = r->capture;
    size_t sample = 2 * capture->type->width;
    if (r->header > r->size || r->trailer > r->size - r->header)
        return "it is shorter than its metadata says";
    uint64_t size = r->size - r->header - r->trailer;
    if (size % sample != 0 && r->part.samples == 0 && size <= MOST_BYTES)
        return "it ends in the middle of an I/Q sample: it is truncated (--trace-samples takes "
               "less), has a header, or is of another type";
    const char *error = choose_stretch(r, size / sample);
    if (error == NULL)
        error =
            load(r, r->header + r->part.start * sample, capture->count * sample, &capture->bytes);
    if (error != NULL)
        return error;
    const tk_sample_type *likely =
        tk_sample_type_likely(capture->bytes, capture->count * sample, capture->type);
    if (likely != capture->type)
        r->say("warning: the trace is read as %s, but its numbers look like %s. If they are, "
               "every figure is false: give --trace-type %s",
               capture->type->name, likely->name, likely->name);
    return NULL;
}

/* Changes one SigMF ending into the other, in whatever case of its letters names a file. The case
 * that it had is tried first, and stays if there is no such file. */
static void change_ending(reading *r, char *ending, const char *other) {
    size_t length = strlen(other);
    unsigned own = 0, cases = 1U << length; /* a case has a bit for each capital */
    for (size_t i = 0; i < length; i++)
        own |= isupper((unsigned char)ending[i]) ? 1U << i : 0;
    for (unsigned change = 0; change <= cases; change++) {
        for (size_t i = 0; i < length; i++)
            ending[i] = (char)((own ^ change) >> i & 1 ? toupper(other[i]) : other[i]);
        if (access(r->path, F_OK) == 0)
            return;
    }
}

static const char *load_sigmf(reading *r, tk_sigmf *meta) {
    uint8_t *json = NULL;
    const char *error = load(r, 0, 0, &json); /* for its size */
    free(json);
    json = NULL;
    if (error != NULL)
        return error;
    if (r->size > MOST_BYTES)
        return "it is too long for metadata: the limit is 256 MiB";
    size_t size = (size_t)r->size;
    error = load(r, 0, size, &json);
    if (error == NULL && json != NULL)
        error = tk_sigmf_parse(meta, (const char *)json, size);
    free(json);
    return error;
}

/* Leaves the path at the samples. */
static const char *read_sigmf(reading *r, char *ending) {
    tk_sigmf meta = {0};
    change_ending(r, ending, "sigmf-meta");
    const char *error = load_sigmf(r, &meta);
    if (error != NULL)
        return error;
    if (r->capture->type == NULL)
        r->capture->type = tk_sample_type_named(meta.datatype);
    if (r->capture->type == NULL)
        return meta.datatype[0] == 'r' ? "its samples are real numbers, not I/Q"
                                       : "it has no core:datatype that SigMF defines";
    r->header = meta.header_bytes;
    r->trailer = meta.trailing_bytes;
    if (meta.dataset[0] == '\0') {
        change_ending(r, ending, "sigmf-data");
        return NULL;
    }
    char *slash = strrchr(r->path, '/'), *name = slash != NULL ? slash + 1 : r->path;
    size_t size = strlen(meta.dataset) + 1;
    if (size > sizeof r->path - (size_t)(name - r->path))
        return "its core:dataset is too long";
    memcpy(name, meta.dataset, size);
    return NULL;
}

/* Numbers in columns, say. They may follow UTF-8's byte-order mark. */
static bool is_text(const uint8_t *bytes, size_t size) {
    size_t at = size >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    while (at < size && (isprint(bytes[at]) || isspace(bytes[at])))
        at++;
    return at == size;
}

static const char *read_untyped(reading *r, const uint8_t *start) {
    size_t size = r->size < PROBE_BYTES ? (size_t)r->size : PROBE_BYTES;
    if (size == 0)
        return "it is empty";
    if (is_text(start, size))
        return "it is text, not binary I/Q samples";
    r->capture->type = tk_sample_type_evident(start, size);
    if (r->capture->type == NULL)
        return "neither its name nor its numbers tell its type: give --trace-type " TK_SAMPLE_TYPES;
    r->say("note: the trace's name gives no type. It is read as %s, which its numbers look like; "
           "--trace-type sets another",
           r->capture->type->name);
    return read_bare(r);
}

/* A header counts for more than the name does. */
static const char *read_by_start(reading *r, const uint8_t *start, const char *ending) {
    static const struct {
        size_t at;
        const char *mark;
        bool packed;
    } marks[] = {{8, "WAVE", false},        {0, "riff.\x91", false}, {0, "fLaC", false},
                 {0, "\x1f\x8b\x08", true}, {0, "PK\3\4", true},     {1, "7zXZ", true},
                 {0, "(\xb5/\xfd", true},   {4, "1AY&SY", true},     {257, "ustar", true}};
    for (size_t i = 0; i < sizeof marks / sizeof *marks && r->header == 0; i++) {
        if (memcmp(start + marks[i].at, marks[i].mark, strlen(marks[i].mark)) != 0)
            continue;
        if (marks[i].packed)
            return "it is an archive, or compressed: unpack it first (a .sigmf with tar)";
        if (r->part.type != NULL)
            return "it has a header that gives its type: leave --trace-type out";
        return memcmp(start + 36, "kiwi", 4) == 0 ? read_kiwi(r) : read_wav(r);
    }
    if (r->capture->type == NULL)
        r->capture->type = tk_sample_type_named(ending);
    if (r->capture->type != NULL)
        return read_bare(r);
    /* These endings are used for every type. */
    static const char *const vague[] = {"iq", "raw", "bin", "dat", "data"};
    for (size_t i = 0; i < sizeof vague / sizeof *vague; i++)
        if (strcasecmp(ending, vague[i]) == 0)
            return read_untyped(r, start);
    return "unknown ending, and no WAV header. If it holds bare I/Q samples, give "
           "--trace-type " TK_SAMPLE_TYPES;
}

static const char *read_file(reading *r) {
    if (r->part.type != NULL && (r->capture->type = tk_sample_type_named(r->part.type)) == NULL)
        return "--trace-type must be " TK_SAMPLE_TYPES;
    char *dot = strrchr(r->path, '.'), *ending = dot != NULL ? dot + 1 : strchr(r->path, '\0');
    bool sigmf = strcasecmp(ending, "sigmf-meta") == 0 ||
                 (strcasecmp(ending, "sigmf-data") == 0 && r->part.type == NULL);
    const char *error = sigmf ? read_sigmf(r, ending) : NULL;
    uint8_t *start = NULL;
    if (error == NULL)
        error = load(r, 0, PROBE_BYTES, &start);
    if (start != NULL && error == NULL)
        error = read_by_start(r, start, ending);
    free(start);
    return error;
}

static const char *survey(tk_capture *capture) {
    tk_sample first = tk_capture_at(capture, 0), sum = {0, 0};
    bool varies = false;
    for (size_t n = 0; n < capture->count; n++) {
        tk_sample s = tk_capture_at(capture, n);
        double size = fabs(s.i) + fabs(s.q);
        if (!(size < 1e100))
            return "it holds a non-finite number (NaN or infinity), or one past 1e100";
        varies |= s.i != first.i || s.q != first.q;
        capture->peak = size > capture->peak ? size : capture->peak;
        sum.i += s.i;
        sum.q += s.q;
    }
    capture->offset = (tk_sample){sum.i / (double)capture->count, sum.q / (double)capture->count};
    return varies ? NULL : "it is constant, and so holds no noise";
}

bool tk_capture_read(tk_capture *capture, const char *path, tk_capture_part part, tk_say *say) {
    *capture = (tk_capture){0};
    reading r = {.capture = capture, .part = part, .say = say};
    bool fits = (size_t)snprintf(r.path, sizeof r.path, "%s", path) < sizeof r.path;
    const char *error = fits ? read_file(&r) : strerror(ENAMETOOLONG);
    if (error == NULL)
        error = survey(capture);
    if (error != NULL) {
        say("cannot use the trace %s: %s", r.path, error);
        free(capture->bytes);
    }
    return error == NULL;
}

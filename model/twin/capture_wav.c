#include "twin/capture_wav.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#ifdef TK_HAVE_SNDFILE

/* WAV and its kin are rows of chunks, each a name, a length and a body. */
typedef struct {
    const char *mark; /* the file's first four bytes */
    unsigned name_bytes, length_bytes, alignment;
    bool big_endian;
    bool counts_head; /* a length includes the name and itself */
} layout;

static const layout layouts[] = {{"RIFF", 4, 4, 2, false, false},
                                 {"RIFX", 4, 4, 2, true, false},
                                 {"RF64", 4, 4, 2, false, false},
                                 {"riff", 16, 8, 8, false, true} /* Wave64 */};

enum {
    MARK_BYTES = 4,
    /* In a "fmt " chunk: the bytes of one sample, over all channels. */
    SAMPLE_BYTES_AT = 12,
    /* In RF64's "ds64" chunk: the data's length, in 64 bits. */
    LONG_LENGTH_AT = 8,
    /* Wave64's head, and as much of a body as is looked at. */
    CHUNK_BYTES = 24 + 16,
    PLACEHOLDER_RANGE = 1 << 16
};

/* The data chunk, in bytes. All is 0 if it was not found. */
typedef struct {
    uint64_t start, stated, present, sample;
    bool big_endian;
} data_chunk;

static uint64_t number_at(const layout *l, const uint8_t *bytes, unsigned count) {
    uint64_t number = 0;
    for (unsigned i = 0; i < count; i++)
        number = number << 8 | bytes[l->big_endian ? i : count - 1 - i];
    return number;
}

static data_chunk walk_chunks(FILE *in, const layout *l, uint64_t size) {
    unsigned head = l->name_bytes + l->length_bytes;
    uint64_t sample = 0, long_length = 0;
    /* The file is itself a chunk, whose body starts with the name WAVE. */
    for (uint64_t at = head + l->name_bytes; at + head <= size;) {
        uint8_t chunk[CHUNK_BYTES] = {0};
        if (fseeko(in, (off_t)at, SEEK_SET) != 0 || fread(chunk, 1, sizeof chunk, in) < head)
            break;
        uint64_t length = number_at(l, chunk + l->name_bytes, l->length_bytes);
        length -= l->counts_head && length >= head ? head : 0;
        at += head;
        if (memcmp(chunk, "fmt ", MARK_BYTES) == 0)
            sample = number_at(l, chunk + head + SAMPLE_BYTES_AT, 2);
        if (memcmp(chunk, "ds64", MARK_BYTES) == 0)
            long_length = number_at(l, chunk + head + LONG_LENGTH_AT, 8);
        if (memcmp(chunk, "data", MARK_BYTES) == 0)
            return (data_chunk){at, long_length != 0 ? long_length : length, size - at, sample,
                                l->big_endian};
        if (length > size - at)
            break;
        at += (length + l->alignment - 1) / l->alignment * l->alignment;
    }
    return (data_chunk){0};
}

static data_chunk find_data(const char *path) {
    data_chunk data = {0};
    struct stat status;
    char mark[MARK_BYTES];
    FILE *in = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    if (in == NULL)
        return data;
    bool marked = fread(mark, sizeof mark, 1, in) == 1;
    for (size_t i = 0; marked && i < sizeof layouts / sizeof *layouts; i++)
        if (memcmp(mark, layouts[i].mark, sizeof mark) == 0)
            data = walk_chunks(in, &layouts[i], (uint64_t)status.st_size);
    fclose(in);
    return data;
}

/* A program that cannot go back to its header writes about the most that a signed or an unsigned
 * length can hold: SoX 0x7ffff000, and FFmpeg 0xffffffff. */
static bool is_placeholder(uint64_t length) {
    const uint64_t tops[] = {UINT64_C(1) << 31, UINT64_C(1) << 32};
    for (size_t i = 0; i < sizeof tops / sizeof *tops; i++)
        if (length <= tops[i] && length >= tops[i] - PLACEHOLDER_RANGE)
            return true;
    return length >= (UINT64_C(1) << 63) - PLACEHOLDER_RANGE;
}

/* Others write 0, and so does a recorder that is killed. All that follows the header is samples. */
static SNDFILE *open_unfinished(const char *path, SF_INFO *info, data_chunk data) {
    info->format = SF_FORMAT_RAW | (data.big_endian ? SF_ENDIAN_BIG : SF_ENDIAN_LITTLE) |
                   (info->format & SF_FORMAT_SUBMASK);
    SNDFILE *in = sf_open(path, SFM_READ, info);
    if (in != NULL) {
        sf_count_t start = (sf_count_t)data.start;
        sf_command(in, SFC_SET_RAW_START_OFFSET, &start, sizeof start);
        sf_seek(in, 0, SEEK_SET);
        info->frames = (sf_count_t)(data.present / data.sample);
    }
    return in;
}

SNDFILE *tk_wav_open(const char *path, SF_INFO *info, bool *cut) {
    data_chunk data = find_data(path);
    *cut = data.stated > data.present && !is_placeholder(data.stated);
    *info = (SF_INFO){0};
    SNDFILE *in = sf_open(path, SFM_READ, info);
    if (in == NULL || info->frames > 0 || data.sample == 0 || data.present < data.sample)
        return in;
    sf_close(in);
    return open_unfinished(path, info, data);
}

#endif

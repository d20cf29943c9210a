#include "air/recording.h"

#include "twin/allocate.h"
#include "twin/capture_wav.h"

#include <err.h>
#include <math.h>

enum {
    CARRIER_HZ = 13560000,
    LEAST_RATE = 1000000,
    FEWEST_SAMPLES = 100,
    MOST_SECONDS = 10,
    /* In cycles. Nothing in an envelope repeats faster than a card's subcarrier. */
    SUBCARRIER = 16,
    /* In cycles. A pause lasts 28 to 41; these leave room for its edges, and leave out both a
     * card's reply and the bit times of Type B. */
    SHORTEST_DIP = 20,
    LONGEST_DIP = 48
};

/* Of the carrier. A dip is a stretch below the first, and it may be a pause if it reaches the
 * second. No other dip in four real recordings of Type A at 106 kbit/s does both for so long. */
static const double DIP_EDGE = 0.5, DIP_FLOOR = 0.3;

typedef struct {
    float *values; /* as they are with one channel; of I/Q, the magnitude */
    size_t count, rate;
} samples;

static samples read_samples(const char *path) {
    SF_INFO info;
    bool cut = false;
    SNDFILE *in = tk_wav_open(path, &info, &cut);
    if (in == NULL)
        errx(EXIT_FAILURE, "%s: %s", path, sf_strerror(NULL));
    if (cut)
        errx(EXIT_FAILURE, "%s is truncated: its header promises more samples", path);
    if (info.channels > 2 || info.samplerate < LEAST_RATE || info.frames < FEWEST_SAMPLES ||
        info.frames / info.samplerate >= MOST_SECONDS)
        errx(EXIT_FAILURE, "%s: need an envelope or I/Q of 1 MS/s or more, from %d samples to %d s",
             path, FEWEST_SAMPLES, MOST_SECONDS);
    samples s = {.count = (size_t)info.frames, .rate = (size_t)info.samplerate};
    s.values = tk_allocate(s.count * sizeof *s.values);
    for (size_t n = 0; n < s.count; n++) {
        float sample[2] = {0};
        if (sf_readf_float(in, sample, 1) != 1)
            errx(EXIT_FAILURE, "%s is truncated", path);
        s.values[n] = info.channels == 1 ? sample[0] : hypotf(sample[0], sample[1]);
        if (!isfinite(s.values[n]))
            errx(EXIT_FAILURE, "%s holds a non-finite number (NaN or infinity)", path);
    }
    sf_close(in);
    return s;
}

/* The mean of the levels that are not below the mean. */
static double carrier_of(const tk_recording *r) {
    double sum = 0, high = 0, highs = 0;
    for (size_t n = 0; n < r->cycles; n++)
        sum += r->level[n];
    for (size_t n = 0; n < r->cycles; n++) {
        bool above = r->level[n] * (double)r->cycles >= sum;
        high += above ? r->level[n] : 0;
        highs += above;
    }
    return high / highs;
}

/* An envelope keeps to one side of zero, which may be either, but for noise and ringing in its
 * pauses. So the rarer side must be brief beside the pauses' floors, and beside the other side. */
static bool has_both_signs(const samples *s, double threshold) {
    size_t above = 0, below = 0;
    for (size_t n = 0; n < s->count; n++) {
        above += s->values[n] > threshold;
        below += s->values[n] < -threshold;
    }
    size_t near_zero = s->count - above - below, rarer = above < below ? above : below;
    return 2 * rarer > near_zero || 4 * rarer > above + below;
}

/* Finds a carrier that has an offset, or is rectified: it falls from over 3/4 of its level to under
 * a half, on average more than twice in a subcarrier's period while the field is on. */
static bool swings_too_fast(const samples *s, const tk_recording *r) {
    size_t falls = 0, on = 0;
    bool high = false;
    for (size_t n = 0; n < s->count; n++) {
        double level = fabsf(s->values[n]) / r->carrier;
        falls += high && level < 0.5;
        high = level > 0.75 || (high && level >= 0.5);
    }
    for (size_t n = 0; n < r->cycles; n++)
        on += r->level[n] >= r->threshold;
    return falls * SUBCARRIER > 2 * on;
}

static void survey_dips(tk_recording *r) {
    size_t length = 0;
    double bottom = INFINITY;
    r->lowest = INFINITY;
    for (size_t n = 0; n < r->cycles; n++) {
        r->lowest = fmin(r->lowest, r->level[n]);
        if (r->level[n] < DIP_EDGE * r->carrier) {
            bottom = fmin(bottom, r->level[n]);
            length++;
            continue;
        }
        if (length >= SHORTEST_DIP && length <= LONGEST_DIP && bottom >= r->threshold &&
            bottom < DIP_FLOOR * r->carrier) {
            r->shallow_pauses++;
            r->shallowest = fmax(r->shallowest, bottom);
        }
        length = 0;
        bottom = INFINITY;
    }
}

tk_recording tk_recording_read(const char *path) {
    samples s = read_samples(path);
    tk_recording r = {.cycles = (size_t)((uint64_t)s.count * CARRIER_HZ / s.rate)};
    r.level = tk_allocate((r.cycles + 1) * sizeof *r.level);
    for (size_t n = 0; n < r.cycles; n++)
        r.level[n] = fabsf(s.values[(uint64_t)n * s.rate / CARRIER_HZ]);
    r.carrier = carrier_of(&r);
    r.threshold = r.carrier * TK_THRESHOLD_PERCENT / 100;
    if (!(r.threshold > 0))
        errx(EXIT_FAILURE, "%s has no carrier", path);
    if (has_both_signs(&s, r.threshold))
        errx(EXIT_FAILURE,
             "%s is not an envelope: it swings to both sides of zero, as the carrier itself does, "
             "or an AC-coupled input. Record an envelope with its DC level, or I/Q",
             path);
    if (swings_too_fast(&s, &r))
        errx(EXIT_FAILURE,
             "%s is not an envelope: it swings faster than any modulation, as the carrier itself "
             "does, or noise. Record an envelope, or I/Q",
             path);
    free(s.values);
    survey_dips(&r);
    return r;
}

#include "twin/trace.h"

#include "twin/allocate.h"
#include "twin/capture.h"

#include <math.h>

/* A longer capture is tuned on about so many samples, evenly spread. */
enum {
    TUNING_SAMPLES = 1 << 20
};

typedef struct {
    double amplitude, threshold;
} receiver;

static double envelope(tk_sample noise, double carrier) {
    return sqrt((noise.i + carrier) * (noise.i + carrier) + noise.q * noise.q);
}

/* As in tk_trace.wrong. */
static unsigned wrong_bits(receiver r, tk_sample noise) {
    return (envelope(noise, 0) > r.threshold ? 1U : 0) |
           (envelope(noise, r.amplitude) > r.threshold ? 0 : 2U);
}

static receiver at_midpoint(const tk_sample *samples, size_t count, double amplitude) {
    double sum = 0;
    for (size_t n = 0; n < count; n++)
        sum += envelope(samples[n], 0) + envelope(samples[n], amplitude);
    return (receiver){amplitude, sum / (2 * (double)count)};
}

static double mean_error(const tk_sample *samples, size_t count, receiver r) {
    size_t errors = 0;
    for (size_t n = 0; n < count; n++)
        errors += (wrong_bits(r, samples[n]) + 1) / 2;
    return (double)errors / (2 * (double)count);
}

/* Bisects the amplitude's logarithm, from one that no sample can turn. */
static receiver tune(const tk_capture *capture, double noise) {
    size_t stride = (capture->count / TUNING_SAMPLES) | 1, count = capture->count / stride;
    tk_sample *samples = tk_allocate(count * sizeof *samples);
    for (size_t n = 0; n < count; n++)
        samples[n] = tk_capture_at(capture, n * stride);
    double strong = 16 * capture->peak, weak = ldexp(strong, -64);
    for (unsigned i = 0; i < 18 && noise > 0; i++) {
        double middle = sqrt(weak * strong);
        double error = mean_error(samples, count, at_midpoint(samples, count, middle));
        *(error > noise ? &weak : &strong) = middle;
    }
    receiver tuned = at_midpoint(samples, count, strong);
    free(samples);
    return tuned;
}

static tk_trace_errors measure(const tk_trace *trace, unsigned bit) {
    size_t errors = 0, pairs = 0, in_block = 0;
    double blocks = 0, sum = 0, squares = 0;
    unsigned previous = (unsigned)trace->wrong[trace->count - 1] >> bit & 1U;
    for (size_t n = 0; n < trace->count; n++) {
        unsigned wrong = (unsigned)trace->wrong[n] >> bit & 1U;
        errors += wrong;
        in_block += wrong;
        pairs += wrong & previous;
        previous = wrong;
        if ((n + 1) % TK_DRIFT_CHIPS == 0) {
            double rate = (double)in_block / TK_DRIFT_CHIPS;
            blocks++;
            sum += rate;
            squares += rate * rate;
            in_block = 0;
        }
    }
    double rate = (double)errors / (double)trace->count, variance = rate * (1 - rate);
    return (tk_trace_errors){
        rate, variance > 0 ? ((double)pairs / (double)trace->count - rate * rate) / variance : NAN,
        blocks > 1 ? sqrt(fmax(0, squares - sum * sum / blocks) / (blocks - 1)) : NAN};
}

const char *tk_trace_read(tk_trace *trace, const char *path, double noise) {
    *trace = (tk_trace){0};
    tk_capture capture;
    const char *error = tk_capture_read(&capture, path);
    if (error != NULL)
        return error;
    receiver tuned = tune(&capture, noise);
    trace->count = capture.count;
    trace->wrong = tk_allocate(capture.count);
    for (size_t n = 0; n < capture.count; n++)
        trace->wrong[n] = (uint8_t)wrong_bits(tuned, tk_capture_at(&capture, n));
    free(capture.bytes);
    for (unsigned bit = 0; bit < 2; bit++)
        trace->errors[bit] = measure(trace, bit);
    return NULL;
}

#include "cli/simulation.h"

#include "cli/entropy.h"
#include "cli/report.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static bool read_trace(tk_simulation *simulation) {
    const tk_options *options = simulation->options;
    if (options->trace == NULL)
        return true;
    const char *error = tk_trace_read(&simulation->trace, options->trace, options->channel_noise);
    if (error != NULL) {
        tk_complain("cannot use the trace %s: %s", options->trace, error);
        return false;
    }
    simulation->channel.trace = &simulation->trace;
    double mean = (simulation->trace.errors[0].rate + simulation->trace.errors[1].rate) / 2;
    if (fabs(mean - options->channel_noise) > options->channel_noise / 10)
        tk_complain(
            "note: the trace is too short or too coarse for a mean error of %g; it gives %.2g",
            options->channel_noise, mean);
    return true;
}

static bool begin_record(tk_simulation *simulation) {
    const char *path = simulation->options->record;
    if (path == NULL)
        return true;
    simulation->record.tag = simulation->options->config;
    simulation->channel.watch = tk_record_slot;
    simulation->channel.watch_reset = tk_record_reset;
    simulation->channel.watch_context = &simulation->record;
    return tk_file_begin(&simulation->record_file, path, true);
}

bool tk_simulation_open(tk_simulation *simulation, const tk_options *options) {
    *simulation = (tk_simulation){.options = options,
                                  .channel = {.noise = options->channel_noise,
                                              .skew = options->channel_skew,
                                              .bias = options->channel_bias,
                                              .listener = options->true_listener,
                                              .eve_noise = options->true_eve_noise}};
    tk_plan2 *plan = &simulation->plan;
    if (!read_trace(simulation) ||
        (options->command != TK_TAG && !tk_plan_or_advise(plan, options)))
        return false;
    if (options->trace_clean && options->config.form == TK_UPLINK)
        simulation->channel.up_chips = plan->up_repetition;
    else if (options->trace_clean)
        simulation->channel.down_chips = plan->down_repetition;
    return tk_choose_seed(options, &simulation->seed) && begin_record(simulation);
}

void tk_simulation_close(tk_simulation *simulation) {
    tk_file_discard(&simulation->record_file);
    tk_record_free(&simulation->record);
    free(simulation->trace.wrong);
}

static size_t first_place(const tk_simulation *simulation) {
    tk_rng rng = tk_rng_split(simulation->seed, 2);
    return tk_rng_below(&rng, (uint32_t)simulation->trace.count);
}

tk_link tk_simulation_link(tk_simulation *simulation) {
    tk_channel *channel = &simulation->channel;
    channel->device = tk_twin_device(&simulation->twin, &simulation->options->config);
    channel->rng = tk_rng_split(simulation->seed, 0);
    channel->place = first_place(simulation);
    return tk_channel_link(channel);
}

uint64_t tk_simulation_chips_used(const tk_simulation *simulation) {
    return simulation->channel.place - first_place(simulation);
}

bool tk_simulation_save(tk_simulation *simulation) {
    if (simulation->options->record == NULL)
        return true;
    simulation->channel.watch = NULL;
    simulation->channel.watch_reset = NULL;
    tk_record_write(&simulation->record, simulation->record_file.stream);
    return tk_file_commit(&simulation->record_file);
}

/* ---- Text and JSON ---- */

static void print_figure(FILE *out, const char *name, double figure) {
    if (isnan(figure))
        fprintf(out, ", %s unknown", name);
    else
        fprintf(out, ", %s %.4f", name, figure);
}

static void print_trace(FILE *out, const tk_simulation *simulation) {
    const tk_options *options = simulation->options;
    fprintf(out, "trace       %s: %zu samples, for the raw slots%s\n", options->trace,
            simulation->trace.count,
            !options->trace_clean               ? "; clean slots are never wrong"
            : options->config.form == TK_UPLINK ? " and the tag's clean slots"
                                                : " and the reader's clean slots");
    for (unsigned bit = 0; bit < 2; bit++) {
        const tk_trace_errors *errors = &simulation->trace.errors[bit];
        fprintf(out, "            %-6s error rate %.4f", bit ? "ones:" : "zeros:", errors->rate);
        print_figure(out, "correlation", errors->correlation);
        print_figure(out, "drift", errors->drift);
        fprintf(out, " (0 and %.4f if independent)\n",
                sqrt(errors->rate * (1 - errors->rate) / TK_DRIFT_CHIPS));
    }
}

static void warn(FILE *out, const char *what, double figure, const char *why) {
    fprintf(out, "warning     %s, %.2g, %s: the bound does not hold\n", what, figure, why);
}

/* Only the simulator knows these: the reader may well not notice. */
static void warn_of_channel(FILE *out, const tk_simulation *simulation) {
    const tk_config2 *declared = &simulation->options->config;
    const tk_channel *channel = &simulation->channel;
    const tk_trace_errors *errors = simulation->trace.errors;
    double skew =
        fabs(channel->trace != NULL ? (errors[1].rate - errors[0].rate) / 2 : channel->skew);
    double correlation = fmax(errors[0].correlation, errors[1].correlation);
    if (declared->form != TK_UPLINK && skew > declared->skew)
        warn(out, "the true skew", skew, "is more than --skew declares");
    if (declared->form != TK_UPLINK &&
        correlation > 0.02 + 4 / sqrt((double)simulation->trace.count))
        warn(out, "the errors' correlation", correlation, "is outside the downlink's model");
    if (fabs(channel->bias) > declared->bias)
        warn(out, "the true bias", fabs(channel->bias), "is more than --bias declares");
    if (channel->noise > declared->noise && (declared->down_noise < 0 || declared->up_noise < 0))
        fputs("warning     if clean slots meet that noise too, their bound needs --down-noise and "
              "--up-noise\n",
              out);
}

void tk_print_channel(FILE *out, const tk_simulation *simulation) {
    const tk_channel *channel = &simulation->channel;
    const tk_config2 *declared = &simulation->options->config;
    if (channel->trace != NULL)
        print_trace(out, simulation);
    else if (channel->noise != declared->noise || channel->skew != 0)
        fprintf(out, "in truth    the error rate is %g on zeros and %g on ones\n",
                channel->noise - channel->skew, channel->noise + channel->skew);
    if (simulation->options->command != TK_TAG)
        warn_of_channel(out, simulation);
    if (channel->bias != 0)
        fprintf(out, "in truth    the tag draws a 1 with chance %g\n", 0.5 + channel->bias);
    if (channel->listener != declared->listener || channel->eve_noise != declared->eve_noise)
        fprintf(out, "in truth    Eve's receiver is '%s', at an error rate of %g\n",
                tk_listener_names[channel->listener], channel->eve_noise);
}

void tk_print_trace_use(FILE *out, const tk_simulation *simulation, uint64_t chips_used) {
    size_t count = simulation->trace.count;
    if (simulation->channel.trace != NULL)
        fprintf(out, "trace       %s: %" PRIu64 " chips were taken from its %zu samples\n",
                chips_used > count ? "had to repeat" : "was long enough", chips_used, count);
}

static void json_trace(tk_json *json, const tk_simulation *simulation, uint64_t chips_used) {
    const tk_trace_errors *errors = simulation->trace.errors;
    tk_json_open(json, "trace", '{');
    tk_json_text(json, "file", simulation->options->trace);
    tk_json_count(json, "samples", simulation->trace.count);
    tk_json_count(json, "chips_used", chips_used);
    tk_json_bool(json, "repeated", chips_used > simulation->trace.count);
    tk_json_bool(json, "clean_slots", simulation->options->trace_clean);
    for (unsigned bit = 0; bit < 2; bit++) {
        tk_json_number(json, bit ? "rate_ones" : "rate_zeros", errors[bit].rate);
        tk_json_number(json, bit ? "correlation_ones" : "correlation_zeros",
                       errors[bit].correlation);
        tk_json_number(json, bit ? "drift_ones" : "drift_zeros", errors[bit].drift);
    }
    tk_json_close(json, '}');
}

void tk_json_channel(tk_json *json, const tk_simulation *simulation, uint64_t chips_used) {
    const tk_channel *channel = &simulation->channel;
    tk_json_number(json, "channel_noise", channel->noise);
    if (simulation->options->config.form == TK_UPLINK)
        tk_json_number(json, "channel_bias", channel->bias);
    if (channel->trace != NULL)
        json_trace(json, simulation, chips_used);
    else
        tk_json_number(json, "channel_skew", channel->skew);
}

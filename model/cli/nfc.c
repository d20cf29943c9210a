/* The NFC tag: its plan and its report, and the commands plan, run and tag. */
#include "cli/file.h"
#include "cli/report.h"
#include "lib/nfc_air.h"
#include "lib/nfc_reader.h"
#include "twin/nfc_field.h"
#include "twin/record.h"
#include "twin/wav.h"

#include <errno.h>
#include <math.h>
#include <string.h>

/* ---- Planning ---- */

/* The simulated tag is silent while it powers up, and then for `quiet` periods. The reader must
 * hear its opening silence within that. What is left is how late it may start, in microseconds. */
static unsigned most_latency(unsigned quiet, bool whispered) {
    enum {
        PERIOD_US = 4823 /* 511 bit times of 128 cycles at 13.56 MHz, rounded down */
    };
    return TK_NFC_FIELD_POWER_UP_US + quiet * PERIOD_US - tk_nfc_wipe_us(whispered);
}

static unsigned least_quiet(const tk_options *options) {
    unsigned quiet = options->whisper || options->true_whisper ? TK_NFC_MIN_WHISPER_QUIET : 1;
    unsigned latency = options->latency_us + options->jitter_us;
    while (quiet < TK_NFC_MAX_QUIET && most_latency(quiet, options->whisper) < latency)
        quiet++;
    return quiet;
}

tk_nfc_config tk_nfc_declared(const tk_options *options) {
    tk_nfc_config config = TK_NFC_DEFAULTS;
    config.key_bits = options->config.key_bits;
    config.eve_noise_ppm = (uint32_t)(options->config.eve_noise * 1e6 + 1e-6);
    config.bias_ppm = (uint32_t)ceil(1e6 * (exp2(-options->min_entropy) - 0.5));
    /* Where both sides are simulated, nobody else need know the tag's QUIET. */
    if (options->command == TK_RUN || options->command == TK_PLAN || options->command == TK_LAB)
        config.quiet = least_quiet(options);
    if (options->quiet > 0)
        config.quiet = options->quiet;
    return config;
}

/* The reader's raw error rate that leaves 99.9% of pairings a key. One wrong raw bit costs the try,
 * and up to 3% of tries find no room for their pad. */
static double most_noise(const tk_nfc_plan *plan) {
    double good_try = (1 - pow(0.001, 1.0 / plan->most_tries)) / 0.97;
    return 1 - pow(good_try, 1.0 / (plan->draws * TK_NFC_DRAW_BITS));
}

bool tk_nfc_plan_or_advise(tk_nfc_pairing *p, const tk_options *options) {
    *p = (tk_nfc_pairing){.options = options, .config = tk_nfc_declared(options)};
    p->status = tk_nfc_make_plan(&p->plan, &p->config);
    if (p->status == TK_OK)
        return true;

    tk_nfc_config config = p->config;
    tk_nfc_plan plan;
    config.eve_noise_ppm -= config.eve_noise_ppm % 1000;
    while (tk_nfc_make_plan(&plan, &config) == TK_NO_KEY_FITS)
        config.eve_noise_ppm += 1000;
    if (plan.draws > 0)
        snprintf(p->advice.text, sizeof p->advice.text,
                 "keeping Eve further away, so that --eve-noise %g is true",
                 config.eve_noise_ppm / 1e6);
    else
        p->advice = (tk_advice){"a better random source in the tag"};
    tk_complain("no secure %u-bit key fits the NFC tag, with Eve's errors at %g and a min-entropy "
                "of %g.\nWhat would help: %s",
                config.key_bits, options->config.eve_noise, options->min_entropy, p->advice.text);
    if (options->json) {
        tk_json_bool("fits", false);
        tk_nfc_tell_pairing(p);
        tk_print_key("tag key", NULL, 0);
    }
    return false;
}

/* ---- Telling ---- */

/* `plan`, `run` and `lab` choose a QUIET unless told, so they may well describe another tag. */
static void tell_tag(const tk_nfc_config *config) {
    const tk_nfc_config usual = TK_NFC_DEFAULTS;
    bool is_usual = config->key_bits == usual.key_bits && config->quiet == usual.quiet;
    tk_print("form        nfc: a %u-bit key, from a tag with QUIET = %u\n", config->key_bits,
             config->quiet);
    if (!is_usual)
        tk_print("            This is not the default tag, which is --key-bits %u --quiet %u\n",
                 usual.key_bits, usual.quiet);
    tk_json_bool("default_tag", is_usual);
}

void tk_nfc_tell_plan(const tk_nfc_pairing *p) {
    tell_tag(&p->config);
    if (p->options->whisper)
        tk_print("whispered   its draws are weaker than its beacons, so the reader hears a longer "
                 "silence\n");
    tk_json_bool("whisper", p->options->whisper);
    tk_print(
        "safe from   an Eve who gets at least %g of the tag's bits wrong, each independently,\n"
        "            and who can add to the field but not cancel it\n"
        "assuming    that the tag's raw bits are independent, with a min-entropy of %g each:\n"
        "            that figure stands for bias alone, and no lower one makes up for dependence\n"
        "secrecy     distance from a uniform key at most 2^%d, but for failures of 2^%d in all\n",
        p->options->config.eve_noise, p->options->min_entropy, p->plan.distance_log2,
        p->plan.failure_log2);
    tk_json_text("tag", p->options->form->name);
    tk_json_count("key_bits", p->config.key_bits);
    tk_json_count("quiet", p->config.quiet);
    tk_json_number("eve_noise", p->options->config.eve_noise);
    tk_json_number("min_entropy", p->options->min_entropy);
    tk_json_number("distance_log2", p->plan.distance_log2);
    tk_json_number("failure_log2", p->plan.failure_log2);
}

void tk_nfc_tell_pairing(const tk_nfc_pairing *p) {
    const tk_nfc_report *report = &p->report;
    /* A key that the tag is known to lack is shown only by a simulation, beside the tag's. */
    bool simulated = p->options->command == TK_RUN;
    const uint8_t *key =
        p->status == TK_OK || (p->status == TK_BROKEN && simulated) ? p->key : NULL;
    tk_nfc_tell_plan(p);
    if (key != NULL)
        tk_print(
            "open        silence and then a beacon: the tag has wiped itself\n"
            "draw        %u draws of %d raw bits, hashed on both sides; the source looks healthy\n"
            "check       %d random parities of the hash, for the tag to compare\n"
            "close       a pad up to the tag's total, then a long silence, as when it accepts\n",
            p->plan.draws, TK_NFC_DRAW_BITS, TK_NFC_CHECKS);
    tk_tell_outcome(p->status);
    tk_print("%s%.1f ms on the air, %u draws", p->status == TK_OK ? "" : "\n            after ",
             report->air_us / 1e3, report->draws);
    tk_tell_tries(report->tries, &p->advice);
    tk_print_key("reader key", key, p->config.key_bits);
    tk_json_count("draws", report->draws);
    tk_json_count("raw_bits", (uint64_t)report->draws * TK_NFC_DRAW_BITS);
    tk_json_number("air_seconds", report->air_us / 1e6);
}

int tk_nfc_plan_command(const tk_options *options) {
    tk_nfc_pairing p;
    if (!tk_nfc_plan_or_advise(&p, options))
        return TK_EXIT_FAILED;
    unsigned raw_bits = p.plan.draws * TK_NFC_DRAW_BITS,
             latency = most_latency(p.config.quiet, options->whisper);
    double noise = most_noise(&p.plan);
    tk_json_bool("fits", true);
    tk_nfc_tell_plan(&p);
    tk_print(
        "tries       at most %u, each of %u draws (%u raw bits)\n"
        "time        about %.1f ms a try, and the reader's latency for each of %u exchanges\n"
        "errors      the reader may get 1 raw bit in %.0f wrong (%.2g), for a key in 99.9%% of "
        "pairings\n"
        "latency     it may take %.1f ms to start listening, if the tag powers up in 1 ms\n"
        "memory      the tag needs none; the reader needs %d bytes\n",
        p.plan.most_tries, p.plan.draws, raw_bits, p.plan.air_us / 1e3,
        p.plan.draws + TK_NFC_CHECKS + 4, ceil(1 / noise), noise, latency / 1e3,
        TK_NFC_WORKSPACE_BYTES);
    tk_json_count("most_tries", p.plan.most_tries);
    tk_json_count("draws", p.plan.draws);
    tk_json_count("raw_bits", raw_bits);
    tk_json_number("air_seconds", p.plan.air_us / 1e6);
    tk_json_number("most_noise", noise);
    tk_json_count("most_latency_us", latency);
    tk_json_count("workspace_bytes", TK_NFC_WORKSPACE_BYTES);
    return TK_EXIT_OK;
}

/* ---- The simulated field, and its files ---- */

tk_nfc_field tk_nfc_true_field(const tk_options *options, uint64_t seed) {
    tk_nfc_config config = tk_nfc_declared(options);
    tk_nfc_field field = tk_nfc_field_new(config.key_bits, config.quiet, seed);
    field.twin.whispers = options->whisper || options->true_whisper;
    field.noise = options->channel_noise;
    field.latency_us = options->latency_us;
    field.jitter_us = options->jitter_us;
    return field;
}

void tk_nfc_json_field(const tk_options *options) {
    tk_json_number("channel_noise", options->channel_noise);
    tk_json_count("latency_us", options->latency_us);
    tk_json_count("jitter_us", options->jitter_us);
}

/* It points into itself, so it must stay where it is. */
typedef struct {
    const tk_options *options;
    uint64_t seed;
    tk_nfc_field field;
    tk_nfc_link link;
    tk_nfc_recorder recorder;
    tk_wav wav;
    tk_file record, wav_file;
} bench;

static uint64_t biased_bits(void *context) {
    bench *b = context;
    uint64_t bits = 0;
    for (unsigned i = 0; i < 64; i++)
        bits = bits << 1 | tk_rng_chance(&b->field.tag_rng, 0.5 + b->options->channel_bias);
    return bits;
}

/* Says why if it fails. There is then nothing to close. */
static bool open_bench(bench *b, const tk_options *options) {
    *b = (bench){.options = options};
    if (!tk_choose_seed(options, &b->seed) || !tk_file_begin_record(&b->record, options->record))
        return false;
    if (!tk_file_begin(&b->wav_file, options->wav, options->force)) {
        tk_file_discard(&b->record);
        return false;
    }
    tk_nfc_config config = tk_nfc_declared(options);
    b->field = tk_nfc_true_field(options, b->seed);
    b->field.source = options->channel_bias != 0 ? biased_bits : NULL;
    b->field.source_context = b;
    if (options->wav != NULL) {
        b->wav = tk_wav_begin(b->wav_file.stream);
        b->field.watch = tk_wav_watch;
        b->field.watch_context = &b->wav;
    }
    b->link = options->record != NULL
                  ? tk_nfc_record(&b->recorder, b->record.stream, &b->field, &config)
                  : tk_nfc_field_link(&b->field);
    return true;
}

/* Returns whether the files were saved, and says why not. */
static bool close_bench(bench *b, bool save) {
    uint8_t key[TK_MAX_KEY_BYTES];
    if (save && b->options->wav != NULL) {
        tk_nfc_field_wait(&b->field, b->field.on ? 1000 : 0);
        save = tk_wav_end(&b->wav);
        if (!save)
            tk_complain("cannot write %s: %s", b->options->wav, strerror(errno));
        save = save && tk_file_commit(&b->wav_file);
    }
    if (save && b->options->record != NULL) {
        bool accepted = tk_nfc_field_key(&b->field, key);
        tk_nfc_record_end(&b->recorder,
                          accepted ? tk_to_hex(key, b->options->config.key_bits).digits : "none");
        save = tk_file_commit(&b->record);
    }
    tk_file_discard(&b->record);
    tk_file_discard(&b->wav_file);
    return save;
}

/* ---- run ---- */

/* From what only a simulation knows. */
static void advise(tk_nfc_pairing *p) {
    const tk_options *options = p->options;
    char *text = p->advice.text;
    size_t size = sizeof p->advice.text;
    /* A listen that starts within a beacon hears no whole frame. */
    bool broke_silence = p->status == TK_NOT_QUIET || p->status == TK_ONLY_NOISE;
    if (broke_silence && least_quiet(options) > p->config.quiet)
        snprintf(text, size, "a tag with longer quiet spells: --quiet %u", least_quiet(options));
    else if (p->status == TK_TAG_REFUSED && options->channel_noise > most_noise(&p->plan))
        snprintf(text, size, "a reader that errs less: --noise %.2g", most_noise(&p->plan));
    else if (p->status == TK_BIASED_SOURCE && fabs(options->channel_bias) < 0.49)
        snprintf(text, size, "mending the tag's random source, or declaring it: --min-entropy %.2f",
                 floor(-100 * log2(0.5 + fabs(options->channel_bias))) / 100);
}

int tk_nfc_run_command(const tk_options *options) {
    tk_nfc_pairing p;
    bench b;
    if (!tk_nfc_plan_or_advise(&p, options) || !open_bench(&b, options))
        return TK_EXIT_FAILED;
    tk_rng seeded = tk_rng_split(b.seed, 2);
    tk_random random = options->seeded ? tk_rng_random(&seeded) : tk_os_random();
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES], key[TK_MAX_KEY_BYTES];
    p.status = tk_nfc_pairing_call(options->whisper)(&p.config, &b.link, &random, workspace,
                                                     sizeof workspace, p.key, &p.report);
    const uint8_t *tag_key = tk_nfc_field_key(&b.field, key) && b.field.on ? key : NULL;
    p.status = tk_judge(p.status, p.key, tag_key, p.config.key_bits);
    advise(&p);
    if (!close_bench(&b, true))
        return TK_EXIT_FAILED;
    if (fabs(options->channel_bias) > p.config.bias_ppm / 1e6)
        tk_complain(
            "warning: the true bias is more than --min-entropy allows: the bound does not hold");

    tk_nfc_tell_pairing(&p);
    tk_print_key("tag key", tag_key, p.config.key_bits);
    tk_nfc_json_field(options);
    return p.status == TK_OK ? TK_EXIT_OK : TK_EXIT_FAILED;
}

/* ---- tag ---- */

int tk_nfc_tag_command(const tk_options *options) {
    bench b;
    if (!open_bench(&b, options))
        return TK_EXIT_FAILED;
    char line[TK_NFC_LINE], answer[TK_NFC_LINE];
    uint8_t key[TK_MAX_KEY_BYTES];
    bool accepted = false;
    for (unsigned long number = 1; fgets(line, sizeof line, stdin) != NULL; number++) {
        line[strcspn(line, "\r\n")] = '\0';
        if (!tk_nfc_answer(&b.link, line, answer)) {
            tk_complain(
                "line %lu is none of 'on', 'off', 'wait US', 'listen US' and 'send US BITS', "
                "with US up to %d and up to 512 BITS",
                number, TK_NFC_MAX_WAIT_US);
            close_bench(&b, false);
            return TK_EXIT_USAGE;
        }
        puts(answer);
        fflush(stdout);
        /* A reader that is done switches the field off, and the tag then loses its key. */
        if (b.field.on)
            accepted = strcmp(line, "on") != 0 && tk_nfc_field_key(&b.field, key);
    }
    if (!close_bench(&b, true))
        return TK_EXIT_FAILED;
    fprintf(stderr, "tag key %s\n",
            accepted ? tk_to_hex(key, options->config.key_bits).digits : "none");
    return accepted ? TK_EXIT_OK : TK_EXIT_FAILED;
}

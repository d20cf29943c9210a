/* Usage: virtual [-w] [-a ATTACK] [-m MISHAP]...
 * The virtual reader: a model of a PN532 on a pseudo-terminal, with the Verilated tk_nfc on it.
 * With -w it has a tag that whispers instead, which is the twin, since tk_nfc has no such option.
 */
#include "bench/nfc_device.h"
#include "cli/report.h"
#include "lab/nfc_eve.h"
#include "lib/nfc_plan.h"
#include "reader/serial.h"

#include <err.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MISHAP_PAUSES = 200, /* the first checks of a pairing */
    BURST_FROM = TK_NFC_DRAW_BITS - TK_NFC_STUCK_RUN / 2
};

/* A tag whose source gives only 0s, from one sample after its reset up to another. As
 * tk_nfc_complete does, it soon hears no more pauses. */
typedef struct {
    tk_nfc_device tag;
    unsigned from, until, samples;
} stuck_tag;

static unsigned stuck_clock(void *context, unsigned pins) {
    stuck_tag *s = context;
    if (pins & TK_NFC_RESET)
        s->samples = 0;
    bool is_stuck = s->samples >= s->from && s->samples < s->until;
    bool is_deaf = s->samples >= s->from + TK_NFC_STUCK_RUN;
    unsigned masked = (is_stuck ? TK_NFC_RANDOM : 0U) | (is_deaf ? TK_NFC_PAUSE : 0U);
    unsigned out = s->tag.clock(s->tag.context, pins & ~masked);
    s->samples += out & TK_NFC_SAMPLE && !(pins & TK_NFC_NO_CLOCK);
    return out;
}

static bool stuck_key(void *context, uint8_t key[TK_MAX_KEY_BYTES]) {
    const stuck_tag *s = context;
    return s->tag.key(s->tag.context, key);
}

/* An ordinary card, as far as its answer to a REQA. */
static tk_nfc_heard card(void *field, const tk_nfc_frame *frame, uint32_t timeout_us,
                         tk_nfc_frame *reply) {
    bool request = frame != NULL && frame->bits == 7 && frame->data[0] == 0x26;
    tk_nfc_field_wait(field, tk_nfc_cycles(request ? 350 : timeout_us));
    *reply = (tk_nfc_frame){.bits = 18, .data = {0x04, 0x00, 0x02}};
    return request ? TK_NFC_FRAME : TK_NFC_SILENCE;
}

static uint64_t biased_bits(void *context) {
    tk_nfc_field *field = context;
    uint64_t first = tk_rng_next(&field->tag_rng);
    return first | tk_rng_next(&field->tag_rng);
}

/* A receiver that misses the tag in every fourth of its short listens. */
static tk_nfc_heard fading(void *field, const tk_nfc_frame *frame, uint32_t timeout_us,
                           tk_nfc_frame *reply) {
    static unsigned listens;
    if (frame != NULL || timeout_us > TK_NFC_WHISPER_OPENING_US || ++listens % 4 != 0)
        return tk_nfc_field_link(field).exchange(field, frame, timeout_us, reply);
    tk_nfc_field_wait(field, tk_nfc_cycles(timeout_us));
    return TK_NFC_SILENCE;
}

typedef struct {
    tk_nfc_experiment experiment;
    tk_serial_line serial;
    stuck_tag stuck;
    bool had_key;
} virtual_reader;

static void tell_key(virtual_reader *v, tk_nfc_field *field) {
    uint8_t key[TK_MAX_KEY_BYTES];
    bool has_key = tk_nfc_field_key(field, key);
    if (has_key && !v->had_key)
        tk_print_key("tag key", key, v->experiment.config.key_bits);
    v->had_key = has_key;
}

/* The lab hands over its air, with Eve in it, for one client. It gets no link back to pair on. */
static tk_nfc_link serve_client(void *context, tk_nfc_link air) {
    virtual_reader *v = context;
    tk_nfc_field *field =
        v->experiment.attack->answer != NULL ? &((tk_nfc_eve *)air.context)->field : air.context;
    const bool *mishap = v->serial.mishaps.chosen;
    tk_chip chip = tk_serial_new_chip(&v->serial, air, &field->pause_cycles);
    if (mishap[TK_MISHAP_CARD] || mishap[TK_MISHAP_FADING]) {
        chip.radio = tk_nfc_field_link(field);
        chip.radio.exchange = mishap[TK_MISHAP_CARD] ? card : fading;
    }
    field->source = mishap[TK_MISHAP_BIASED] ? biased_bits : NULL;
    field->source_context = field;
    field->misses_whispers = mishap[TK_MISHAP_FAINT];
    field->absent = mishap[TK_MISHAP_NO_TAG] || mishap[TK_MISHAP_CARD];
    while (tk_serial_serve(&v->serial, &chip)) {
        if (mishap[TK_MISHAP_UNPLUGGED] && field->pauses >= MISHAP_PAUSES)
            exit(0);
        field->absent |= mishap[TK_MISHAP_LIFTED] && field->pauses >= MISHAP_PAUSES;
        tell_key(v, field);
    }
    printf("client      left, with the field %s\n", tk_chip_field(&chip) ? "on" : "off");
    return (tk_nfc_link){0};
}

int main(int argc, char **argv) {
    static virtual_reader v;
    const char *name = "none";
    bool whispers = false;
    for (int option; (option = getopt(argc, argv, "wa:m:")) != -1;) {
        if (option == 'w')
            whispers = true;
        else if (option == 'a')
            name = optarg;
        else if (option != 'm')
            return 2;
        else if (strcmp(optarg, "none") != 0)
            tk_mishap_choose(&v.serial.mishaps, optarg, TK_MISHAPS);
    }
    const tk_nfc_attack *attack = tk_nfc_find_attack(name);
    if (attack == NULL)
        errx(2, "no attack is called '%s': docs/attacks.md lists them", name);
    if (optind != argc)
        errx(2, "the only options are -w, -a ATTACK and -m MISHAP");
    const bool *mishap = v.serial.mishaps.chosen;
    const bool sticks = mishap[TK_MISHAP_STUCK] || mishap[TK_MISHAP_BURST];
    if (whispers ? sticks : mishap[TK_MISHAP_FAINT])
        errx(2, "-m faint needs -w, and -m stuck and -m burst do not go with it");

    const tk_nfc_config config = tk_nfc_config_of(tk_model_at(0));
    v.experiment = tk_nfc_experiment_for(&config, attack, (uint64_t)getpid());
    if (whispers && config.quiet < TK_NFC_MIN_WHISPER_QUIET)
        errx(2, "a tag that whispers needs a QUIET of %d or more", TK_NFC_MIN_WHISPER_QUIET);
    v.experiment.whispered = v.experiment.field.twin.whispers = whispers;
    if (!whispers)
        v.experiment.field.device = tk_nfc_device_open(tk_model_at(0), v.experiment.seed);
    if (sticks) {
        v.stuck.from = mishap[TK_MISHAP_STUCK] ? 0 : BURST_FROM;
        v.stuck.until = mishap[TK_MISHAP_STUCK] ? UINT_MAX : BURST_FROM + TK_NFC_STUCK_RUN;
        v.stuck.tag = v.experiment.field.device;
        v.experiment.field.device = (tk_nfc_device){&v.stuck, stuck_clock, stuck_key};
    }
    v.experiment.through = serve_client;
    v.experiment.through_context = &v;
    v.had_key = true; /* until its first reset the tag is in a random state, which is no key */
    tk_serial_open(&v.serial);
    printf("In another terminal: build/tagkey pair --tag nfc --key-bits %u --quiet %u %s"
           "--reader pn532_uart:%s\n"
           "Its tag's bits are simulated, so its keys are no secret. Ctrl-C switches it off.\n",
           config.key_bits, config.quiet, whispers ? "--whisper " : "", v.serial.terminal.path);
    for (uint64_t client = 0;; client++)
        tk_nfc_trial(&v.experiment, client);
}

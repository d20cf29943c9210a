/* Usage: virtual [-a ATTACK] [-m MISHAP]...
 * The virtual reader: a model of a PN532 on a pseudo-terminal, with the Verilated tk_nfc on it. */
#include "bench/nfc_device.h"
#include "cli/report.h"
#include "lab/nfc_eve.h"
#include "lib/nfc_plan.h"
#include "reader/serial.h"

#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MISHAP_PAUSES = 200 /* the first checks of a pairing */
};

/* A tag whose source gives only 0s. As tk_nfc_complete does, it soon hears no more pauses. */
typedef struct {
    tk_nfc_device tag;
    unsigned samples;
} stuck_tag;

static unsigned stuck_clock(void *context, unsigned pins) {
    stuck_tag *s = context;
    if (pins & TK_NFC_RESET)
        s->samples = 0;
    unsigned masked = TK_NFC_RANDOM | (s->samples >= TK_NFC_STUCK_RUN ? TK_NFC_PAUSE : 0U);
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
    chip.radio.exchange = mishap[TK_MISHAP_CARD] ? card : air.exchange;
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
    for (int option; (option = getopt(argc, argv, "a:m:")) != -1;) {
        if (option == 'a')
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
        errx(2, "the only options are -a ATTACK and -m MISHAP");

    const tk_nfc_config config = tk_nfc_config_of(tk_model_at(0));
    v.experiment = tk_nfc_experiment_for(&config, attack, (uint64_t)getpid());
    v.experiment.field.device = tk_nfc_device_open(tk_model_at(0), v.experiment.seed);
    if (v.serial.mishaps.chosen[TK_MISHAP_STUCK]) {
        v.stuck.tag = v.experiment.field.device;
        v.experiment.field.device = (tk_nfc_device){&v.stuck, stuck_clock, stuck_key};
    }
    v.experiment.through = serve_client;
    v.experiment.through_context = &v;
    v.had_key = true; /* until its first reset the tag is in a random state, which is no key */
    tk_serial_open(&v.serial);
    printf("In another terminal: build/tagkey pair --tag nfc --key-bits %u --quiet %u "
           "--reader pn532_uart:%s\n"
           "Its tag's bits are simulated, so its keys are no secret. Ctrl-C switches it off.\n",
           config.key_bits, config.quiet, v.serial.terminal.path);
    for (uint64_t client = 0;; client++)
        tk_nfc_trial(&v.experiment, client);
}

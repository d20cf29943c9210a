/* The virtual reader: a model of a PN532 on a pseudo-terminal, with the Verilated tk_nfc on it. */
#include "bench/nfc_device.h"
#include "cli/report.h"
#include "lab/nfc_eve.h"
#include "reader/serial.h"

#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* What can go wrong. The last two happen in the first checks of a pairing. */
static const char *const mishaps[] = {"none", "no-tag", "card", "pn533", "lifted", "unplugged"};
typedef enum {
    NONE,
    NO_TAG,
    CARD,
    PN533,
    LIFTED,
    UNPLUGGED,
    MISHAPS
} mishap;

enum {
    MISHAP_PAUSES = 200
};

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
    mishap what;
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
    tk_chip chip = tk_chip_pn532_on(air);
    chip.radio.exchange = v->what == CARD ? card : air.exchange;
    chip.flaw = v->what == PN533 ? TK_CHIP_PN533 : TK_CHIP_SOUND;
    field->absent = v->what == NO_TAG || v->what == CARD;
    while (tk_serial_serve(&v->serial, &chip)) {
        if (v->what == UNPLUGGED && field->pauses >= MISHAP_PAUSES)
            exit(0);
        field->absent |= v->what == LIFTED && field->pauses >= MISHAP_PAUSES;
        tell_key(v, field);
    }
    printf("client      left, with the field %s\n", tk_chip_field(&chip) ? "on" : "off");
    return (tk_nfc_link){0};
}

int main(int argc, char **argv) {
    static virtual_reader v;
    const char *option = argc == 3 ? argv[1] : "", *name = strcmp(option, "-a") ? "none" : argv[2];
    const tk_nfc_attack *attack = tk_nfc_find_attack(name);
    while (strcmp(option, "-m") == 0 && v.what < MISHAPS && strcmp(argv[2], mishaps[v.what]) != 0)
        v.what++;
    if (attack == NULL)
        errx(2, "no attack is called '%s': docs/attacks.md lists them", name);
    if (v.what == MISHAPS || (argc > 1 && strcmp(option, "-a") != 0 && strcmp(option, "-m") != 0))
        errx(2, "one option: -a ATTACK, or -m no-tag|card|pn533|lifted|unplugged");

    const tk_nfc_config config = tk_nfc_config_of(tk_model_at(0));
    v.experiment = tk_nfc_experiment_for(&config, attack, (uint64_t)getpid());
    v.experiment.field.device = tk_nfc_device_open(tk_model_at(0), v.experiment.seed);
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

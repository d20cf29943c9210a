/* Usage: virtual-card [-t] [-m MISHAP]... FILE
 * The virtual reader, with the Verilated card on it and that card's memory in FILE. With -t it has
 * the card's twin instead, which keeps up with real time. */
#include "bench/card_device.h"
#include "cli/commands.h"
#include "reader/card_file.h"
#include "reader/serial.h"

#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *path;
    tk_serial_line serial;
    tk_nfc_field field;
    tk_card card;
    uint8_t saved[TK_MEMORY_BITS];
} virtual_reader;

static void tell_card(const virtual_reader *v) {
    uint8_t uid[TK_CARD_UID_BYTES];
    tk_card_memory_get(&v->card.memory, 0, uid, sizeof uid);
    printf("card        %s is %s\n", tk_to_hex(uid, 8 * sizeof uid).digits,
           v->card.memory.cells[TK_MEMORY_FLAG] == 1 ? "kept" : "blank");
}

/* The file is up to date before any client can learn of a change, as a real card's memory is. */
static void save(void *context) {
    virtual_reader *v = context;
    const tk_card_memory *memory = &v->card.memory;
    if (memcmp(v->saved, memory->cells, sizeof v->saved) == 0)
        return;
    if (!tk_card_file_write(v->path, memory))
        exit(EXIT_FAILURE);
    bool turned = (v->saved[TK_MEMORY_FLAG] == 1) != (memory->cells[TK_MEMORY_FLAG] == 1);
    memcpy(v->saved, memory->cells, sizeof v->saved);
    if (turned)
        tell_card(v);
}

/* Each client finds the card freshly put on the reader. */
static void serve_client(virtual_reader *v) {
    tk_chip chip =
        tk_serial_new_chip(&v->serial, tk_nfc_field_link(&v->field), &v->field.pause_cycles);
    while (tk_serial_serve(&v->serial, &chip))
        continue;
    bool left_on = tk_chip_field(&chip);
    v->field.on = false;
    tk_nfc_field_wait(&v->field, TK_NFC_BIT);
    save(v);
    printf("client      left, with the field %s\n", left_on ? "on" : "off");
}

int main(int argc, char **argv) {
    static virtual_reader v;
    const tk_options unseeded = {0};
    bool twin = false;
    uint64_t seed = 0;
    for (int option; (option = getopt(argc, argv, "tm:")) != -1;) {
        if (option == 't')
            twin = true;
        else if (option == 'm')
            tk_mishap_choose(&v.serial.mishaps, optarg, TK_READER_MISHAPS);
        else
            return TK_EXIT_USAGE;
    }
    if (optind != argc - 1)
        errx(TK_EXIT_USAGE, "name the file for the card's memory");
    if (!tk_choose_seed(&unseeded, &seed))
        return TK_EXIT_FAILED;
    v.path = argv[optind];
    v.card = tk_card_new(seed);
    if (!tk_card_file_read(v.path, &v.card.memory))
        return TK_EXIT_FAILED;
    memcpy(v.saved, v.card.memory.cells, sizeof v.saved);

    const tk_model *model = tk_model_at(0);
    tk_rtl_card rtl = tk_rtl_card_on(tk_sim_open(model, seed | 1));
    v.card.logic = twin ? (tk_card_logic){0} : tk_rtl_card_logic(&rtl);
    v.field = tk_nfc_field_new(8 * TK_CARD_KEY_BYTES, tk_card_quiet_of(model), seed);
    tk_card_put(&v.card, &v.field);
    tk_nfc_field_wait(&v.field, TK_NFC_BIT);

    v.serial.before_answer = save;
    v.serial.context = &v;
    tk_serial_open(&v.serial);
    printf("In another terminal: build/tagkey enrol --keys build/keys --quiet %u "
           "--reader pn532_uart:%s\n"
           "Its card's bits are simulated, so its keys are no secret. Ctrl-C switches it off.\n",
           tk_card_quiet_of(model), v.serial.terminal.path);
    tell_card(&v);
    for (;;)
        serve_client(&v);
}

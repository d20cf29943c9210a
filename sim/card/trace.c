/* Usage: trace verify|release|enrol|cut
 * Prints the pins of the card's twin during that call of the reader's. The last is a release that a
 * power cut tears. trace_bench.v plays them to the RTL. The first and the last line are the memory.
 * Each other is a number of clocks, and their i_rst, i_pause, i_random, o_load, o_owned and
 * o_enrolled. */
#include "lab/card_desk.h"

#include <stdio.h>
#include <string.h>

/* As trace_bench.v has them. */
enum {
    READ_CLOCKS = 2,
    WRITE_CLOCKS = 5,
    TORN_WRITE = 2 /* the first of the key */
};

static tk_desk desk;
static char last[8];
static unsigned long repeats;
static bool cut;

static void print_memory(void) {
    fputs("0 ", stdout);
    for (unsigned at = TK_MEMORY_BITS; at-- > 0;)
        putchar("01x"[desk.card.memory.cells[at]]);
    putchar('\n');
}

static void print_pins(const char *pins) {
    if (repeats > 0 && strcmp(pins, last) != 0) {
        printf("%lu %s\n", repeats, last);
        repeats = 0;
    }
    snprintf(last, sizeof last, "%s", pins);
    repeats++;
}

/* Only the first two clocks of a reset are kept, as no more may be needed. */
static tk_card_outputs clock_twin(void *context, const tk_card_inputs *in) {
    static unsigned resets;
    tk_card_outputs out = tk_card_twin_clock(context, in);
    char pins[sizeof last];
    resets = in->pins & TK_NFC_RESET ? resets + 1 : 0;
    snprintf(pins, sizeof pins, "%d%d%d%d%d%d", resets > 0, resets == 0 && in->pins & TK_NFC_PAUSE,
             (in->pins & TK_NFC_RANDOM) != 0, out.load, out.owned, out.enrolled);
    if (resets <= 2)
        print_pins(pins);
    return out;
}

static unsigned cut_power(void *context, unsigned pins) {
    (void)context;
    desk.field.absent |= cut && desk.card.memory.writes == TORN_WRITE;
    return pins;
}

/* A card that is gone need not be looked for. */
static tk_nfc_heard exchange(void *field, const tk_nfc_frame *frame, uint32_t timeout_us,
                             tk_nfc_frame *reply) {
    tk_nfc_heard heard = tk_nfc_field_link(field).exchange(field, frame, timeout_us, reply);
    return desk.field.absent ? TK_NFC_FAULT : heard;
}

int main(int argc, char **argv) {
    if (argc != 2)
        return 2;
    bool blank = strcmp(argv[1], "enrol") == 0, verify = strcmp(argv[1], "verify") == 0;
    cut = strcmp(argv[1], "cut") == 0;
    tk_desk_open(&desk, 1, 1);
    desk.config.pairing.eve_noise_ppm = 500000; /* the fewest draws */
    desk.link.exchange = exchange;
    desk.field.own_clock = true;
    desk.card.memory.read_clocks = READ_CLOCKS;
    desk.card.memory.write_clocks = WRITE_CLOCKS;
    desk.card.upset = cut_power;
    tk_desk_use(&desk, (tk_card_logic){&desk.card.twin, clock_twin});
    if (!blank) {
        tk_desk_issue(&desk);
        desk.card.memory.cells[TK_MEMORY_KEY] = 1; /* so that the torn write changes its bit */
        desk.store.keys[0].key[0] |= 1;
    }
    print_memory();
    tk_status status = blank    ? tk_desk_enrol(&desk)
                       : verify ? tk_desk_verify(&desk)
                                : tk_desk_release(&desk);
    print_pins("");
    print_memory();
    return (status == TK_OK) == cut;
}

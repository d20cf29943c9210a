/* Usage: desk_bench FORM [LEDS_LOW BUTTON_LOW]
 * The host's code against a board with the NFC tag or the card, through its serial pins, and the C
 * reader against its coil's pins. With the board's wiring it takes the first model that is linked
 * in, which is a bitstream. Without, it takes that form's RTL, and adds the longer scenarios. */
#include "bench/number.h"
#include "board/tap.h"
#include "ice40/wired.h"
#include "lab/card_desk.h"
#include "lib/card_frames.h"
#include "lib/card_radio.h"
#include "lib/nfc_reader.h"
#include "lib/nfc_session.h"

#include <err.h>
#include <string.h>

enum {
    /* The bench demands a key in one try, but about one try in a thousand ends in TK_NO_PAD_FITS
     * by chance. The rings' bits change with the netlist, so any change to the RTL draws anew.
     * If a pairing then takes two tries, look for that status in the first. */
    SEED = 2,
    READY = TK_LED_READY,
    FIELD = TK_LED_FIELD,
    HEARD = TK_LED_HEARD,
    KEY = TK_LED_KEY,
    ALARM = TK_LED_ALARM,
    SETTLE_US = 400, /* for the tag to lose its power, or change hands */
    /* The tag alone takes a pulse of this length, but the protocol does not allow it. */
    LONG_PULSE = 50,
    SOUND_PULSE = 34
};

static tk_wired board;
static tk_nfc_link usb, coil;
static bool is_card, whispers, has_button;
/* The noisiest Eve needs the fewest draws. */
static tk_card_config config = {.pairing = {.quiet = 8, .eve_noise_ppm = 500000}};
static tk_rng rng = {SEED};
static tk_random source;
static tk_ram_store keys;
static tk_card_store store;
static uint8_t workspace[TK_NFC_WORKSPACE_BYTES], key[TK_MAX_KEY_BYTES];
static const uint8_t no_key[TK_MAX_KEY_BYTES];
static tk_nfc_report report;
static tk_nfc_board_verdict verdict;
static unsigned tests;
static bool all_passed = true;

static void expect(bool passed, const char *name) {
    all_passed &= tk_tap(passed, name, ++tests);
    if (!passed)
        printf("# LEDs %02x. %s\n", tk_pins_lit(&board.pins), board.host.port.error);
    fflush(stdout);
}

static unsigned lit(void) {
    return tk_wired_lit_after(&board, SETTLE_US);
}

static bool ask(tk_status status) {
    return tk_nfc_board_ask(&board.host, status, &verdict);
}

static tk_status pair(const tk_nfc_link *link) {
    return tk_nfc_pairing_call(whispers)(&config.pairing, link, &source, workspace,
                                         sizeof workspace, key, &report);
}

/* ---- One try ----
 *
 * A reader that is refused tries seven times, which is long for a bitstream. This link passes one
 * try on, and fails when the reader resets the tag for the next. */

typedef struct {
    const tk_nfc_link *link;
    bool sent, refused;
} one_try;

static bool try_field(void *context, bool on) {
    const one_try *t = context;
    return t->link->field(t->link->context, on) && !t->sent;
}

static tk_nfc_heard try_exchange(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                                 tk_nfc_frame *reply) {
    one_try *t = context;
    tk_nfc_heard heard = t->link->exchange(t->link->context, frame, timeout_us, reply);
    t->sent |= frame != NULL;
    /* Only after the pad does the reader listen for so long. A beacon there is the tag's refusal.
     */
    t->refused = frame != NULL && timeout_us > TK_NFC_OPENING_US && heard == TK_NFC_FRAME;
    return heard;
}

static uint32_t try_clock(void *context, uint32_t wait_us) {
    const one_try *t = context;
    return t->link->clock(t->link->context, wait_us);
}

static bool refuses_a_try(const tk_nfc_link *link) {
    one_try t = {.link = link};
    return pair(&(tk_nfc_link){&t, try_field, try_exchange, try_clock}) == TK_LINK_FAILED &&
           t.refused;
}

/* ---- Any form ---- */

static bool caught(void) {
    return ask(TK_TAG_REFUSED) && verdict.eve_caught && verdict.eve_sent && !verdict.has_key &&
           memcmp(verdict.key, no_key, sizeof no_key) == 0 && lit() == (READY | ALARM);
}

static void test_hello(void) {
    const tk_board_nfc *nfc = &board.host.nfc;
    expect(lit() == READY, "a bare board lights only ready:");
    expect(tk_wired_connect(&board) &&
               board.host.holds == (is_card ? TK_HOLDS_CARD : TK_HOLDS_NFC_TAG) &&
               nfc->key_bits == config.pairing.key_bits && nfc->quiet == config.pairing.quiet &&
               nfc->whispers == whispers,
           "the hello tells what it holds:");
}

static void test_eve(void) {
    board.host.nfc.eve_fills = true;
    expect(refuses_a_try(&usb), "the tag refuses when the host has Eve fill a pause:");
    expect(ask(TK_OK) && !verdict.eve_caught && lit() == (READY | HEARD),
           "her fill alone lights no alarm:");
    expect(caught(), "with the reader's verdict, the LEDs show her caught:");
    if (tk_wired_connect(&board) && has_button) {
        tk_pins_press(&board.pins, true);
        expect(refuses_a_try(&usb) && caught(), "the button sets her to work, and she is caught:");
        tk_pins_press(&board.pins, false);
    }
}

/* Leaves the tag on the coil. */
static void test_coil(void) {
    tk_nfc_frame reply;
    tk_nfc_board_close(&board.host);
    board.coil.pause_cycles = LONG_PULSE;
    expect(refuses_a_try(&coil) && lit() == (READY | HEARD),
           "on the coil, a long pulse is never accepted:");
    board.coil.pause_cycles = SOUND_PULSE;

    board.whisper_cycles = 0;
    coil.field(coil.context, true);
    tk_nfc_heard heard = coil.exchange(coil.context, NULL, 50000, &reply);
    expect(heard == TK_NFC_FRAME && tk_nfc_is_beacon(&reply) && board.whisper_cycles == 0,
           "a beacon is on o_load alone:");
    coil.clock(coil.context, TK_NFC_TURN_US);
    board.load_cycles = 0;
    heard = coil.exchange(coil.context, &(tk_nfc_frame){1, {1}}, 1000, &reply);
    expect(heard == TK_NFC_FRAME && reply.bits == TK_NFC_DRAW_BITS &&
               (whispers ? board.load_cycles : board.whisper_cycles) == 0,
           whispers ? "a draw is on o_whisper alone:" : "so is a draw:");
}

/* The coil's field is on all through a session over USB. */
static void start_beside_the_coil(void) {
    tk_wired_connect(&board);
    board.coil.on = true;
    usb.field(usb.context, false);
    board.load_cycles = board.whisper_cycles = 0;
}

static bool coil_was_silent(void) {
    return board.load_cycles == 0 && board.whisper_cycles == 0;
}

/* ---- The tag ---- */

static bool pairs_over_usb(void) {
    return pair(&usb) == TK_OK && report.tries == 1 && ask(TK_OK) && verdict.has_key &&
           !verdict.eve_sent && memcmp(verdict.key, key, sizeof key) == 0;
}

static void test_tag(void) {
    start_beside_the_coil();
    expect(pairs_over_usb(), "the tag pairs over USB at the first try, and tells the same key:");
    printf("# that took %.3f s on the board's clock\n", report.air_us / 1e6);
    expect(lit() == (READY | FIELD | HEARD | KEY), "the key is lit:");
    expect(ask(TK_TAG_REFUSED) && !verdict.eve_caught, "the host's word alone lights no alarm:");
    expect(coil_was_silent(), "none of that reached the coil, though its field was on:");
    tk_nfc_board_close(&board.host);
    expect(lit() == (READY | FIELD), "the coil gets the tag back, reset:");
}

/* ---- The card ---- */

static bool witness(void *context) {
    tk_frame request = {.kind = TK_FRAME_KEY, .count = 8 * TK_CARD_KEY_BYTES}, reply;
    bool seen =
        ask(TK_OK) && verdict.enrolled && verdict.has_key && lit() == (READY | FIELD | HEARD | KEY);
    *(bool *)context = tk_board_round_trip(&board.host, &request, 0, &reply) &&
                       memchr(reply.bits, 1, reply.count) == NULL;
    return seen;
}

static tk_status enrol(const tk_nfc_link *link) {
    return tk_card_enrol(&config, link, &source, &store, workspace, sizeof workspace, NULL);
}

static tk_status verify(const tk_nfc_link *link) {
    return tk_card_verify(link, &source, &store, NULL);
}

static bool enrols_over_usb(void) {
    static bool gave_no_key;
    config.witness = witness;
    config.context = &gave_no_key;
    bool enrolled = enrol(&usb) == TK_OK;
    config.witness = NULL;
    return enrolled && gave_no_key;
}

/* All of it, by the card's READ, against what the C card's maker would put there. */
static bool has_public_memory(void) {
    enum {
        READ_BYTES = 16,
        PAGE_BYTES = 4
    };
    uint8_t uid[TK_CARD_UID_BYTES], expected[READ_BYTES], read[READ_BYTES + TK_CARD_CRC_BYTES];
    tk_card_radio radio = {.link = &usb};
    tk_card_link link = tk_card_radio_link(&radio);
    if (tk_card_radio_restart(&radio) != TK_OK || link.select(link.context, uid) != TK_OK)
        return false;
    tk_card_memory memory = tk_card_memory_new(uid, SEED);
    bool same = (uid[0] & 0x0f) == 0x0f;
    for (unsigned at = 0; at < TK_MEMORY_PUBLIC_BYTES; at += READ_BYTES) {
        tk_nfc_frame frame, reply;
        tk_card_encode(&frame, (uint8_t[]){TK_CARD_READ, (uint8_t)(at / PAGE_BYTES)}, 2, true);
        tk_card_memory_get(&memory, 8 * at, expected, sizeof expected);
        same &= usb.exchange(usb.context, &frame, 1000, &reply) == TK_NFC_FRAME &&
                tk_card_decode(&reply, read, sizeof read) &&
                memcmp(read, expected, sizeof expected) == 0;
    }
    return usb.field(usb.context, false) && same;
}

static void test_card(void) {
    start_beside_the_coil();
    expect(enrols_over_usb(), "the card enrols over USB, shows it, and gives out no key:");
    expect(lit() == (READY | HEARD | KEY), "the field is cut, and the key is lit:");
    expect(verify(&usb) == TK_OK, "it verifies after that:");
    expect(has_public_memory(), "its public memory is the C card's:");
    expect(coil_was_silent(), "none of that reached the coil, though its field was on:");
    tk_nfc_board_close(&board.host);
    expect(verify(&coil) == TK_OK && board.whisper_cycles == 0,
           "it verifies on the coil, by o_load:");
    expect(tk_wired_connect(&board) && tk_card_release(&usb, &source, &store, NULL) == TK_OK &&
               lit() == (READY | HEARD),
           "it is released, and the key goes dark:");
    expect(verify(&usb) == TK_BLANK_CARD, "it is then blank:");
}

/* ---- Only on the RTL ---- */

static void test_at_length(void) {
    board.coil.on = false;
    tk_wired_connect(&board);
    board.host.nfc.eve_fills = true;
    tk_status status = is_card ? enrol(&usb) : pair(&usb);
    expect(status == TK_TAG_REFUSED && caught(), "with Eve in every try, the reader says refused:");

    tk_nfc_board_close(&board.host);
    if (is_card)
        expect(enrol(&coil) == TK_OK && lit() == (READY | HEARD | KEY) &&
                   tk_card_release(&coil, &source, &store, NULL) == TK_OK,
               "the card enrols on the coil:");
    else
        expect(pair(&coil) == TK_OK && lit() == (READY | FIELD | HEARD | KEY) &&
                   tk_wired_connect(&board) && usb.field(usb.context, true) &&
                   usb.clock(usb.context, SETTLE_US) && ask(TK_OK) && !verdict.has_key,
               "the tag pairs on the coil, and the host then finds it reset:");

    tk_wired_connect(&board);
    board.latency_us = 16000;
    expect(is_card ? enrols_over_usb() && verify(&usb) == TK_OK : pairs_over_usb(),
           "16 ms of latency does no harm:");
}

/* This model's rings are stopped, and its lease is short. */
static void test_stopped(void) {
    tk_nfc_frame draws[2];
    tk_status status = tk_nfc_sample(&config.pairing, &usb, draws, 2);
    expect(status == TK_STUCK_SOURCE && ask(status) && verdict.stuck && !verdict.eve_caught &&
               lit() == (READY | HEARD | ALARM),
           "stopped rings show:");
    usb.field(usb.context, true);
    usb.clock(usb.context, 200000);
    expect(tk_wired_lit_after(&board, 70000) == (READY | FIELD),
           "the field outlasts a long request, and a short rest:");
    expect(tk_wired_lit_after(&board, 90000) == READY, "a silent host loses it:");
    board.coil.on = true;
    expect(lit() == (READY | FIELD), "the coil has the tag again:");
    expect(usb.exchange(usb.context, NULL, 1000, draws) == TK_NFC_FAULT &&
               strstr(board.host.port.error, "ended the session") != NULL,
           "that host's link then fails:");
}

int main(int argc, char **argv) {
    uint64_t leds_low = 0, button_low = 0;
    bool bitstream = argc == 4;
    if (bitstream ? !tk_parse_number(argv[2], &leds_low) || !tk_parse_number(argv[3], &button_low)
                  : argc != 2)
        errx(2, "usage: desk_bench FORM [LEDS_LOW BUTTON_LOW]");
    char name[64];
    snprintf(name, sizeof name, "desk_%s", argv[1]);
    for (char *dash; (dash = strchr(name, '-')) != NULL;)
        *dash = '_';
    is_card = strstr(name, "card") != NULL;
    config.whispered = whispers = strstr(name, "whisper") != NULL;
    config.pairing.key_bits = is_card ? 128 : 64;
    source = tk_rng_random(&rng);
    store = tk_ram_store_on(&keys);
    tk_wired_open(&board, bitstream ? tk_model_at(0) : tk_model_named(name), (unsigned)leds_low,
                  (unsigned)button_low);
    /* A bitstream has the port even if its board has no button. The only button is active low. */
    has_button = !bitstream || button_low;
    usb = tk_nfc_board_link(&board.host);
    coil = tk_nfc_field_link(&board.coil);

    printf("# seed %d\n", SEED);
    test_hello();
    if (strstr(name, "stopped") != NULL) {
        test_stopped();
        return !all_passed;
    }
    test_eve();
    test_coil();
    (is_card ? test_card : test_tag)();
    if (!bitstream)
        test_at_length();
    printf("# %.2f s were simulated\n", tk_port_now());
    return !all_passed;
}

/* The board's reader and the host's link, against a tag that the bench plays cycle by cycle. */
#include "board/tap.h"
#include "ice40/wired.h"
#include "lib/nfc_air.h"

#include <string.h>

enum {
    SEED = 1,
    BIT = 128, /* cycles */
    HALF = BIT / 2,
    PAUSE = 32,
    REPLY_DELAY = 1200, /* from the end of the reader's last pause: about a tag's */
    LONGEST = 600,      /* bits that the bench can play */
    MOST_PAUSES = 512 + 2,
    TIMEOUT_US = 1000,
    TIMEOUT_CYCLES = 13560
};

static tk_wired board;
static tk_nfc_link link;
static tk_rng rng = {SEED};
static unsigned tests;
static bool all_passed = true;

/* The air. The script is played from `delay` cycles after the last pause. */
static struct {
    uint8_t *heard;
    uint8_t script[(LONGEST + 1) * BIT];
    uint64_t length, delay;
    uint64_t pause_starts[MOST_PAUSES], pause_ended;
    unsigned pauses, odd_pauses;
    bool paused;
} air;

static void expect(bool passed, const char *name) {
    all_passed &= tk_tap(passed, name, ++tests);
}

static void each_cycle(void *context) {
    uint64_t now = board.coil.now;
    bool paused = *board.load;
    (void)context;
    if (paused && !air.paused && air.pauses < MOST_PAUSES)
        air.pause_starts[air.pauses++] = now;
    if (!paused && air.paused) {
        air.pause_ended = now;
        air.odd_pauses += now - air.pause_starts[air.pauses - 1] != PAUSE;
    }
    air.paused = paused;
    uint64_t at = now - air.pause_ended - air.delay; /* it wraps until the script is due */
    *air.heard = air.pauses > 0 && at < air.length && air.script[at];
}

/* The subcarrier is on for 8 cycles of every 16. */
static void script_half(size_t half) {
    for (size_t i = 0; i < HALF; i++)
        air.script[half * HALF + i] = i % 16 < 8;
}

/* A start bit and so many random ones, of which `frame` gets all that fit. */
static void script_reply(size_t bits, tk_nfc_frame *frame) {
    *frame = (tk_nfc_frame){.bits = bits};
    memset(air.script, 0, sizeof air.script);
    air.length = (bits + 1) * BIT;
    air.delay = REPLY_DELAY;
    script_half(0);
    for (size_t i = 0; i < bits; i++) {
        unsigned bit = tk_rng_bit(&rng);
        script_half(2 * (i + 1) + !bit);
        if (i / 8 < sizeof frame->data)
            frame->data[i / 8] |= (uint8_t)(bit << i % 8);
    }
}

/* The load is on for one cycle only, if at all. */
static void script_click(bool click, uint64_t delay) {
    air.script[0] = click;
    air.length = 1;
    air.delay = delay;
}

static tk_nfc_heard send(const tk_nfc_frame *frame, tk_nfc_frame *reply) {
    air.pauses = air.odd_pauses = 0;
    return link.exchange(link.context, frame, TIMEOUT_US, reply);
}

static tk_nfc_heard ask(tk_nfc_frame *reply) {
    return send(&(tk_nfc_frame){1, {1}}, reply);
}

static bool hears_exactly(size_t bits) {
    tk_nfc_frame sent, reply;
    script_reply(bits, &sent);
    return ask(&reply) == TK_NFC_FRAME && reply.bits == bits &&
           memcmp(reply.data, sent.data, sizeof sent.data) == 0 &&
           board.coil.now >= air.pause_ended + air.delay + air.length;
}

static bool calls_garbled(size_t bits) {
    tk_nfc_frame sent, reply;
    script_reply(bits, &sent);
    return ask(&reply) == TK_NFC_GARBLED;
}

/* The standard's rules, from the other side: a pause is where they allow one, and nowhere else. */
static bool sends_in_miller(size_t bits) {
    tk_nfc_frame frame = {.bits = bits}, reply;
    tk_rng_fill(&rng, frame.data, sizeof frame.data);
    script_click(false, 0);
    bool right = send(&frame, &reply) == TK_NFC_SILENCE && air.odd_pauses == 0;
    unsigned pauses = 1, before = 0;
    for (size_t i = 0; i <= bits; i++) {
        unsigned bit = i < bits ? tk_nfc_bit(&frame, i) : 0;
        if (bit || !before)
            right &= air.pause_starts[pauses++] - air.pause_starts[0] ==
                     (i + 1) * BIT + (bit ? HALF : 0);
        before = bit;
    }
    return right && air.pauses == pauses;
}

static bool connect(void) {
    link = tk_nfc_board_link(&board.host);
    return tk_wired_connect(&board) && link.field(link.context, true);
}

static void test_air(void) {
    tk_nfc_frame sent, reply;
    bool ok = sends_in_miller(512);
    for (size_t bits = 1; bits <= 40; bits++)
        ok &= sends_in_miller(bits);
    expect(ok, "frames of 1 to 40 bits and of 512 go out in modified Miller:");
    ok = hears_exactly(509) && hears_exactly(510) && hears_exactly(511);
    for (size_t bits = 1; bits <= 20; bits++)
        ok &= hears_exactly(bits);
    expect(ok, "replies of 1 to 20 bits and of 509 to 511 are counted exactly:");
    expect(calls_garbled(512) && calls_garbled(513) && calls_garbled(514) && calls_garbled(LONGEST),
           "one of 512 or more is garbled:");
    expect(calls_garbled(0), "so is a lone start bit:");
    script_reply(20, &sent);
    script_half(20);
    script_half(21);
    expect(ask(&reply) == TK_NFC_GARBLED, "and a frame with a collision:");

    /* The frame's end follows its last pause by 160 cycles. */
    ok = true;
    for (uint64_t delay = 170; delay <= 160 + TIMEOUT_CYCLES; delay += 445) {
        script_click(true, delay);
        ok &= ask(&reply) == TK_NFC_GARBLED;
    }
    expect(ok, "one loaded cycle, anywhere in a time-out, breaks the silence:");
    script_click(true, TIMEOUT_CYCLES + 4 * 1024);
    expect(ask(&reply) == TK_NFC_SILENCE, "one that comes four ticks later does not:");
}

/* Against the bench's own count of cycles. A request and its reply take under 500 us. */
static void test_clock(void) {
    static const uint32_t waits[] = {0, 1, 75, 76, 5100, 100000};
    bool ok = true;
    for (size_t i = 0; i < sizeof waits / sizeof *waits; i++) {
        uint64_t began = board.coil.now;
        uint32_t before = link.clock(link.context, 0);
        uint32_t told = link.clock(link.context, waits[i]) - before;
        uint64_t passed = board.coil.now - began, cycles = tk_nfc_cycles(told);
        ok &= told >= waits[i] && cycles <= passed && passed <= cycles + tk_nfc_cycles(500);
    }
    expect(ok, "the clock waits long enough, and tells the board's time:");
}

/* Each byte of one reply in turn. The next host must then find the board. */
static bool fails_at_any_byte(uint64_t *fault) {
    tk_nfc_frame reply;
    script_click(false, 0);
    uint64_t before = board.bytes;
    bool ok = ask(&reply) == TK_NFC_SILENCE;
    /* A cable that dies after the last byte has done no harm yet. */
    uint64_t count = board.bytes - before - (fault == &board.last_byte);
    for (uint64_t i = 1; ok && i <= count; i++) {
        board.host.timeout = 0.002;
        *fault = board.bytes + i;
        ok &= ask(&reply) == TK_NFC_FAULT && board.host.port.error[0] != '\0' &&
              ask(&reply) == TK_NFC_FAULT && connect();
    }
    return ok;
}

static void test_cable(void) {
    tk_nfc_frame reply;
    expect(fails_at_any_byte(&board.changed_byte), "a changed byte is a fault, never silence:");
    expect(fails_at_any_byte(&board.lost_byte), "so is a lost one:");
    expect(fails_at_any_byte(&board.last_byte), "and a reply that stalls:");

    /* This host gives up at once, and leaves the board listening. */
    board.host.timeout = -0.049;
    expect(link.exchange(link.context, NULL, 50000, &reply) == TK_NFC_FAULT && connect() &&
               hears_exactly(9),
           "a host that dies in mid-request does not hinder the next:");
    static const uint8_t half_a_request[] = {TK_FRAME_EXCHANGE, 1, 0x7f, 0x0f, 0x03};
    tk_port_write(&board.host.port, half_a_request, sizeof half_a_request, 0);
    expect(connect() && hears_exactly(9), "nor does one that dies while it sends:");
    expect(send(&(tk_nfc_frame){.bits = 513}, &reply) == TK_NFC_FAULT && connect() &&
               link.exchange(link.context, NULL, 1200001, &reply) == TK_NFC_FAULT,
           "a frame or a time-out that is too long is refused:");
}

int main(void) {
    printf("# seed %d\n", SEED);
    tk_wired_open(&board, tk_model_at(0), 0, 0);
    air.heard = tk_sim_byte(board.pins.sim, "i_heard");
    board.each_cycle = each_cycle;
    expect(connect(), "the reader answers the hello:");
    test_air();
    test_clock();
    test_cable();
    return !all_passed;
}

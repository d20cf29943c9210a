#include "board/board.h"

#include "lib/config.h"
#include "lib/repetition.h"

#include <math.h>
#include <string.h>

/* ---- Frames ---- */

enum {
    HEADER_BYTES = 4,
    CRC_BYTES = 3,
    SEPTET = 0x7f,
    /* (x + 1)(x^20 + x^3 + 1), reflected. It finds any 3 wrong bits, and any burst of up to 21. */
    CRC_TAPS = 0x1b0001,
    CRC_START = 0x1fffff
};

void tk_frame_put(tk_frame *frame, uint64_t value, unsigned width) {
    for (unsigned i = 0; i < width; i++)
        frame->bits[frame->count++] = value >> i & 1;
}

uint64_t tk_frame_get(const tk_frame *frame, unsigned at, unsigned width) {
    uint64_t value = 0;
    for (unsigned i = 0; i < width; i++)
        value |= (uint64_t)frame->bits[at + i] << i;
    return value;
}

size_t tk_frame_size(unsigned count) {
    return HEADER_BYTES + count / 7 + 1 + CRC_BYTES + 1;
}

static uint32_t crc_of(const uint8_t *bytes, size_t size) {
    uint32_t crc = CRC_START;
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i] & SEPTET;
        for (unsigned bit = 0; bit < 7; bit++)
            crc = crc >> 1 ^ (crc & 1 ? CRC_TAPS : 0);
    }
    return crc;
}

size_t tk_frame_encode(const tk_frame *frame, uint8_t bytes[TK_FRAME_MAX_BYTES]) {
    size_t size = tk_frame_size(frame->count), checked = size - CRC_BYTES - 1;
    memset(bytes, 0, size);
    bytes[0] = frame->kind;
    bytes[1] = frame->serial;
    bytes[2] = frame->count & SEPTET;
    bytes[3] = frame->count >> 7 & SEPTET;
    for (unsigned i = 0; i < frame->count; i++)
        bytes[HEADER_BYTES + i / 7] |= (uint8_t)(frame->bits[i] << i % 7);
    uint32_t crc = crc_of(bytes, checked);
    for (unsigned i = 0; i < CRC_BYTES; i++)
        bytes[checked + i] = crc >> 7 * i & SEPTET;
    bytes[size - 1] = TK_FRAME_END;
    return size;
}

/* A frame has one encoding, so encoding it again checks the CRC, the padding and the top bits. */
bool tk_frame_decode(tk_frame *frame, const uint8_t *bytes, size_t size) {
    if (size < tk_frame_size(0))
        return false;
    frame->kind = bytes[0] | TK_FRAME_HELLO;
    frame->serial = bytes[1] & SEPTET;
    frame->count = bytes[2] | (unsigned)bytes[3] << 7;
    if (frame->count > TK_FRAME_MAX_BITS || size != tk_frame_size(frame->count))
        return false;
    for (unsigned i = 0; i < frame->count; i++)
        frame->bits[i] = (unsigned)bytes[HEADER_BYTES + i / 7] >> i % 7 & 1U;
    uint8_t again[TK_FRAME_MAX_BYTES];
    return tk_frame_encode(frame, again) == size && memcmp(again, bytes, size) == 0;
}

/* ---- A session ---- */

_Static_assert(TK_MAX_BATCH <= TK_FRAME_MAX_BITS, "a batch must fit the board's buffer");

enum {
    BUFFERED_VERSION = 1,
    STREAM_VERSION = 2,
    NFC_VERSION = 3,
    /* The bits of that version's first field. */
    IS_CARD = 1,
    WHISPERS = 2,
    MESSAGE_BITS = 8 * TK_BOARD_MESSAGE_BYTES
};

/* Past so many wrong clean slots in a mean pairing, a noise is out of the modem's reach. */
#define MOST_WRONG_SLOTS 0.002
#define IMPOSSIBLE "the board on %s claims an impossible tag: "

const char *const tk_board_attacks[] = {"none",         "tamper",        "flood",
                                        "inject-blind", "inject-guided", NULL};

static bool failed(const tk_board *board) {
    return board->port.error[0] != '\0';
}

static bool send_request(tk_board *board, tk_frame *request) {
    uint8_t bytes[TK_FRAME_MAX_BYTES];
    request->serial = board->serial = (board->serial + 1) & 0x7f;
    board->round_trips++;
    return tk_port_write(&board->port, bytes, tk_frame_encode(request, bytes),
                         tk_port_now() + board->timeout);
}

/* Reads up to an end byte, or as much as the reply should have. With `hunt`, each first byte starts
 * afresh. Returns the size, or 0 if the deadline or an error came first. */
static size_t receive(tk_board *board, uint8_t *bytes, size_t expected, double deadline,
                      bool hunt) {
    size_t size = 0;
    for (uint8_t byte = 0; size < expected && byte < TK_FRAME_DAMAGED;) {
        if (!tk_port_read(&board->port, &byte, deadline))
            return 0;
        if (hunt && byte >= TK_FRAME_HELLO && byte != TK_FRAME_END)
            size = 0;
        bytes[size++] = byte;
    }
    return size;
}

static bool answers(const tk_frame *request, const uint8_t *bytes, size_t size, tk_frame *reply) {
    return tk_frame_decode(reply, bytes, size) && reply->kind == (request->kind | TK_FRAME_REPLY) &&
           reply->serial == request->serial && reply->count == request->count;
}

/* One request is under way at a time, and is never repeated: the tag cannot take slots back. */
bool tk_board_round_trip(tk_board *board, tk_frame *request, double busy, tk_frame *reply) {
    tk_port *port = &board->port;
    if (failed(board) || !send_request(board, request))
        return false;
    uint8_t bytes[TK_FRAME_MAX_BYTES];
    double deadline = tk_port_now() + busy + board->timeout;
    size_t size = receive(board, bytes, tk_frame_size(request->count), deadline, false);
    bool answered = answers(request, bytes, size, reply);
    bool refused = size == 1 && bytes[0] == TK_FRAME_DAMAGED;
    tk_wipe(bytes, sizeof bytes); /* they may hold a draw or a key */
    if (answered)
        return true;
    if (size == 0)
        tk_port_fail(port,
                     "the board on %s did not finish its reply in %g s: a byte was lost, it was "
                     "reset, or another program reads the port. Try again",
                     port->path, board->timeout);
    else
        tk_port_fail(port, "a byte was lost, added or changed on the way %s %s. Try again",
                     refused ? "to" : "from", port->path);
    return false;
}

/* The board may still be answering a host that died, and drops our request if so. So the hello,
 * which changes nothing, skips whatever is not its answer and is repeated ever more patiently. */
static bool hello(tk_board *board, tk_frame *reply) {
    tk_port *port = &board->port;
    tk_frame request = {.kind = TK_FRAME_HELLO, .count = TK_BOARD_HELLO_BITS};
    double end = tk_port_now() + board->timeout;
    for (int tries = 0; tk_port_now() < end && !*port->interrupted; tries++) {
        if (failed(board) || !send_request(board, &request))
            return false;
        double deadline = fmin(end, tk_port_now() + ldexp(0.2, tries));
        uint8_t bytes[TK_FRAME_MAX_BYTES];
        for (size_t size; (size = receive(board, bytes, sizeof bytes, deadline, true)) > 0;)
            if (answers(&request, bytes, size, reply))
                return true;
    }
    if (port->received == 0)
        tk_port_fail(port,
                     "no answer from %s in %g s. Was the board programmed with 'make prog'? If an "
                     "earlier version did that, program it again. Close any other program that "
                     "reads the port",
                     port->path, board->timeout);
    else
        tk_port_fail(port,
                     "the device on %s sends bytes that are not a tagkey board's. Check the port, "
                     "or program the board with 'make prog'",
                     port->path);
    return false;
}

static bool take_nfc_hello(tk_board *board, unsigned kind, unsigned quiet, unsigned key_bits) {
    board->holds = kind & IS_CARD ? TK_HOLDS_CARD : TK_HOLDS_NFC_TAG;
    board->nfc = (tk_board_nfc){.key_bits = key_bits,
                                .quiet = quiet,
                                .whispers = kind & WHISPERS,
                                .eve_fills = board->nfc.eve_fills};
    bool possible = kind <= (IS_CARD | WHISPERS) && quiet >= 1 && quiet <= TK_NFC_MAX_QUIET &&
                    (key_bits == 128 || (key_bits == 64 && !(kind & IS_CARD)));
    return possible || tk_port_fail(&board->port, IMPOSSIBLE "kind %u, QUIET %u, a %u-bit key",
                                    board->port.path, kind, quiet, key_bits);
}

bool tk_board_connect(tk_board *board) {
    tk_port *port = &board->port;
    tk_config2 *tag = &board->tag;
    tk_frame reply;
    if (!tk_port_open(port) || !hello(board, &reply))
        return false;
    unsigned version = (unsigned)tk_frame_get(&reply, 0, 8);
    unsigned first = (unsigned)tk_frame_get(&reply, 8, 8);
    unsigned rest = (unsigned)tk_frame_get(&reply, 16, 16);
    if (version == NFC_VERSION)
        return take_nfc_hello(board, first, rest & 0xff, rest >> 8);
    board->holds = TK_HOLDS_SLOT_FORM;
    if (version == BUFFERED_VERSION) {
        tk_default_config2(tag, sizeof *tag, TK_BUFFERED);
        tag->hash_bits = first;
        tag->memory_bits = rest;
        return tk_config_valid(tag) ||
               tk_port_fail(port, IMPOSSIBLE "a %u-bit hash, %u bits of memory", port->path, first,
                            rest);
    }
    if (version != STREAM_VERSION)
        return tk_port_fail(
            port,
            "the board on %s speaks protocol version %u and this program versions %d "
            "to %d. Program it again with 'make prog'",
            port->path, version, BUFFERED_VERSION, NFC_VERSION);
    tk_default_config2(tag, sizeof *tag, first == TK_UPLINK ? TK_UPLINK : TK_STREAM);
    tag->few_round_trips = first == TK_STREAM;
    tag->group = rest & 0xff;
    tag->key_bits = rest >> 8;
    return (first == tag->form && tk_config_valid(tag)) ||
           tk_port_fail(port, IMPOSSIBLE "form %u, groups of %u, a %u-bit key", port->path, first,
                        tag->group, tag->key_bits);
}

/* A plan's 0 stands for too many. */
static unsigned within_reach(unsigned repetition) {
    return repetition == 0 || repetition > TK_BOARD_MAX_REPETITION ? TK_BOARD_MAX_REPETITION
                                                                   : repetition;
}

bool tk_board_tune(tk_board *board, tk_plan2 *plan, double channel_noise) {
    tk_config2 *config = &plan->config;
    double wrong_slots = (plan->expected_slots - plan->expected_raw_slots) *
                         tk_repetition_error(config->noise, TK_BOARD_MAX_REPETITION);
    if (wrong_slots > MOST_WRONG_SLOTS)
        return tk_port_fail(&board->port,
                            "--noise %g needs more than the board's %d chips for a clean slot",
                            config->noise, TK_BOARD_MAX_REPETITION);

    /* The board has one noise for all its chips. If that is worse than declared, it should show in
     * the raw slots and not break the clean ones. A plan's noises are below a half. */
    double met = fmin(channel_noise, nextafter(0.5, 0));
    if (met > fmin(config->down_noise, config->up_noise)) {
        config->down_noise = fmax(config->down_noise, met);
        config->up_noise = fmax(config->up_noise, met);
        tk_plan_repetitions(plan, fmin(-10, fmax(plan->clean_log2, TK_DISTANCE_LOG2)));
    }
    unsigned down = within_reach(plan->down_repetition), up = within_reach(plan->up_repetition);
    unsigned repetition = down > up ? down : up;
    plan->down_repetition = plan->up_repetition = board->settings.repetition = repetition;
    plan->clean_log2 = tk_clean_log2(plan, repetition, repetition);
    board->settings.noise = channel_noise;
    board->settings.eve_noise = config->eve_noise;
    return true;
}

void tk_board_start_request(tk_frame *request, const tk_board_settings *settings) {
    *request = (tk_frame){.kind = TK_FRAME_START};
    tk_frame_put(request, settings->nonce, 64);
    /* Rounded down, so that it is no more than the repetition was sized for. */
    tk_frame_put(request, (uint64_t)(settings->noise * 4096), 12);
    tk_frame_put(request, (uint64_t)lround(settings->eve_noise * 4096), 12);
    tk_frame_put(request, settings->repetition / 2, 9);
    tk_frame_put(request, settings->attack, 3);
}

static bool reset(void *context) {
    tk_board *board = context;
    tk_frame request, reply;
    /* A start clears the board's note that Eve has sent. */
    if (board->started && !tk_board_finish(board, &(tk_board_result){0}))
        return false;
    board->started = true;
    tk_board_start_request(&request, &board->settings);
    return tk_board_round_trip(board, &request, 0, &reply);
}

static bool exchange(void *context, const uint8_t *slots, uint8_t *heard, size_t count) {
    tk_board *board = context;
    /* Failing just once lets the reader's refusal through, so that the tag is not left waiting. */
    if (*board->port.interrupted && !board->giving_up) {
        board->giving_up = true;
        return false;
    }
    tk_frame request = {.kind = TK_FRAME_SLOTS}, reply;
    for (size_t i = 0; i < count; i++)
        tk_frame_put(&request, slots[i], 1);
    if (!tk_board_round_trip(board, &request, 0, &reply))
        return false;
    for (size_t i = 0; i < count; i++)
        heard[i] = slots[i] >= TK_LISTEN && reply.bits[i];
    return true;
}

tk_link tk_board_link(tk_board *board) {
    return (tk_link){.context = board, .reset = reset, .exchange = exchange};
}

bool tk_board_finish(tk_board *board, tk_board_result *result) {
    tk_frame request = {.kind = TK_FRAME_RESULT, .count = TK_BOARD_RESULT_BITS}, reply;
    if (!tk_board_round_trip(board, &request, 0, &reply))
        return false;
    board->eve_sent |= reply.bits[MESSAGE_BITS + 2];
    *result = (tk_board_result){.accepted = reply.bits[MESSAGE_BITS],
                                .alarm = reply.bits[MESSAGE_BITS + 1],
                                .eve_sent = board->eve_sent};
    for (unsigned i = 0; i < MESSAGE_BITS; i++)
        result->ciphertext[i / 8] |= (uint8_t)(reply.bits[i] << (7 - i % 8));
    return true;
}

double tk_board_wire_seconds(const tk_board *board) {
    double bytes = (double)(board->port.sent + board->port.received);
    return bytes * 10 / TK_PORT_BAUD + board->round_trips * 0.016;
}

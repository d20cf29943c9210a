#include "board/board.h"

#include "lib/config.h"

#include <math.h>

_Static_assert(TK_MAX_BATCH <= TK_FRAME_MAX_BITS, "a batch must fit the board's buffer");

enum {
    HELLO_BITS = 32,
    MESSAGE_BITS = 8 * TK_BOARD_MESSAGE_BYTES,
    RESULT_BITS = MESSAGE_BITS + 3
};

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
static bool round_trip(tk_board *board, tk_frame *request, tk_frame *reply) {
    tk_port *port = &board->port;
    if (failed(board) || !send_request(board, request))
        return false;
    uint8_t bytes[TK_FRAME_MAX_BYTES];
    size_t size =
        receive(board, bytes, tk_frame_size(request->count), tk_port_now() + board->timeout, false);
    if (answers(request, bytes, size, reply))
        return true;
    if (size == 0)
        tk_port_fail(port,
                     "the board on %s did not finish its reply in %g s: a byte was lost, it was "
                     "reset, or another program reads the port. Try again",
                     port->path, board->timeout);
    else
        tk_port_fail(port, "a byte was lost, added or changed on the way %s %s. Try again",
                     size == 1 && bytes[0] == TK_FRAME_DAMAGED ? "to" : "from", port->path);
    return false;
}

/* The board may still be answering a host that died, and drops our request if so. So the hello,
 * which changes nothing, skips whatever is not its answer and is repeated ever more patiently. */
static bool hello(tk_board *board, tk_frame *reply) {
    tk_port *port = &board->port;
    tk_frame request = {.kind = TK_FRAME_HELLO, .count = HELLO_BITS};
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
        tk_port_fail(port, "no answer from %s in %g s. Was the board programmed with 'make prog'?",
                     port->path, board->timeout);
    else
        tk_port_fail(port,
                     "the device on %s sends bytes that are not a tagkey board's. Check the port, "
                     "or program the board with 'make prog'",
                     port->path);
    return false;
}

bool tk_board_connect(tk_board *board) {
    tk_frame reply;
    if (!tk_port_open(&board->port) || !hello(board, &reply))
        return false;
    unsigned version = (unsigned)tk_frame_get(&reply, 0, 8);
    if (version != TK_BOARD_VERSION)
        return tk_port_fail(&board->port,
                            "the board on %s speaks protocol version %u and this program version "
                            "%d. Program it again with 'make prog'",
                            board->port.path, version, TK_BOARD_VERSION);
    tk_config config = tk_default_config();
    config.hash_bits = board->hash_bits = (unsigned)tk_frame_get(&reply, 8, 8);
    config.memory_bits = board->memory_bits = (unsigned)tk_frame_get(&reply, 16, 16);
    tk_config2 wide = tk_config_widen(&config);
    return tk_config_valid(&wide) ||
           tk_port_fail(
               &board->port,
               "the board on %s claims an impossible tag: a %u-bit hash, %u bits of memory",
               board->port.path, config.hash_bits, config.memory_bits);
}

void tk_board_start_request(tk_frame *request, const tk_board_settings *settings) {
    *request = (tk_frame){.kind = TK_FRAME_START};
    tk_frame_put(request, settings->nonce, 64);
    tk_frame_put(request, (uint64_t)lround(settings->noise * 4096), 12);
    tk_frame_put(request, (uint64_t)lround(settings->eve_noise * 4096), 12);
    tk_frame_put(request, settings->repetition / 2, 9);
    tk_frame_put(request, settings->attack, 3);
}

static bool reset(void *context) {
    tk_board *board = context;
    tk_frame request, reply;
    tk_board_start_request(&request, &board->settings);
    return round_trip(board, &request, &reply);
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
    if (!round_trip(board, &request, &reply))
        return false;
    for (size_t i = 0; i < count; i++)
        heard[i] = slots[i] == TK_LISTEN && reply.bits[i];
    return true;
}

tk_link tk_board_link(tk_board *board) {
    return (tk_link){.context = board, .reset = reset, .exchange = exchange};
}

bool tk_board_finish(tk_board *board, tk_board_result *result) {
    tk_frame request = {.kind = TK_FRAME_RESULT, .count = RESULT_BITS}, reply;
    if (!round_trip(board, &request, &reply))
        return false;
    *result = (tk_board_result){.accepted = reply.bits[MESSAGE_BITS],
                                .alarm = reply.bits[MESSAGE_BITS + 1],
                                .eve_sent = reply.bits[MESSAGE_BITS + 2]};
    for (unsigned i = 0; i < MESSAGE_BITS; i++)
        result->ciphertext[i / 8] |= (uint8_t)(reply.bits[i] << (7 - i % 8));
    return true;
}

double tk_board_wire_seconds(const tk_board *board) {
    double bytes = (double)(board->port.sent + board->port.received);
    return bytes * 10 / TK_PORT_BAUD + board->round_trips * 0.016;
}

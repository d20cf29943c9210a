/* The requests of version 3 of the serial protocol (docs/protocol-serial.md). */
#include "board/nfc_board.h"

#include "lib/nfc_air.h"

#include <string.h>

/* A wait and an exchange both start with a head: 8 switches, and a time in ticks. */
enum {
    SET_CLAIM,
    SET_FIELD,
    SET_EVE,
    SET_REFUSED,
    SWITCH_BITS = 8,
    TIMER_BITS = 14,
    HEAD_BITS = SWITCH_BITS + TIMER_BITS
};

/* The reply has these in place of the switches. */
enum {
    WAS_CLAIMED,
    HAD_FIELD,
    FILLED,
    HAS_KEY,
    ENROLLED,
    STUCK,
    CAUGHT
};

enum {
    /* A tick is 1024 cycles of 13.56 MHz, which is 25600/339 us. */
    TICK_US_ABOVE = 25600,
    TICK_US_BELOW = 339,
    CLOCK_BITS = 19,
    /* A round figure that TIMER_BITS can hold. The library's longest time-out is a second. */
    LONGEST_US = 1200000,

    FRAME_BITS = 8 * sizeof((tk_nfc_frame *)0)->data,
    /* What was heard comes back as its start bit, its data, whether it was sound, and a 1. There is
     * no room for FRAME_BITS of data, so such a reply is garbled: it would pass for a draw whose
     * length a link had rounded up. */
    ENDING_BITS = 2,
    ROOM_BITS = 1 + (FRAME_BITS - 1) + ENDING_BITS
};

_Static_assert(HEAD_BITS + 2 * FRAME_BITS + 1 + ROOM_BITS + 1 <= TK_FRAME_MAX_BITS,
               "the longest exchange must fit the board's buffer");

/* Rounded up, and one more: the board's first tick may come at once. */
static uint64_t ticks_for(uint32_t us) {
    return us == 0 ? 0 : ((uint64_t)us * TICK_US_BELOW + TICK_US_ABOVE - 1) / TICK_US_ABOVE + 1;
}

static void put_head(tk_frame *request, const tk_board *board, bool claim, uint32_t us) {
    const tk_board_nfc *nfc = &board->nfc;
    *request = (tk_frame){.kind = request->kind, .count = SWITCH_BITS};
    request->bits[SET_CLAIM] = claim;
    request->bits[SET_FIELD] = claim && nfc->wants_field;
    request->bits[SET_EVE] = claim && nfc->eve_fills;
    tk_frame_put(request, ticks_for(us), TIMER_BITS);
}

/* Runs a request that has a head, and that keeps the board busy for `us`. */
static bool run(tk_board *board, tk_frame *request, uint32_t us, tk_frame *reply) {
    tk_board_nfc *nfc = &board->nfc;
    if (!tk_board_round_trip(board, request, us * 1e-6, reply))
        return false;
    /* If the field was lost, the tag has been reset behind the reader's back. */
    if (nfc->claimed && (!reply->bits[WAS_CLAIMED] || reply->bits[HAD_FIELD] != nfc->has_field))
        return tk_port_fail(&board->port,
                            "the board on %s has ended the session: it was reset, or this program "
                            "was held up for 20 s or more. Try again",
                            board->port.path);
    /* Until our own field has been on, the board's note of a filled pause is an earlier host's. */
    nfc->eve_sent |= nfc->has_field && reply->bits[FILLED];
    nfc->claimed = request->bits[SET_CLAIM];
    nfc->has_field = request->bits[SET_FIELD];
    return true;
}

/* Sets the switches, waits, and reads the board's clock. */
static bool pass_time(tk_board *board, uint32_t us) {
    tk_board_nfc *nfc = &board->nfc;
    tk_frame request = {.kind = TK_FRAME_WAIT}, reply;
    put_head(&request, board, true, us);
    request.count += CLOCK_BITS;
    if (!run(board, &request, us, &reply))
        return false;
    /* The count wraps every 40 s. Between readings further apart, this clock only loses time. */
    uint64_t now = tk_frame_get(&reply, HEAD_BITS, CLOCK_BITS);
    nfc->ticks += (now - nfc->ticks) % (1U << CLOCK_BITS);
    return true;
}

/* ---- The link ---- */

/* The field comes on with the next request. If that listens, no latency comes between the two, so
 * none can use up the tag's opening silence. */
static bool link_field(void *context, bool on) {
    tk_board *board = context;
    /* A host that was killed may have left the field on, so ours starts with it off. */
    bool now = !on || !board->nfc.claimed;
    board->nfc.wants_field = board->nfc.wants_field && on;
    bool done = now ? pass_time(board, 0) : board->port.error[0] == '\0';
    board->nfc.wants_field = on;
    return done;
}

static uint32_t link_clock(void *context, uint32_t wait_us) {
    tk_board *board = context;
    while (wait_us > LONGEST_US && pass_time(board, LONGEST_US))
        wait_us -= LONGEST_US;
    /* After a failure the clock stands still, and the link's next call reports it. */
    pass_time(board, wait_us);
    return (uint32_t)(board->nfc.ticks * TICK_US_ABOVE / TICK_US_BELOW);
}

/* `room` has ROOM_BITS, and then whether the listening had ended within them. */
static tk_nfc_heard read_room(const uint8_t *room, tk_nfc_frame *reply) {
    size_t used = ROOM_BITS;
    while (used > 0 && !room[used - 1])
        used--;
    if (!room[ROOM_BITS] || used < ENDING_BITS || !room[used - ENDING_BITS])
        return TK_NFC_GARBLED;
    size_t heard = used - ENDING_BITS; /* with the start bit */
    if (heard == 0)
        return TK_NFC_SILENCE;
    reply->bits = heard - 1;
    for (size_t i = 0; i < reply->bits; i++)
        reply->data[i / 8] |= (uint8_t)(room[1 + i] << i % 8);
    return reply->bits > 0 ? TK_NFC_FRAME : TK_NFC_GARBLED;
}

static tk_nfc_heard link_exchange(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                                  tk_nfc_frame *reply) {
    tk_board *board = context;
    if (*board->port.interrupted)
        return TK_NFC_FAULT;
    if (timeout_us > LONGEST_US || (frame && (frame->bits == 0 || frame->bits > FRAME_BITS))) {
        tk_port_fail(&board->port, "a board sends 1 to %d bits, and listens for at most %d us",
                     FRAME_BITS, LONGEST_US);
        return TK_NFC_FAULT;
    }
    tk_frame request = {.kind = TK_FRAME_EXCHANGE}, answer;
    put_head(&request, board, true, timeout_us);
    for (size_t i = 0; frame && i < frame->bits; i++) {
        tk_frame_put(&request, 1, 1); /* a bit follows */
        tk_frame_put(&request, tk_nfc_bit(frame, i), 1);
    }
    tk_frame_put(&request, 0, 1);
    unsigned room = request.count;
    request.count += ROOM_BITS;
    tk_frame_put(&request, 1, 1);

    memset(reply, 0, sizeof *reply);
    bool done = run(board, &request, timeout_us, &answer);
    tk_nfc_heard heard = done ? read_room(answer.bits + room, reply) : TK_NFC_FAULT;
    tk_wipe(&answer, sizeof answer); /* it may hold a draw */
    return heard;
}

tk_nfc_link tk_nfc_board_link(tk_board *board) {
    return (tk_nfc_link){board, link_field, link_exchange, link_clock};
}

/* ---- The tag's own verdict ---- */

static bool read_key(tk_board *board, uint8_t key[TK_MAX_KEY_BYTES]) {
    tk_frame request = {.kind = TK_FRAME_KEY, .count = board->nfc.key_bits}, reply;
    bool done = tk_board_round_trip(board, &request, 0, &reply);
    for (unsigned i = 0; done && i < request.count; i++)
        key[i / 8] |= (uint8_t)(reply.bits[i] << (7 - i % 8));
    tk_wipe(&reply, sizeof reply);
    return done;
}

bool tk_nfc_board_ask(tk_board *board, tk_status status, tk_nfc_board_verdict *verdict) {
    tk_frame request = {.kind = TK_FRAME_WAIT}, reply;
    *verdict = (tk_nfc_board_verdict){0};
    put_head(&request, board, true, 0);
    request.bits[SET_REFUSED] = status == TK_TAG_REFUSED;
    if (!run(board, &request, 0, &reply))
        return false;
    verdict->has_key = reply.bits[HAS_KEY];
    verdict->stuck = reply.bits[STUCK];
    verdict->eve_caught = reply.bits[CAUGHT];
    verdict->enrolled = reply.bits[ENROLLED];
    verdict->eve_sent = board->nfc.eve_sent;
    return board->holds == TK_HOLDS_CARD || read_key(board, verdict->key);
}

void tk_nfc_board_close(tk_board *board) {
    tk_frame request = {.kind = TK_FRAME_WAIT}, reply;
    put_head(&request, board, false, 0);
    if (board->port.open)
        run(board, &request, 0, &reply);
    tk_port_close(&board->port);
}

/* The host's side of the demo board (docs/board.md). A function that fails leaves the reason in
 * port.error, and nothing more is sent after that. */
#ifndef TK_BOARD_BOARD_H
#define TK_BOARD_BOARD_H

#include "board/frame.h"
#include "board/port.h"
#include "tagkey.h"

#define TK_BOARD_MESSAGE "Hi, Bob!"

enum {
    TK_BOARD_VERSION = 1,
    TK_BOARD_MAX_REPETITION = 1023,
    TK_BOARD_MESSAGE_BYTES = 8
};

/* The names of what Eve can do, in the order of their codes. NULL ends the list. */
extern const char *const tk_board_attacks[];

typedef struct {
    double noise, eve_noise;
    unsigned repetition; /* odd */
    unsigned attack;
    uint64_t nonce; /* stirs the board's random bits */
} tk_board_settings;

/* Makes the request that resets the tag and sets up the radio. */
void tk_board_start_request(tk_frame *request, const tk_board_settings *settings);

typedef struct {
    tk_port port;
    double timeout; /* seconds for each reply */
    tk_board_settings settings;

    unsigned hash_bits, memory_bits; /* from the hello */
    unsigned round_trips;
    uint8_t serial;
    bool giving_up;
} tk_board;

/* Opens the port, finds the start of the board's replies and checks its version. */
bool tk_board_connect(tk_board *board);

/* Its reset applies `settings`. It has no progress function. */
tk_link tk_board_link(tk_board *board);

typedef struct {
    bool accepted, alarm, eve_sent;
    uint8_t ciphertext[TK_BOARD_MESSAGE_BYTES]; /* zeros unless accepted */
} tk_board_result;

/* Asks how the pairing ended for the tag. */
bool tk_board_finish(tk_board *board, tk_board_result *result);

/* The time that the traffic so far takes at 1M baud, with 16 ms of latency in each round trip. */
double tk_board_wire_seconds(const tk_board *board);

#endif

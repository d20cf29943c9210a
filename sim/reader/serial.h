/* A modelled PN532's serial line, on a pseudo-terminal and in real time. */
#ifndef TK_READER_SERIAL_H
#define TK_READER_SERIAL_H

#include "board/terminal.h"
#include "reader/mishap.h"

typedef struct {
    tk_terminal terminal;
    tk_mishaps mishaps;
    bool in_use;
    uint8_t input[1024];
    size_t count;
    double answered;                      /* when, by the real clock */
    void (*before_answer)(void *context); /* unless NULL */
    void *context;
} tk_serial_line;

/* Prints the reader's name for libnfc, and from then on writes standard output line by line. */
void tk_serial_open(tk_serial_line *serial);

/* A chip for the next client, with the mishaps that it has from the start. `pause_cycles` is as in
 * tk_chip. */
tk_chip tk_serial_new_chip(tk_serial_line *serial, tk_nfc_link radio, unsigned *pause_cycles);

/* Waits for a command and answers it, or returns false when a client leaves.
 *
 * The chip's time moves on by the command's modelled cost, and the answer is held back until as
 * much real time has passed. Between commands it moves on by the real gap, but by 20 ms at most. So
 * a busy machine looks like a reader with latency, and nothing worse. */
bool tk_serial_serve(tk_serial_line *serial, tk_chip *chip);

#endif

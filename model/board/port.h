/* A serial port at the board's speed. A function that fails leaves the reason in `error`. */
#ifndef TK_BOARD_PORT_H
#define TK_BOARD_PORT_H

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <termios.h>

enum {
    TK_PORT_BAUD = 1000000
};

typedef struct {
    const char *path;
    /* Set by a signal handler. Once it is nonzero, no wait lasts more than a second. */
    const volatile sig_atomic_t *interrupted;
    uint64_t sent, received; /* bytes */
    char error[512];         /* the first failure; empty if there was none */

    bool open;
    int descriptor;
    struct termios before;
    uint8_t buffer[512];
    size_t taken, held;
} tk_port;

/* Opens `path` and locks it against other programs. */
bool tk_port_open(tk_port *port);
void tk_port_close(tk_port *port);

/* Seconds on the clock that deadlines use. */
double tk_port_now(void);

bool tk_port_write(tk_port *port, const uint8_t *bytes, size_t size, double deadline);

/* Also false, but with no error, when the deadline passes. */
bool tk_port_read(tk_port *port, uint8_t *byte, double deadline);

/* Records a failure, unless one is recorded already. Returns false. */
bool tk_port_fail(tk_port *port, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif

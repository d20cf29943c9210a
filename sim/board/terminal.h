/* A pseudo-terminal that stands in for a serial port. */
#ifndef TK_BOARD_TERMINAL_H
#define TK_BOARD_TERMINAL_H

#include <limits.h>

typedef struct {
    int device; /* our end, which never blocks */
    int port;   /* the host's end, held open so that hosts may come and go */
    char path[PATH_MAX];
} tk_terminal;

/* Ends the program if the system has none to give. */
void tk_terminal_open(tk_terminal *terminal);

#endif

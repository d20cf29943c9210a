#include "board/terminal.h"

#include <err.h>
#include <fcntl.h>
#include <pty.h>
#include <stdlib.h>

void tk_terminal_open(tk_terminal *terminal) {
    struct termios raw = {.c_cflag = CREAD | B1000000};
    cfmakeraw(&raw);
    if (openpty(&terminal->device, &terminal->port, terminal->path, &raw, NULL) != 0 ||
        fcntl(terminal->device, F_SETFL, O_NONBLOCK) != 0)
        err(EXIT_FAILURE, "cannot make a pseudo-terminal");
}

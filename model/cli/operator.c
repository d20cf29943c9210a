#include "cli/operator.h"

#include "cli/commands.h"

#include <poll.h>
#include <unistd.h>

bool tk_operator_is_there(void) {
    return isatty(STDIN_FILENO);
}

bool tk_operator_places(const char *thing, const char *reader, unsigned seconds) {
    fprintf(stderr, "Put the %s on %s, and then press Enter. ", thing, reader);
    struct pollfd keyboard = {STDIN_FILENO, POLLIN, 0};
    char line[256];
    if (!tk_interrupted && poll(&keyboard, 1, (int)seconds * 1000) > 0 &&
        read(STDIN_FILENO, line, sizeof line) > 0)
        return true;
    fputc('\n', stderr);
    return false;
}

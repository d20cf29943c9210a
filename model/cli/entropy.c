#include "cli/entropy.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static bool fill(void *context, uint8_t *bytes, size_t count) {
    (void)context;
    /* getentropy gives at most 256 bytes a call. */
    for (size_t done = 0; done < count; done += 256)
        if (getentropy(bytes + done, count - done < 256 ? count - done : 256) != 0)
            return false;
    return true;
}

tk_random tk_os_random(void) {
    return (tk_random){NULL, fill};
}

bool tk_choose_seed(const tk_options *options, uint64_t *seed) {
    *seed = options->seed;
    if (options->seeded)
        return true;
    if (getentropy(seed, sizeof *seed) != 0) {
        tk_complain("the operating system gave no random bytes: %s", strerror(errno));
        return false;
    }
    /* Small enough to survive a JSON reader that turns numbers into doubles. */
    *seed >>= 11;
    return true;
}

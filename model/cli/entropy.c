#include "cli/entropy.h"

#include "board/system.h"

#include <errno.h>
#include <string.h>

static bool fill(void *context, uint8_t *bytes, size_t count) {
    (void)context;
    for (size_t done = 0; done < count; done += 256)
        if (!tk_system_random(bytes + done, count - done < 256 ? count - done : 256))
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
    if (!tk_system_random(seed, sizeof *seed)) {
        tk_complain("the operating system gave no random bytes: %s", strerror(errno));
        return false;
    }
    /* Small enough to survive a JSON reader that turns numbers into doubles. */
    *seed >>= 11;
    return true;
}

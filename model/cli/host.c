/* What the commands take from the operating system: randomness and signals. */
#include "board/system.h"
#include "cli/commands.h"
#include "cli/file.h"

#include <errno.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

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

volatile sig_atomic_t tk_interrupted;

/* One request to stop can come as two signals: `timeout` signals its child and then its group, and
 * a hang-up comes from the shell and from the terminal. A person's second Ctrl-C is slower. */
enum {
    ECHO_MS = 100
};

static int64_t now_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static void interrupt(int signal_number) {
    static int first;
    static int64_t first_ms;
    tk_interrupted = signal_number;
    /* Every write to a closed pipe raises this, so it is no sign of impatience. */
    if (signal_number == SIGPIPE)
        return;
    if (first == 0) {
        first = signal_number;
        first_ms = now_ms();
    } else if (signal_number != first || now_ms() - first_ms > ECHO_MS) {
        tk_die_of_signal(signal_number);
    }
}

void tk_catch_signals(void) {
    /* Without SA_RESTART, so that a signal ends a wait for a reader that hangs. */
    struct sigaction action = {.sa_handler = interrupt}, hang_up;
    sigfillset(&action.sa_mask);
    const int signals[] = {SIGINT, SIGTERM, SIGPIPE};
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++)
        sigaction(signals[i], &action, NULL);
    /* Under nohup, a long dump is meant to outlast its terminal. */
    if (sigaction(SIGHUP, NULL, &hang_up) == 0 && hang_up.sa_handler != SIG_IGN)
        sigaction(SIGHUP, &action, NULL);
}

static void time_is_up(int signal_number) {
    if (!tk_interrupted)
        tk_interrupted = signal_number;
}

void tk_interrupt_after(unsigned seconds) {
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = time_is_up}, NULL);
    alarm(seconds);
}

#include "cli/commands.h"

#ifdef TK_HAVE_LIBNFC

#include "cli/libnfc_call.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <string.h>
#include <unistd.h>

enum {
    SLICE_MS = 50,
    /* After a signal, a reader that answers within this time still gets its field switched off. */
    GRACE_MS = 500
};

/* Static, so that a thread that is left behind writes to nothing that is in use. */
static struct {
    int (*call)(tk_libnfc_job *);
    tk_libnfc_job job;
    int result;
    int done[2]; /* a pipe, whose writing end the thread closes */
} work;

static void *run(void *unused) {
    work.result = work.call(&work.job);
    close(work.done[1]);
    return unused;
}

/* The thread takes no signals, so that they never make a system call of libnfc's fail. Returns an
 * errno, or 0. */
static int start(pthread_t *thread) {
    sigset_t all, before;
    if (pipe(work.done) != 0)
        return errno;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int error = pthread_create(thread, NULL, run, NULL);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (error != 0) {
        close(work.done[0]);
        close(work.done[1]);
    }
    return error;
}

/* It counts slices and reads no clock, so that Ctrl-Z does not use up the reader's time. */
static bool ends_within(unsigned limit_ms) {
    struct pollfd done = {work.done[0], POLLIN, 0};
    for (unsigned waited = 0; waited < (tk_interrupted ? GRACE_MS : limit_ms); waited += SLICE_MS)
        if (poll(&done, 1, SLICE_MS) > 0)
            return true;
    return false;
}

int tk_libnfc_call(tk_libnfc *reader, int (*call)(tk_libnfc_job *), tk_libnfc_job *job) {
    pthread_t thread = {0};
    if (reader->abandoned)
        return NFC_EOPABORTED;
    job->context = reader->context;
    job->device = reader->device;
    work.call = call;
    work.job = *job;
    int error = start(&thread);
    if (error != 0) {
        tk_libnfc_fail(reader, "cannot start a thread for libnfc: %s", strerror(error));
        reader->abandoned = true;
        return NFC_EOPABORTED;
    }
    if (!ends_within(1000 * reader->timeout + job->extra_ms)) {
        pthread_detach(thread);
        if (tk_interrupted)
            tk_libnfc_fail(reader, "interrupted");
        tk_libnfc_lost(reader, NFC_ETIMEOUT);
        return NFC_EOPABORTED;
    }
    pthread_join(thread, NULL);
    close(work.done[0]);
    *job = work.job;
    tk_wipe(work.job.answer, sizeof work.job.answer);
    return work.result;
}

#endif

#include "cli/file.h"

#include "board/system.h"
#include "cli/output.h"
#include "twin/allocate.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* ---- No draft outlives the program ---- */

struct tk_draft {
    struct tk_draft *next;
    char name[];
};

/* Those on the disk. Signals are held back while a draft is made, named or removed, so that a
 * handler never finds the list at odds with the disk. */
static struct tk_draft *volatile drafts;

static sigset_t hold_signals(void) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    return before;
}

static void release_signals(const sigset_t *before) {
    pthread_sigmask(SIG_SETMASK, before, NULL);
}

static void remove_drafts(void) {
    for (const struct tk_draft *draft = drafts; draft != NULL; draft = draft->next)
        unlink(draft->name);
}

void tk_die_of_signal(int signal_number) {
    remove_drafts();
    /* The signal is blocked in its own handler, so this takes effect as that returns. */
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

/* Takes over the signals by which a user, a terminal, a closed pipe or a limit ends a program. One
 * that the command catches, or that is ignored as under nohup, is left as it is. */
static void guard_drafts(void) {
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU, SIGXFSZ};
    static bool guarded;
    if (guarded)
        return;
    guarded = true;
    atexit(remove_drafts); /* tk_allocate may end the program */
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) {
        struct sigaction old;
        if (sigaction(signals[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            sigaction(signals[i], &(struct sigaction){.sa_handler = tk_die_of_signal}, NULL);
    }
}

/* Returns its descriptor, or -1 with errno set. */
static int make_draft(tk_file *file) {
    size_t size = strlen(file->path) + sizeof ".XXXXXX";
    struct tk_draft *draft = tk_allocate(sizeof *draft + size);
    snprintf(draft->name, size, "%s.XXXXXX", file->path);
    guard_drafts();
    sigset_t before = hold_signals();
    int descriptor = mkstemp(draft->name), cause = errno;
    if (descriptor >= 0) {
        draft->next = drafts;
        drafts = file->draft = draft;
    } else {
        free(draft);
    }
    release_signals(&before);
    errno = cause;
    return descriptor;
}

static void unlist(const struct tk_draft *draft) {
    struct tk_draft *volatile *link = &drafts;
    while (*link != draft)
        link = &(*link)->next;
    *link = draft->next;
}

/* ---- A file ---- */

static bool fail(tk_file *file) {
    if (errno == EEXIST)
        tk_complain("%s exists; --force replaces it", file->path);
    else
        tk_complain("cannot write %s: %s", file->path, strerror(errno));
    tk_file_discard(file);
    return false;
}

bool tk_file_begin(tk_file *file, const char *path, bool replace) {
    *file = (tk_file){.path = path, .replace = replace};
    if (path == NULL)
        return true;
    struct stat old;
    bool exists = lstat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        tk_complain("cannot write %s: it is not a regular file", path);
        return false;
    }
    if (exists && !replace) {
        errno = EEXIST;
        return fail(file);
    }

    int descriptor = make_draft(file);
    if (descriptor < 0)
        return fail(file);
    struct stat made;
    if (fstat(descriptor, &made) == 0 && made.st_mode & (S_IRGRP | S_IROTH))
        tk_complain("others can read %s: its file system keeps no permissions", path);
    file->stream = fdopen(descriptor, "w");
    if (file->stream == NULL) {
        fail(file);
        close(descriptor);
    }
    return file->stream != NULL;
}

bool tk_file_begin_record(tk_file *file, const char *path) {
    struct stat old;
    bool exists = path != NULL && lstat(path, &old) == 0;
    FILE *in = exists && S_ISREG(old.st_mode) ? fopen(path, "r") : NULL;
    char format[4], end = 0;
    if (in != NULL) {
        if (fscanf(in, "tagkey-record %3[0-9]%c", format, &end) != 2)
            end = 0;
        fclose(in);
    }
    if (!exists || !S_ISREG(old.st_mode) || old.st_size == 0 || end == '\n' || end == '\r')
        return tk_file_begin(file, path, exists);
    *file = (tk_file){0};
    tk_complain("%s exists and is not a record: remove it, or choose another name", path);
    return false;
}

/* Unlike rename, link refuses a file that has appeared since tk_file_begin. Where there are no hard
 * links, as on FAT, an empty file claims the name instead. */
static bool give_name(const tk_file *file) {
    if (file->replace)
        return rename(file->draft->name, file->path) == 0;
    if (link(file->draft->name, file->path) == 0) {
        unlink(file->draft->name);
        return true;
    }
    int claim = open(file->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (claim < 0)
        return false;
    close(claim);
    if (rename(file->draft->name, file->path) == 0)
        return true;
    int cause = errno;
    unlink(file->path);
    errno = cause;
    return false;
}

/* Some folders cannot be opened or synced at all. That is no sign of a loss. */
bool tk_sync_folder(const char *path) {
    int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return true;
    bool synced = tk_system_sync(folder) || errno == EINVAL || errno == ENOTSUP;
    if (!synced)
        tk_complain("the new file in %s may not be on the disk: %s", path, strerror(errno));
    close(folder);
    return synced;
}

bool tk_file_commit(tk_file *file) {
    if (file->stream == NULL)
        return true;
    if (fflush(file->stream) != 0 || ferror(file->stream) || !tk_system_sync(fileno(file->stream)))
        return fail(file);
    sigset_t before = hold_signals();
    bool named = give_name(file);
    int cause = errno;
    unlist(file->draft);
    release_signals(&before);
    if (!named)
        tk_complain("cannot write %s: %s. It is kept as %s", file->path, strerror(cause),
                    file->draft->name);
    bool synced = tk_sync_folder(dirname(file->draft->name));
    free(file->draft);
    file->draft = NULL;
    tk_file_discard(file);
    return named && synced;
}

bool tk_store_key(tk_file *file, const uint8_t *key, unsigned bits) {
    if (file->stream != NULL)
        fprintf(file->stream, "%s\n", tk_to_hex(key, bits).digits);
    return tk_file_commit(file);
}

void tk_file_discard(tk_file *file) {
    if (file->stream != NULL)
        fclose(file->stream);
    if (file->draft != NULL) {
        sigset_t before = hold_signals();
        unlink(file->draft->name);
        unlist(file->draft);
        release_signals(&before);
    }
    free(file->draft);
    *file = (tk_file){0};
}

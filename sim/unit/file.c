/* model/cli/file.c on file systems that the test machine may not have, and under signals. This
 * program's own link and fsync take the place of the C library's. */
#include "unit/unit.h"

#include "cli/commands.h"
#include "cli/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define NAME "key"

typedef struct {
    int file_error, folder_error;
    bool replace, no_links;
    bool overtaken; /* another program takes the name before the commit */
    /* What must come of it. */
    bool succeeds;
    unsigned files;
    const char *content;
} trial;

static const trial trials[] = {
    {.succeeds = true, 1, "ours"},
    {.no_links = true, .succeeds = true, 1, "ours"},
    {.replace = true, .overtaken = true, .succeeds = true, 1, "ours"},
    {.overtaken = true, .files = 2, "theirs"}, /* both are kept */
    {.no_links = true, .overtaken = true, .files = 2, "theirs"},
    {.file_error = ENOSPC, .files = 0, ""},
    {.folder_error = EINVAL, .succeeds = true, 1, "ours"}, /* the folder has no sync */
    {.folder_error = EIO, .files = 1, "ours"},
};

static const trial *current;
static bool name_synced;

int link(const char *from, const char *to) {
    errno = EPERM;
    return current->no_links ? -1 : linkat(AT_FDCWD, from, AT_FDCWD, to, 0);
}

int fsync(int fd) {
    struct stat node;
    bool folder = fstat(fd, &node) == 0 && S_ISDIR(node.st_mode);
    name_synced |= folder && access(NAME, F_OK) == 0;
    errno = folder ? current->folder_error : current->file_error;
    return errno != 0 ? -1 : 0;
}

static bool holds(const char *content) {
    char text[16] = "";
    FILE *file = fopen(NAME, "r");
    if (file == NULL)
        return content[0] == '\0';
    bool same = fgets(text, sizeof text, file) != NULL && strcmp(text, content) == 0;
    fclose(file);
    return same;
}

static unsigned remove_files(void) {
    unsigned count = 0;
    DIR *folder = opendir(".");
    if (folder == NULL)
        abort();
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL;)
        count += entry->d_name[0] != '.' && unlink(entry->d_name) == 0;
    closedir(folder);
    return count;
}

TEST("a file is whole, private and lasting, or its failure is told and nothing is lost") {
    char folder[] = "/tmp/tagkey.XXXXXX";
    if (mkdtemp(folder) == NULL || chdir(folder) != 0)
        abort();
    for (current = trials; current < trials + COUNT(trials); current++) {
        tk_file file;
        struct stat node;
        name_synced = false;
        EXPECT(tk_file_begin(&file, NAME, current->replace) && fputs("ours", file.stream) >= 0);
        FILE *other = current->overtaken ? fopen(NAME, "w") : NULL;
        if (other != NULL) {
            fputs("theirs", other);
            fclose(other);
        }
        EXPECT(tk_file_commit(&file) == current->succeeds && holds(current->content));
        EXPECT(!current->succeeds ||
               (name_synced && stat(NAME, &node) == 0 && (node.st_mode & 0777) == 0600));
        EXPECT(remove_files() == current->files);
    }
    EXPECT(rmdir(folder) == 0);
}

/* What a command that catches signals meets while it has a draft. */
typedef struct {
    int first;
    unsigned gap_ms;
    int second;
    bool dies;
} signalling;

static const signalling signallings[] = {
    {SIGINT, 0, 0, false},       {SIGHUP, 0, 0, false},        {SIGINT, 150, SIGINT, true},
    {SIGHUP, 0, SIGTERM, true},  {SIGTERM, 0, SIGTERM, false}, {SIGINT, 0, SIGPIPE, false},
    {SIGPIPE, 0, SIGINT, false},
};

/* Exits with 0 if it came to an orderly end. */
static void be_signalled(const signalling *s) {
    tk_file file;
    signal(SIGHUP, SIG_DFL);
    tk_catch_signals();
    bool begun = tk_file_begin(&file, NAME, false);
    raise(s->first);
    usleep(1000 * s->gap_ms);
    if (s->second != 0)
        raise(s->second);
    _exit(!(begun && tk_interrupted && tk_file_commit(&file)));
}

TEST("a first signal lets a command end in order, and a second ends it with no draft left") {
    char folder[] = "/tmp/tagkey.XXXXXX";
    if (mkdtemp(folder) == NULL || chdir(folder) != 0)
        abort();
    current = trials;
    for (const signalling *s = signallings; s < signallings + COUNT(signallings); s++) {
        int status = -1;
        pid_t child = fork();
        if (child == 0)
            be_signalled(s);
        EXPECT(waitpid(child, &status, 0) == child);
        EXPECT(s->dies ? WIFSIGNALED(status) && WTERMSIG(status) == s->second : status == 0);
        EXPECT(remove_files() == (s->dies ? 0 : 1));
    }
    EXPECT(rmdir(folder) == 0);
}

TEST("a first signal interrupts a system call, and nohup is heeded") {
    struct sigaction action;
    signal(SIGHUP, SIG_IGN);
    tk_catch_signals();
    EXPECT(sigaction(SIGINT, NULL, &action) == 0 && !(action.sa_flags & SA_RESTART));
    EXPECT(raise(SIGHUP) == 0 && !tk_interrupted);
}

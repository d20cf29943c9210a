/* model/cli/file.c on file systems that the test machine may not have. This program's own link and
 * fsync take the place of the C library's. */
#include "cli/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define NAME "key"

typedef struct {
    const char *test;
    int file_error, folder_error;
    bool replace, no_links;
    bool overtaken; /* another program takes the name before the commit */
    /* What must come of it. */
    bool succeeds;
    unsigned files;
    const char *content;
} trial;

static const trial trials[] = {
    {"a new file", .succeeds = true, 1, "ours"},
    {"a new file, with no hard links", .no_links = true, .succeeds = true, 1, "ours"},
    {"a replaced file", .replace = true, .overtaken = true, .succeeds = true, 1, "ours"},
    {"if the name is taken, both are kept", .overtaken = true, .files = 2, "theirs"},
    {"also with no hard links", .no_links = true, .overtaken = true, .files = 2, "theirs"},
    {"a full disk leaves nothing", .file_error = ENOSPC, .files = 0, ""},
    {"a folder that has no sync", .folder_error = EINVAL, .succeeds = true, 1, "ours"},
    {"a folder whose sync fails is reported", .folder_error = EIO, .files = 1, "ours"},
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

static bool passes(void) {
    tk_file file;
    name_synced = false;
    if (!tk_file_begin(&file, NAME, current->replace))
        return false;
    fputs("ours", file.stream);
    FILE *other = current->overtaken ? fopen(NAME, "w") : NULL;
    if (other != NULL) {
        fputs("theirs", other);
        fclose(other);
    }
    bool succeeded = tk_file_commit(&file);
    struct stat node;
    bool lasts = name_synced && stat(NAME, &node) == 0 && (node.st_mode & 0777) == 0600;
    bool right = succeeded == current->succeeds && holds(current->content) && (lasts || !succeeded);
    return remove_files() == current->files && right;
}

int main(void) {
    char folder[] = "/tmp/tagkey.XXXXXX";
    if (mkdtemp(folder) == NULL || chdir(folder) != 0)
        return EXIT_FAILURE;
    for (current = trials; current < trials + sizeof trials / sizeof *trials; current++)
        printf("%s - %s\n", passes() ? "ok" : "not ok", current->test);
    return rmdir(folder) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

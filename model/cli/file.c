#include "cli/file.h"

#include "board/system.h"
#include "cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

    size_t size = strlen(path) + sizeof ".XXXXXX";
    char *draft = malloc(size);
    if (draft == NULL)
        return fail(file);
    snprintf(draft, size, "%s.XXXXXX", path);
    int descriptor = mkstemp(draft);
    if (descriptor < 0) {
        fail(file);
        free(draft);
        return false;
    }
    file->draft = draft;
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
        return rename(file->draft, file->path) == 0;
    if (link(file->draft, file->path) == 0) {
        unlink(file->draft);
        return true;
    }
    int claim = open(file->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (claim < 0)
        return false;
    close(claim);
    if (rename(file->draft, file->path) == 0)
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
    bool named = give_name(file);
    if (!named)
        tk_complain("cannot write %s: %s. It is kept as %s", file->path, strerror(errno),
                    file->draft);
    bool synced = tk_sync_folder(dirname(file->draft));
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
    if (file->draft != NULL)
        unlink(file->draft);
    free(file->draft);
    *file = (tk_file){0};
}

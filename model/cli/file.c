#include "cli/file.h"

#include "cli/options.h"

#include <errno.h>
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
    file->stream = fdopen(descriptor, "w");
    if (file->stream == NULL) {
        fail(file);
        close(descriptor);
    }
    return file->stream != NULL;
}

bool tk_file_commit(tk_file *file) {
    /* Unlike rename, link refuses a file that has appeared since tk_file_begin. */
    if (fflush(file->stream) != 0 || ferror(file->stream) || fsync(fileno(file->stream)) != 0 ||
        (file->replace ? rename : link)(file->draft, file->path) != 0)
        return fail(file);
    tk_file_discard(file);
    return true;
}

void tk_file_discard(tk_file *file) {
    if (file->stream != NULL)
        fclose(file->stream);
    if (file->draft != NULL)
        unlink(file->draft);
    free(file->draft);
    *file = (tk_file){0};
}

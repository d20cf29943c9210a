/* Linked into a copy of the program, in front of each call that changes the disk. With
 * TK_KILL_AT=N the program is killed before the Nth. With
 * TK_FULL_FROM=N the disk is full from the Nth on. TK_COUNT_TO names a file for their number. */
#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static long calls;

static long setting(const char *name) {
    const char *text = getenv(name);
    return text != NULL ? strtol(text, NULL, 10) : 0;
}

static bool fails(void) {
    if (++calls == setting("TK_KILL_AT"))
        raise(SIGKILL);
    errno = ENOSPC;
    return setting("TK_FULL_FROM") > 0 && calls >= setting("TK_FULL_FROM");
}

__attribute__((destructor)) static void tell_count(void) {
    FILE *out = getenv("TK_COUNT_TO") != NULL ? fopen(getenv("TK_COUNT_TO"), "w") : NULL;
    if (out != NULL) {
        fprintf(out, "%ld\n", calls);
        fclose(out);
    }
}

/* The linker's --wrap gives these their names. */
#define MORTAL(name, parameters, arguments, on_disk)                                               \
    int real_##name parameters __asm__("__real_" #name);                                           \
    int mortal_##name parameters __asm__("__wrap_" #name);                                         \
    int mortal_##name parameters {                                                                 \
        return (on_disk) && fails() ? -1 : real_##name arguments;                                  \
    }

MORTAL(mkdir, (const char *path, mode_t mode), (path, mode), true)
MORTAL(chmod, (const char *path, mode_t mode), (path, mode), true)
MORTAL(mkstemp64, (char *pattern), (pattern), true)
MORTAL(fflush, (FILE * stream), (stream), stream != stdout && stream != stderr)
MORTAL(fsync, (int descriptor), (descriptor), true)
MORTAL(rename, (const char *from, const char *to), (from, to), true)

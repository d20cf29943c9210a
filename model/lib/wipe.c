#include "tagkey.h"

#include <string.h>

void tk_wipe(void *memory, size_t bytes) {
    /* The compiler cannot know what a volatile pointer calls, so it cannot drop the call. */
    void *(*volatile set)(void *, int, size_t) = memset;
    set(memory, 0, bytes);
}

/* The heap, for the program and the benches. The library never uses it. */
#ifndef TK_TWIN_ALLOCATE_H
#define TK_TWIN_ALLOCATE_H

#include <stdio.h>
#include <stdlib.h>

/* Zeroed memory. Ends the program if there is none. */
static inline void *tk_allocate(size_t bytes) {
    void *memory = calloc(1, bytes);
    if (memory == NULL) {
        fputs("tagkey: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    return memory;
}

#endif

/* The card's non-volatile memory: the twin of sim/card/tk_card_memory.v. It also has the faults of
 * a real one, which are writes that a power cut tears, and cells that wear out. */
#ifndef TK_TWIN_CARD_MEMORY_H
#define TK_TWIN_CARD_MEMORY_H

#include "twin/rng.h"

/* Addresses of bits. The public ones come first. */
enum {
    TK_MEMORY_PUBLIC_BYTES = 64,
    TK_MEMORY_KEY = 8 * TK_MEMORY_PUBLIC_BYTES,
    TK_MEMORY_FLAG = TK_MEMORY_KEY + 8 * TK_CARD_KEY_BYTES,
    TK_MEMORY_BITS
};

enum {
    TK_CELL_TORN = 2,             /* a cell is 0, 1 or this, which can read as either */
    TK_MEMORY_WRITE_CLOCKS = 1356 /* 0.1 ms: a guess, as no particular memory is modelled */
};

typedef struct {
    bool read, write, data;
    unsigned address;
} tk_memory_request;

typedef struct {
    uint8_t cells[TK_MEMORY_BITS];
    unsigned read_clocks, write_clocks; /* for which an access keeps it busy */
    enum {
        TK_TORN_READS_AT_RANDOM,
        TK_TORN_READS_0,
        TK_TORN_READS_1
    } torn;
    unsigned worn; /* the address of a cell that takes no writes, or 0 for none */
    tk_rng rng;

    tk_memory_request access; /* the last */
    unsigned busy;            /* for so many more clocks */
    bool data;
    uint32_t writes;
    uint32_t misuses; /* requests while it was busy, past its end, or to write a public bit */
} tk_card_memory;

/* A blank card's, as a maker would fill it: an NFC Forum Type 2 tag with one NDEF record. */
tk_card_memory tk_card_memory_new(const uint8_t uid[TK_CARD_UID_BYTES], uint64_t seed);

/* Makes up a UID, of the kind that the standard sets aside for those that may not be unique. */
void tk_card_make_uid(uint8_t uid[TK_CARD_UID_BYTES], tk_rng *rng);

/* One rising edge. A reset stands for a power cut: it tears a write that is changing its bit. */
void tk_card_memory_clock(tk_card_memory *memory, tk_memory_request request, bool reset);

/* Bytes from a bit's address on, low bit first. Getting them returns false if a cell is torn. */
bool tk_card_memory_get(const tk_card_memory *memory, unsigned address, uint8_t *bytes,
                        size_t count);
void tk_card_memory_put(tk_card_memory *memory, unsigned address, const uint8_t *bytes,
                        size_t count);

#endif

#include "twin/card_memory.h"

#include "lib/card_frames.h"

#include <string.h>

/* Offsets of bytes. Pages 0 to 2 are the maker's, and 3 is the capability container. */
enum {
    CHECK_BYTE = TK_CARD_UID_BYTES,
    LOCK_BYTES = 10,
    NDEF_AREA = 16
};

tk_card_memory tk_card_memory_new(const uint8_t uid[TK_CARD_UID_BYTES], uint64_t seed) {
    /* clang-format off */
    uint8_t bytes[TK_MEMORY_PUBLIC_BYTES] = {
        [LOCK_BYTES] = 0xff, 0xff,    /* every page is locked */
        0xe1, 0x10, 48 / 8, 0x0f,     /* NDEF, version 1.0, 48 bytes, read-only */
        [NDEF_AREA] = 0x03, 13,       /* a message of 13 bytes: */
        0xd1, 1, 9, 'T',              /* its only record, of text, with 9 bytes: */
        2, 'e', 'n', 't', 'a', 'g', 'k', 'e', 'y',
        0xfe};                        /* nothing follows */
    /* clang-format on */
    memcpy(bytes, uid, TK_CARD_UID_BYTES);
    bytes[CHECK_BYTE] = tk_card_uid_check(uid);
    tk_card_memory memory = {.write_clocks = TK_MEMORY_WRITE_CLOCKS, .rng = {seed}};
    tk_card_memory_put(&memory, 0, bytes, sizeof bytes);
    return memory;
}

/* That kind has F for the second digit of its first byte. */
void tk_card_make_uid(uint8_t uid[TK_CARD_UID_BYTES], tk_rng *rng) {
    tk_rng_fill(rng, uid, TK_CARD_UID_BYTES);
    uid[0] |= 0x0f;
}

static void end_access(tk_card_memory *m) {
    uint8_t *cell = &m->cells[m->access.address];
    if (m->access.write && m->access.address != m->worn)
        *cell = m->access.data;
    if (m->access.write)
        return;
    if (*cell != TK_CELL_TORN)
        m->data = *cell;
    else if (m->torn == TK_TORN_READS_AT_RANDOM)
        m->data = tk_rng_bit(&m->rng);
    else
        m->data = m->torn == TK_TORN_READS_1;
}

static void cut_power(tk_card_memory *m) {
    uint8_t *cell = &m->cells[m->access.address];
    bool changing = m->access.write && *cell != m->access.data && m->access.address != m->worn;
    if (m->busy > 0 && changing)
        *cell = TK_CELL_TORN;
    m->busy = 0;
}

void tk_card_memory_clock(tk_card_memory *m, tk_memory_request request, bool reset) {
    if (reset) {
        cut_power(m);
        return;
    }
    bool asked = request.read || request.write;
    bool misused = asked && (m->busy > 0 || request.address >= TK_MEMORY_BITS ||
                             (request.write && request.address < TK_MEMORY_KEY));
    m->misuses += misused;
    if (m->busy > 0) {
        if (--m->busy == 0)
            end_access(m);
    } else if (asked && !misused) {
        m->access = request;
        m->writes += request.write;
        m->busy = request.write ? m->write_clocks : m->read_clocks;
        if (m->busy == 0)
            end_access(m);
    }
}

bool tk_card_memory_get(const tk_card_memory *memory, unsigned address, uint8_t *bytes,
                        size_t count) {
    const uint8_t *cells = memory->cells + address;
    memset(bytes, 0, count);
    for (size_t i = 0; i < 8 * count; i++)
        bytes[i / 8] |= (uint8_t)((cells[i] == 1) << i % 8);
    return memchr(cells, TK_CELL_TORN, 8 * count) == NULL;
}

void tk_card_memory_put(tk_card_memory *memory, unsigned address, const uint8_t *bytes,
                        size_t count) {
    for (size_t i = 0; i < 8 * count; i++)
        memory->cells[address + i] = (uint8_t)(bytes[i / 8] >> i % 8 & 1);
}

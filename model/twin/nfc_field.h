/* A 13.56 MHz field, with a tag in it and a Type A reader's radio. It keeps simulated time. */
#ifndef TK_TWIN_NFC_FIELD_H
#define TK_TWIN_NFC_FIELD_H

#include "twin/nfc.h"
#include "twin/rng.h"

/* How long a new field's tag takes to power up. It is our choice: the standard allows 5 ms. */
enum {
    TK_NFC_FIELD_POWER_UP_US = 1000
};

/* A tag by its pins: a Verilated one, say. */
typedef struct {
    void *context;
    unsigned (*clock)(void *context, unsigned pins);           /* as tk_nfc_twin_clock */
    bool (*key)(void *context, uint8_t key[TK_MAX_KEY_BYTES]); /* as tk_nfc_twin_key */
} tk_nfc_device;

/* A member that is 0 or NULL has no effect. */
typedef struct {
    /* The tag: the device, cycle by cycle, if it has a clock, and else the twin. */
    tk_nfc_device device;
    tk_nfc_twin twin;
    /* For a device that is built around `twin`: whether nothing else in it has work to do. For so
     * long the field takes its short cuts with the twin alone. */
    bool (*device_rests)(void *context);
    bool absent;    /* out of the field: it has no power */
    bool own_clock; /* its clock runs on in pauses */
    uint32_t power_up_cycles;
    /* Gives its next 64 random bits, low bit first. If NULL they come from tag_rng. */
    uint64_t (*source)(void *context);
    void *source_context;
    tk_rng tag_rng;

    /* The reader. */
    unsigned pause_cycles; /* up to 64 */
    bool misses_whispers;  /* it hears only what the tag sends on o_load */
    double noise;          /* the chance that it gets a bit of a frame wrong */
    /* Each exchange waits latency_us, and then up to jitter_us more, before it starts. */
    uint32_t latency_us, jitter_us;
    tk_rng rng;

    /* Eve can keep the tag powered while the reader's field is off. And she can fill any cycles of
     * a pause, counted from 0: `fill` returns them as bits, the first cycle lowest. For all else
     * she stands between the reader and the functions below. */
    bool held_up;
    uint64_t (*fill)(void *context, uint32_t pause);
    void *fill_context;

    /* Is told what is on the air, for so many cycles. The twin then goes cycle by cycle too. */
    void (*watch)(void *context, bool carrier, bool load, uint32_t cycles);
    void *watch_context;

    /* State. */
    bool on;
    uint64_t now, pause_ended, exchange_began; /* in cycles; the last is after the latency */
    uint32_t pauses;
    bool ended_in_0;   /* the last frame did, which moves the grid of replies by half a bit */
    uint32_t off_grid; /* replies heard cycle by cycle whose delay the standard does not allow */
    uint32_t powered;  /* for so many cycles, up to the end of the tag's reset */
    uint64_t random;
    unsigned random_bits;
} tk_nfc_field;

/* A C tag that powers up in a millisecond, under a reader with no latency and no errors. */
tk_nfc_field tk_nfc_field_new(unsigned key_bits, unsigned quiet, uint64_t seed);

tk_nfc_link tk_nfc_field_link(tk_nfc_field *field);

/* Whether the tag has accepted. If so it writes its key, and zeros after it. */
bool tk_nfc_field_key(tk_nfc_field *field, uint8_t key[TK_MAX_KEY_BYTES]);

/* The cycles for which the next exchange is delayed, with its jitter drawn. No time passes. */
uint64_t tk_nfc_field_next_latency(tk_nfc_field *field);

/* The parts of an exchange, with no latency. A frame is sent in modified Miller, up to the end of
 * its end-of-frame. The listening ends one bit time after the reply. */
void tk_nfc_field_wait(tk_nfc_field *field, uint64_t cycles);
void tk_nfc_field_send(tk_nfc_field *field, const tk_nfc_frame *frame);
tk_nfc_heard tk_nfc_field_listen(tk_nfc_field *field, uint64_t cycles, tk_nfc_frame *reply);

static inline uint64_t tk_nfc_cycles(uint64_t us) {
    return (us * 339 + 24) / 25;
}

#endif

/* A reader chip's driver on its model, with a tag or an echo in the field. */
#ifndef TK_UNIT_DRIVER_RIG_H
#define TK_UNIT_DRIVER_RIG_H

#include "unit/unit.h"

#include "reader/chip.h"
#include "reader/registers.h"
#include "twin/nfc_field.h"

static const tk_nfc_config defaults = TK_NFC_DEFAULTS;

/* A radio that answers each frame with the same, as `heard`, and a listen with `unasked`. */
typedef struct {
    uint32_t now;
    tk_nfc_heard heard, unasked;
} echo;

static inline bool echo_field(void *context, bool on) {
    (void)context, (void)on;
    return true;
}

static inline uint32_t echo_clock(void *context, uint32_t wait_us) {
    return ((echo *)context)->now += wait_us;
}

static inline tk_nfc_heard echo_exchange(void *context, const tk_nfc_frame *frame,
                                         uint32_t timeout_us, tk_nfc_frame *reply) {
    echo *e = context;
    *reply = frame != NULL ? *frame : (tk_nfc_frame){0};
    e->now += frame != NULL ? 200 + 19 * (uint32_t)frame->bits : timeout_us;
    return frame != NULL ? e->heard : e->unasked;
}

typedef struct {
    bool pn532;
    tk_rng *rng;
    tk_chip_flaw flaw;
    echo echo;
    tk_nfc_field field;
    tk_chip chip;
    tk_pn532 driver; /* for the MFRC522, only its `chip` */
    tk_nfc_link link;
    uint8_t key[TK_MAX_KEY_BYTES];
} rig;

/* A new rig for each chip in turn. */
#define EACH_CHIP(r)                                                                               \
    for (rig r = {.rng = rng}; (r).rng != NULL;                                                    \
         (r) = (r).pn532 ? (rig){0} : (rig){true, .rng = rng})

static inline void power_up(rig *r, tk_nfc_link radio) {
    r->chip = r->pn532 ? tk_chip_pn532_on(radio) : tk_chip_on(radio);
    r->chip.flaw = r->flaw;
    r->chip.rng.state = tk_rng_next(r->rng);
}

static inline void power_up_on_tag(rig *r, unsigned quiet) {
    r->field = tk_nfc_field_new(defaults.key_bits, quiet, tk_rng_next(r->rng));
    power_up(r, tk_nfc_field_link(&r->field));
    r->chip.pause_cycles = &r->field.pause_cycles;
}

static inline bool open_driver(rig *r) {
    return tk_chip_open(&r->chip, &r->driver, &r->link);
}

static inline bool open_on_tag(rig *r, unsigned quiet) {
    power_up_on_tag(r, quiet);
    return open_driver(r);
}

static inline bool open_on_echo(rig *r, tk_nfc_heard unasked) {
    r->echo = (echo){0, TK_NFC_FRAME, unasked};
    power_up(r, (tk_nfc_link){&r->echo, echo_field, echo_exchange, echo_clock});
    return open_driver(r);
}

static inline tk_status pair(rig *r, unsigned quiet, tk_nfc_report *report) {
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES];
    tk_nfc_config config = defaults;
    config.quiet = quiet;
    tk_random random = tk_rng_random(r->rng);
    return tk_nfc_pair(&config, &r->link, &random, workspace, sizeof workspace, r->key, report);
}

static inline bool has_tags_key(rig *r) {
    uint8_t key[TK_MAX_KEY_BYTES];
    return tk_nfc_field_key(&r->field, key) && memcmp(key, r->key, sizeof key) == 0;
}

static inline bool agrees(rig *r, unsigned quiet) {
    return pair(r, quiet, NULL) == TK_OK && has_tags_key(r);
}

static inline bool blames(const rig *r, const char *cause) {
    return r->driver.chip.fault != NULL && strstr(r->driver.chip.fault, cause) != NULL;
}

static inline bool is_off_and_blames(const rig *r, const char *cause) {
    return !tk_chip_field(&r->chip) && blames(r, cause);
}

#endif

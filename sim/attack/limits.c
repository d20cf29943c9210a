/* The accidents that only a changed tag could mend, each as the manual describes it. All are on the
 * twin, which the benches hold to the RTL clock by clock. */
#include "unit/unit.h"

#include "lab/card_desk.h"
#include "lab/nfc_trial.h"

/* ---- An ISO 15693 reader ---- */

/* Its 1-of-4 code has slots of 128 cycles, and a pause fills one. This is an inventory request, by
 * the slots of carrier before each pause: the start of frame, the pairs of bits, the end. */
static void poll_type_v(tk_nfc_twin *tag, unsigned no_clock, tk_rng *rng) {
    enum {
        SLOT = 128,
        SLOTS_PER_PAIR = 8,
        START_SLOTS = 8,
        PAIRS = 20,
        END_PAUSE = START_SLOTS + PAIRS * SLOTS_PER_PAIR + 2,
        SLOTS = END_PAUSE + 40 /* with a wait for a reply */
    };
    const uint64_t request = 0x0af6000126; /* flags, command, mask length and CRC, lowest first */
    bool paused[SLOTS] = {[0] = true, [5] = true, [END_PAUSE] = true};
    for (unsigned i = 0; i < PAIRS; i++)
        paused[START_SLOTS + i * SLOTS_PER_PAIR + 1 + 2 * (request >> 2 * i & 3)] = true;
    for (unsigned cycle = 0; cycle < SLOTS * SLOT; cycle++)
        tk_nfc_twin_clock(tag, paused[cycle / SLOT] ? TK_NFC_PAUSE | no_clock
                               : tk_rng_bit(rng)    ? TK_NFC_RANDOM
                                                    : 0);
}

TEST("a Type V reader's polls make the tag accept, as soon as their pauses add up to its total") {
    const unsigned pauses_per_poll = 23;
    for (unsigned i = 0; i < 4; i++) {
        tk_nfc_twin tag = tk_nfc_twin_new(64U << i % 2, 1);
        unsigned polls = 0, total = tag.sum.code->total;
        while (tag.quiet)
            tk_nfc_twin_clock(&tag, 0);
        for (; !tag.valid && polls < total; polls++)
            poll_type_v(&tag, i < 2 ? TK_NFC_NO_CLOCK : 0, rng);
        EXPECT(polls == (total + pauses_per_poll - 1) / pauses_per_poll);
    }
}

TEST("a Type A reader's first poll makes it fail") {
    const tk_nfc_frame reqa = {7, {0x26}}, wupa = {7, {0x52}};
    for (unsigned i = 0; i < 2; i++) {
        tk_nfc_field field = tk_nfc_field_new(64, 1, tk_rng_next(rng));
        field.on = true;
        tk_nfc_field_wait(&field, 2 * (uint64_t)TK_NFC_PERIOD);
        tk_nfc_field_send(&field, i ? &wupa : &reqa);
        tk_nfc_field_wait(&field, TK_NFC_PERIOD);
        EXPECT(field.twin.failed);
    }
}

/* ---- Faults at the pad ---- */

typedef enum {
    STRAY_PAUSES,
    WRONG_BIT
} pad_fault;

static struct {
    pad_fault kind;
    unsigned amount; /* the number of pauses, or the place of the bit */
    bool done;
} fault;

static tk_nfc_heard spoil_first_pad(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                                    tk_nfc_frame *reply) {
    tk_nfc_field *field = context;
    const tk_nfc_frame two_ones = {1, {1}};
    tk_nfc_frame sent;
    if (frame != NULL && timeout_us > TK_NFC_OPENING_US && !fault.done) {
        fault.done = true;
        sent = *frame;
        frame = &sent;
        size_t at = fault.amount % sent.bits;
        if (fault.kind == WRONG_BIT)
            sent.data[at / 8] ^= (uint8_t)(1U << at % 8);
        for (unsigned i = 0; fault.kind == STRAY_PAUSES && i < fault.amount; i += 2)
            tk_nfc_field_send(field, &two_ones);
    }
    return tk_nfc_field_link(field).exchange(field, frame, timeout_us, reply);
}

/* Whether the reader and the tag both accept, with unequal keys. */
static bool keys_differ(pad_fault kind, unsigned amount, tk_rng *rng) {
    const tk_nfc_config config = TK_NFC_DEFAULTS;
    const tk_random random = tk_rng_random(rng);
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES], key[TK_MAX_KEY_BYTES], tags[TK_MAX_KEY_BYTES];
    tk_nfc_field field = tk_nfc_field_new(config.key_bits, config.quiet, tk_rng_next(rng));
    tk_nfc_link link = tk_nfc_field_link(&field);
    link.exchange = spoil_first_pad;
    fault.kind = kind, fault.amount = amount, fault.done = false;
    return tk_nfc_pair(&config, &link, &random, workspace, sizeof workspace, key, NULL) == TK_OK &&
           tk_nfc_field_key(&field, tags) && memcmp(key, tags, sizeof key) != 0;
}

TEST("stray pauses before the pad, or a wrong bit in it, can leave the keys unequal") {
    unsigned by_nothing = 0, by_pauses = 0, by_bit = 0, runs = 400;
    for (unsigned i = 0; i < runs; i++) {
        by_nothing += keys_differ(STRAY_PAUSES, 0, rng);
        by_pauses += keys_differ(STRAY_PAUSES, 2, rng);
        by_bit += keys_differ(WRONG_BIT, i, rng);
    }
    printf("# of %u pairings, %u by two pauses and %u by a bit\n", runs, by_pauses, by_bit);
    EXPECT(by_nothing == 0 && by_pauses > runs * 9 / 10 && by_bit > 0 && by_bit < runs / 20);
}

TEST("after such pauses the card's proof shows it, and the card keeps nothing") {
    static tk_desk desk;
    unsigned shown = 0, runs = 10;
    for (unsigned i = 0; i < runs; i++) {
        tk_desk_open(&desk, 1, tk_rng_next(rng));
        desk.link.exchange = spoil_first_pad;
        fault.kind = STRAY_PAUSES, fault.amount = 2, fault.done = false;
        tk_status status = tk_desk_enrol(&desk);
        shown += status == TK_KEY_UNCONFIRMED;
        EXPECT(status == TK_OK ? tk_desk_enrolled(&desk) : desk.card.memory.writes == 0);
    }
    EXPECT(shown > runs / 2);
}

/* ---- A tag with an oscillator of its own ---- */

typedef struct {
    tk_nfc_twin twin;
    int32_t ppm, phase; /* the phase is in millionths of a clock */
    unsigned outputs;
} drifting_tag;

static unsigned drift(void *context, unsigned pins) {
    enum {
        CLOCK = 1000000
    };
    drifting_tag *tag = context;
    unsigned sampled = 0;
    for (tag->phase += CLOCK + tag->ppm; tag->phase >= CLOCK; tag->phase -= CLOCK) {
        tag->outputs = tk_nfc_twin_clock(&tag->twin, pins);
        sampled |= tag->outputs & TK_NFC_SAMPLE;
    }
    return (tag->outputs & TK_NFC_LOAD) | sampled;
}

static bool drifting_key(void *context, uint8_t key[TK_MAX_KEY_BYTES]) {
    return tk_nfc_twin_key(&((drifting_tag *)context)->twin, key);
}

static tk_verdict trial_at(int32_t ppm, const char *attack, tk_rng *rng) {
    const tk_nfc_config config = {64, 1, 200000, 0};
    drifting_tag tag = {tk_nfc_twin_new(config.key_bits, config.quiet), .ppm = ppm};
    tk_nfc_experiment e =
        tk_nfc_experiment_for(&config, tk_nfc_find_attack(attack), tk_rng_next(rng));
    e.field.device = (tk_nfc_device){&tag, drift, drifting_key};
    e.field.own_clock = true;
    return tk_nfc_trial(&e, 0);
}

TEST("a clock that is 200 ppm off gives a key; one that is 0.2% off gives none, but is safe") {
    static const char *const on_timing[] = {"hurry-checks", "hurry-draws", "preload", "shield",
                                            "outlast"};
    for (int32_t sign = -1; sign <= 1; sign += 2) {
        tk_verdict near = trial_at(sign * 200, "none", rng),
                   far = trial_at(sign * 2000, "none", rng);
        EXPECT(near.status == TK_OK && near.breaks == 0);
        EXPECT(far.status == TK_GARBLED && far.breaks == 0);
        for (size_t i = 0; i < COUNT(on_timing); i++)
            tk_expect(trial_at(sign * 2000, on_timing[i], rng).breaks == 0, on_timing[i], __FILE__,
                      __LINE__);
    }
    EXPECT(trial_at(2000, "pull-clock", rng).breaks != 0); /* so Eve does reach such a tag */
}

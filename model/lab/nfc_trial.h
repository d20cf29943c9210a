/* One pairing of the NFC tag under attack (docs/attacks.md). */
#ifndef TK_LAB_NFC_TRIAL_H
#define TK_LAB_NFC_TRIAL_H

#include "lab/trial.h"
#include "twin/nfc_field.h"

typedef struct tk_nfc_eve tk_nfc_eve;

typedef struct {
    const char *name, *summary;
    /* Each may be NULL. She acts before the reader's field comes on, in each exchange, and after a
     * pairing that the reader accepted. Without `answer` she is not there at all. */
    void (*before)(tk_nfc_eve *eve);
    tk_nfc_heard (*answer)(tk_nfc_eve *eve);
    void (*after)(tk_nfc_eve *eve);
    double strength; /* the default, from 0 to 1; 0 if the attack has none */
    bool outside_model;
} tk_nfc_attack;

extern const tk_nfc_attack tk_nfc_attacks[];
extern const unsigned tk_nfc_attack_count;

/* NULL if there is none of that name. */
const tk_nfc_attack *tk_nfc_find_attack(const char *name);

typedef struct {
    tk_nfc_config config;
    /* The reader is tk_nfc_pair_whispered. Whether the tag does whisper is field.twin.whispers, for
     * a device too. If so, Eve masks each draw that the reader has not asked for. */
    bool whispered;
    const tk_nfc_attack *attack;
    /* The true tag and radio. Each trial seeds a copy. A device in it serves one thread. */
    tk_nfc_field field;
    double eve_noise; /* her true rate of errors */
    double strength;  /* negative for the attack's own */
    uint64_t seed;
    /* If not NULL, puts a reader chip between the library and the air. */
    tk_nfc_link (*through)(void *context, tk_nfc_link air);
    void *through_context;
} tk_nfc_experiment;

/* On the C tag and a perfect reader, with Eve as declared. `config` must have a plan. */
tk_nfc_experiment tk_nfc_experiment_for(const tk_nfc_config *config, const tk_nfc_attack *attack,
                                        uint64_t seed);

/* The verdict depends only on the experiment and `index`. Its report has `tries`, and the raw bits
 * as `common.raw_bits`. Its uncertainty is of the reader's key, and is key_bits at most. */
tk_verdict tk_nfc_trial(const tk_nfc_experiment *experiment, uint64_t index);

#endif

/* A Verilated tk_nfc or tk_nfc_core, for the simulated field. */
#ifndef TK_BENCH_NFC_DEVICE_H
#define TK_BENCH_NFC_DEVICE_H

#include "twin/nfc_field.h"
#include "wrapper/sim.h"

/* The model's KEY_BITS and QUIET, with the defaults for the rest. */
tk_nfc_config tk_nfc_config_of(const tk_model *model);

/* Whether its WHISPER is 1. */
bool tk_model_whispers(const tk_model *model);

/* Ties the hooks of tk_nfc_core off, as tk_nfc does. It leaves any other design alone. */
void tk_nfc_tie_hooks(tk_sim *sim);

/* The seed sets the power-up state. Each thread needs a device of its own. */
tk_nfc_device tk_nfc_device_open(const tk_model *model, uint64_t seed);
void tk_nfc_device_close(tk_nfc_device device);

/* As tk_nfc_twin_key, from the ports. */
bool tk_nfc_key_on(tk_sim *sim, uint8_t key[TK_MAX_KEY_BYTES]);

#endif

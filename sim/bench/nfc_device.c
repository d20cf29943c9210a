#include "bench/nfc_device.h"

#include "twin/allocate.h"

typedef struct {
    tk_sim *sim;
    uint8_t *clk, *rst, *pause, *random, *load, *sample;
    uint8_t *whisper; /* NULL for tk_nfc */
} rtl_tag;

tk_nfc_config tk_nfc_config_of(const tk_model *model) {
    tk_nfc_config config = TK_NFC_DEFAULTS;
    config.key_bits = tk_model_parameter(model, "KEY_BITS", config.key_bits);
    config.quiet = tk_model_parameter(model, "QUIET", config.quiet);
    return config;
}

bool tk_model_whispers(const tk_model *model) {
    return tk_model_parameter(model, "WHISPER", 0) == 1;
}

void tk_nfc_tie_hooks(tk_sim *sim) {
    static const char *const low[] = {"i_skip",    "i_yield",       "i_key_shift",
                                      "i_key_bit", "i_spare_shift", "i_spare_bit"};
    if (!tk_sim_has_pin(sim, "i_yield"))
        return;
    *tk_sim_byte(sim, "i_allow") = 1;
    for (size_t i = 0; i < sizeof low / sizeof *low; i++)
        *tk_sim_byte(sim, low[i]) = 0;
}

static unsigned clock_once(void *context, unsigned pins) {
    rtl_tag *tag = context;
    *tag->rst = (pins & TK_NFC_RESET) != 0;
    *tag->pause = (pins & TK_NFC_PAUSE) != 0;
    *tag->random = (pins & TK_NFC_RANDOM) != 0;
    *tag->clk = 0;
    tk_sim_eval(tag->sim);
    unsigned out = (*tag->load ? TK_NFC_LOAD : 0U) | (*tag->sample ? TK_NFC_SAMPLE : 0U);
    out |= tag->whisper != NULL && *tag->whisper ? TK_NFC_WHISPER : 0U;
    *tag->clk = !(pins & TK_NFC_NO_CLOCK);
    tk_sim_eval(tag->sim);
    return out;
}

bool tk_nfc_key_on(tk_sim *sim, uint8_t key[TK_MAX_KEY_BYTES]) {
    tk_pin pin = tk_sim_pin(sim, "o_key");
    bool valid = *tk_sim_byte(sim, "o_key_valid");
    for (unsigned i = 0; valid && i < pin.bits; i++)
        key[i / 8] = (uint8_t)((unsigned)key[i / 8] << 1 | tk_pin_bit(pin, pin.bits - 1 - i));
    return valid;
}

static bool read_key(void *context, uint8_t key[TK_MAX_KEY_BYTES]) {
    return tk_nfc_key_on(((rtl_tag *)context)->sim, key);
}

tk_nfc_device tk_nfc_device_open(const tk_model *model, uint64_t seed) {
    rtl_tag *tag = tk_allocate(sizeof *tag);
    tk_sim *sim = tk_sim_open(model, seed);
    *tag = (rtl_tag){sim,
                     tk_sim_byte(sim, "i_clk"),
                     tk_sim_byte(sim, "i_rst"),
                     tk_sim_byte(sim, "i_pause"),
                     tk_sim_byte(sim, "i_random"),
                     tk_sim_byte(sim, "o_load"),
                     tk_sim_byte(sim, "o_sample"),
                     tk_sim_has_pin(sim, "o_whisper") ? tk_sim_byte(sim, "o_whisper") : NULL};
    tk_nfc_tie_hooks(sim);
    return (tk_nfc_device){tag, clock_once, read_key};
}

void tk_nfc_device_close(tk_nfc_device device) {
    tk_sim_close(((rtl_tag *)device.context)->sim);
    free(device.context);
}

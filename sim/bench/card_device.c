#include "bench/card_device.h"

tk_rtl_card tk_rtl_card_on(tk_sim *sim) {
    bool has_source = !tk_sim_has_pin(sim, "i_random");
    return (tk_rtl_card){.sim = sim,
                         .clk = tk_sim_byte(sim, "i_clk"),
                         .rst = tk_sim_byte(sim, "i_rst"),
                         .pause = tk_sim_byte(sim, "i_pause"),
                         .allow = tk_sim_byte(sim, "i_allow"),
                         .erase = tk_sim_byte(sim, "i_erase"),
                         .mem_data = tk_sim_byte(sim, "i_mem_data"),
                         .mem_busy = tk_sim_byte(sim, "i_mem_busy"),
                         .random = has_source ? NULL : tk_sim_byte(sim, "i_random"),
                         .sample = has_source ? NULL : tk_sim_byte(sim, "o_sample"),
                         .load = tk_sim_byte(sim, "o_load"),
                         .whisper = tk_sim_byte(sim, "o_whisper"),
                         .owned = tk_sim_byte(sim, "o_owned"),
                         .enrolled = tk_sim_byte(sim, "o_enrolled"),
                         .read = tk_sim_byte(sim, "o_mem_read"),
                         .write = tk_sim_byte(sim, "o_mem_write"),
                         .data = tk_sim_byte(sim, "o_mem_data"),
                         .address = tk_sim_pin(sim, "o_mem_address")};
}

void tk_rtl_card_set(const tk_rtl_card *rtl, const tk_card_inputs *in) {
    *rtl->rst = (in->pins & TK_NFC_RESET) != 0;
    *rtl->pause = (in->pins & TK_NFC_PAUSE) != 0;
    *rtl->allow = in->allow;
    *rtl->erase = in->erase;
    *rtl->mem_data = in->mem_data;
    *rtl->mem_busy = in->mem_busy;
    if (rtl->random != NULL)
        *rtl->random = (in->pins & TK_NFC_RANDOM) != 0;
}

tk_card_outputs tk_rtl_card_get(const tk_rtl_card *rtl) {
    return (tk_card_outputs){
        .load = *rtl->load,
        .whisper = *rtl->whisper,
        .sample = rtl->sample != NULL && *rtl->sample,
        .owned = *rtl->owned,
        .enrolled = *rtl->enrolled,
        .memory = {*rtl->read, *rtl->write, *rtl->data, (unsigned)tk_pin_get(rtl->address)}};
}

const char *tk_card_difference(const tk_card_outputs *a, const tk_card_outputs *b) {
    const tk_memory_request *x = &a->memory, *y = &b->memory;
    const struct {
        const char *name;
        bool differs;
    } ports[] = {{"o_load", a->load != b->load},
                 {"o_whisper", a->whisper != b->whisper},
                 {"o_sample", a->sample != b->sample},
                 {"o_owned", a->owned != b->owned},
                 {"o_enrolled", a->enrolled != b->enrolled},
                 {"o_mem_read", x->read != y->read},
                 {"o_mem_write", x->write != y->write},
                 {"o_mem_address", (x->read || x->write) && x->address != y->address},
                 {"o_mem_data", x->write && x->data != y->data}};
    for (size_t i = 0; i < sizeof ports / sizeof *ports; i++)
        if (ports[i].differs)
            return ports[i].name;
    return NULL;
}

static tk_card_outputs clock_once(void *context, const tk_card_inputs *in) {
    const tk_rtl_card *rtl = context;
    tk_rtl_card_set(rtl, in);
    *rtl->clk = 0;
    tk_sim_eval(rtl->sim);
    tk_card_outputs out = tk_rtl_card_get(rtl);
    *rtl->clk = !(in->pins & TK_NFC_NO_CLOCK);
    tk_sim_eval(rtl->sim);
    return out;
}

tk_card_logic tk_rtl_card_logic(tk_rtl_card *rtl) {
    return (tk_card_logic){rtl, clock_once};
}

unsigned tk_card_quiet_of(const tk_model *model) {
    const tk_card_config defaults = TK_CARD_DEFAULTS;
    return tk_model_parameter(model, "QUIET", defaults.pairing.quiet);
}

/* tk_source, alone, in tk_nfc_complete and in tk_card, with the model of its rings. */
#include "bench/card_device.h"
#include "bench/zero.h"
#include "board/tap.h"
#include "lab/card_desk.h"
#include "lib/card_frames.h"
#include "lib/card_radio.h"
#include "wrapper/sim.h"

#include <stdlib.h>
#include <string.h>

enum {
    CUT_OFF = 48,
    BITS = 4096,
    PERIOD = 511 * 128
};

/* Returns o_random as that rising edge takes it. */
static unsigned tick(tk_sim *sim, bool rst, bool sample) {
    unsigned bit = *tk_sim_byte(sim, "o_random");
    *tk_sim_byte(sim, "i_rst") = rst;
    *tk_sim_byte(sim, "i_sample") = sample;
    for (uint8_t level = 0; level < 2; level++) {
        *tk_sim_byte(sim, "i_clk") = level;
        tk_sim_eval(sim);
    }
    return bit;
}

static void reset(tk_sim *sim) {
    tick(sim, true, false);
    tick(sim, true, false);
}

/* Makes a run by taking only bits of one value. Returns o_stuck. */
static bool stuck_after(tk_sim *sim, unsigned value, unsigned count) {
    for (unsigned clocks = 0; count > 0 && clocks < BITS; clocks++) {
        bool take = *tk_sim_byte(sim, "o_random") == value;
        tick(sim, false, take);
        count -= take;
    }
    return *tk_sim_byte(sim, "o_stuck");
}

static bool allows_short_runs(tk_sim *sim) {
    reset(sim);
    for (unsigned run = 1; run < CUT_OFF; run++)
        if (stuck_after(sim, 1, run) || stuck_after(sim, 0, run))
            return false;
    return true;
}

static bool stops_at_cut_off(tk_sim *sim, unsigned value) {
    reset(sim);
    return !stuck_after(sim, !value, 1) && !stuck_after(sim, value, CUT_OFF - 1) &&
           stuck_after(sim, value, 1) && stuck_after(sim, value, 1) && stuck_after(sim, !value, 3);
}

/* At the tag's rate, each pattern of three bits comes within five deviations of its share. */
static bool bits_vary(tk_sim *sim) {
    int seen[8] = {0};
    unsigned recent = 0;
    reset(sim);
    for (unsigned bit = 0; bit < BITS; bit++) {
        for (unsigned wait = 1; wait < 128; wait++)
            tick(sim, false, false);
        recent = recent << 1 | tick(sim, false, true);
        seen[recent & 7]++;
    }
    for (unsigned pattern = 0; pattern < 8; pattern++)
        if (abs(seen[pattern] - BITS / 8) > 160)
            return false;
    return !*tk_sim_byte(sim, "o_stuck");
}

/* Holds one input of the tag high for `clocks`, and then low for `gap`. Returns whether it sent. */
static bool pulse(tk_sim *sim, const char *pin, unsigned clocks, unsigned gap) {
    uint8_t *input = tk_sim_byte(sim, pin), *clk = tk_sim_byte(sim, "i_clk");
    const uint8_t *load = tk_sim_byte(sim, "o_load");
    bool sent = false;
    for (unsigned half = 0; half < 2 * (clocks + gap); half++) {
        *input = half < 2 * clocks;
        *clk = half & 1;
        tk_sim_eval(sim);
        sent |= *load;
    }
    return sent;
}

/* A real reader would refuse a stuck source by itself. This one takes a draw, and then only counts
 * the tag up to its total. Whatever comes of it, the tag must not stay silent. */
static bool careless_pairing(const char *model, bool accepts) {
    tk_sim *sim = tk_sim_open(tk_model_named(model), 1);
    const uint8_t *valid = tk_sim_byte(sim, "o_key_valid");
    *tk_sim_byte(sim, "i_pause") = 0;
    pulse(sim, "i_rst", 2, 2 * PERIOD);
    pulse(sim, "i_pause", 32, PERIOD / 2);
    for (unsigned pauses = 0; pauses < 2 * BITS && !*valid; pauses++)
        pulse(sim, "i_pause", 32, 160);
    bool as_told = *valid == accepts && *tk_sim_byte(sim, "o_stuck") != accepts &&
                   pulse(sim, "i_pause", 0, (accepts ? 6 : 1) * PERIOD);
    tk_sim_close(sim);
    return as_told;
}

static unsigned clock_tag(void *sim, unsigned pins) {
    *tk_sim_byte(sim, "i_rst") = (pins & TK_NFC_RESET) != 0;
    *tk_sim_byte(sim, "i_pause") = (pins & TK_NFC_PAUSE) != 0;
    *tk_sim_byte(sim, "i_clk") = 0;
    tk_sim_eval(sim);
    bool load = *tk_sim_byte(sim, "o_load");
    *tk_sim_byte(sim, "i_clk") = !(pins & TK_NFC_NO_CLOCK);
    tk_sim_eval(sim);
    return load ? TK_NFC_LOAD : 0;
}

/* The tag goes deaf within its first draw, which must not pass for a tag that was lifted. */
static bool reader_names_stuck_source(void) {
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES], key[TK_MAX_KEY_BYTES];
    tk_sim *sim = tk_sim_open(tk_model_named("complete_stopped"), 1);
    tk_nfc_config config = TK_NFC_DEFAULTS;
    config.quiet = 1;
    tk_nfc_field field = tk_nfc_field_new(config.key_bits, config.quiet, 1);
    field.device = (tk_nfc_device){sim, clock_tag, NULL};
    const tk_nfc_link link = tk_nfc_field_link(&field);
    const tk_random random = tk_rng_random(&field.rng);
    tk_nfc_frame draws[2];
    tk_status paired = tk_nfc_pair(&config, &link, &random, workspace, sizeof workspace, key, NULL);
    tk_status sampled = tk_nfc_sample(&config, &link, draws, 2);
    tk_sim_close(sim);
    bool shows_run = draws[0].bits == TK_NFC_DRAW_BITS && draws[1].bits == 0 &&
                     tk_all_zero(draws[0].data, sizeof draws[0].data);
    return paired == TK_STUCK_SOURCE && sampled == TK_STUCK_SOURCE && shows_run;
}

/* Whether READ gives the last four pages of a kept card that is in the field. */
static bool reads_last_pages(tk_desk *desk) {
    enum {
        PAGE_BYTES = 4,
        READ_BYTES = 4 * PAGE_BYTES,
        FROM = TK_MEMORY_PUBLIC_BYTES - READ_BYTES
    };
    const uint8_t command[] = {TK_CARD_READ, FROM / PAGE_BYTES};
    uint8_t uid[TK_CARD_UID_BYTES], held[READ_BYTES], got[READ_BYTES];
    tk_card_radio radio = {.link = &desk->link};
    const tk_card_link link = tk_card_radio_link(&radio);
    if (tk_card_radio_start(&radio) != TK_OK || link.select(link.context, uid) != TK_OK)
        return false;
    tk_nfc_frame frame, reply;
    tk_card_encode(&frame, command, sizeof command, true);
    tk_card_memory_get(&desk->card.memory, 8 * FROM, held, sizeof held);
    return desk->link.exchange(desk->link.context, &frame, 1000 * TK_CARD_REPLY_MS, &reply) ==
               TK_NFC_FRAME &&
           tk_card_decode(&reply, got, sizeof got) && memcmp(got, held, sizeof held) == 0;
}

/* Rings that have stopped give a nonce of zeros. After it the card must hear nothing until a reset,
 * and so keep its key. With running rings it is released, enrolled, and at last erased. */
static bool card_with(const char *model, bool running) {
    static tk_desk desk;
    tk_rtl_card rtl = tk_rtl_card_on(tk_sim_open(tk_model_named(model), 1));
    tk_desk_open(&desk, 1, 1);
    tk_desk_issue(&desk);
    tk_desk_use(&desk, tk_rtl_card_logic(&rtl));
    desk.card.memory.read_clocks = 1;
    bool as_told = reads_last_pages(&desk) && tk_desk_verify(&desk) == TK_OK;
    desk.field.held_up = !running;
    as_told &= tk_desk_release(&desk) == (running ? TK_OK : TK_STUCK_SOURCE) &&
               *tk_sim_byte(rtl.sim, "o_stuck") != running;
    if (running) {
        as_told &= tk_desk_enrol(&desk) == TK_OK;
        desk.card.erase = desk.card.forbidden = true;
        as_told &= tk_desk_verify(&desk) == TK_BLANK_CARD;
    } else {
        as_told &= tk_desk_verify(&desk) == TK_NO_CARD && desk.card.memory.writes == 0;
    }
    tk_sim_close(rtl.sim);
    return as_told;
}

/* It enrols, but not under a reader that hears only o_load. */
static bool card_whispers(void) {
    static tk_desk desk;
    const tk_model *model = tk_model_named("whole_card_whispering");
    tk_rtl_card rtl = tk_rtl_card_on(tk_sim_open(model, 1));
    tk_desk_open(&desk, tk_card_quiet_of(model), 1);
    tk_desk_use(&desk, tk_rtl_card_logic(&rtl));
    desk.config.whispered = desk.field.misses_whispers = true;
    bool as_told = tk_desk_enrol(&desk) == TK_NO_DRAW;
    desk.field.misses_whispers = false;
    as_told &= tk_desk_enrol(&desk) == TK_OK;
    tk_sim_close(rtl.sim);
    return as_told;
}

int main(void) {
    bool passed = tk_tap(careless_pairing("complete", true), "running rings allow a key: seed", 1);
    passed &= tk_tap(careless_pairing("complete_stopped", false), "stopped ones do not: seed", 1);
    passed &= tk_tap(reader_names_stuck_source(), "and the reader names the cause: seed", 1);
    passed &= tk_tap(card_with("whole_card", true), "running rings give a card nonces: seed", 1);
    passed &= tk_tap(card_with("whole_card_stopped", false), "stopped ones make it deaf: seed", 1);
    passed &= tk_tap(card_whispers(), "a card's draws come on o_whisper alone: seed", 1);
    for (unsigned i = 0; i < 2; i++) {
        tk_sim *sim = tk_sim_open(tk_model_named(i ? "source_gated" : "source"), 1);
        passed &= tk_tap(stops_at_cut_off(sim, 0) && stops_at_cut_off(sim, 1),
                         "the 48th equal bit raises o_stuck, which stays: model", i);
        passed &= tk_tap(allows_short_runs(sim), "a reset clears it; shorter runs pass: model", i);
        passed &= tk_tap(bits_vary(sim), "the modelled rings' bits vary, with seed 1: model", i);
        tk_sim_close(sim);
    }
    return !passed;
}

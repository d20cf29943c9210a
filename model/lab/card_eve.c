/* The moves from which the card's own attacks are built. */
#include "lab/card_eve.h"

#include "lib/card_frames.h"

#include <string.h>

enum {
    /* Past the card's writing, which with the modelled memory is 130 bits at 0.1 ms. */
    WRITING_US = 20000
};

/* ---- The honest reader's link ---- */

static tk_nfc_link air_of(tk_desk *desk) {
    return tk_nfc_field_link(&desk->field);
}

static bool switch_field(void *context, bool on) {
    tk_card_eve *eve = context;
    eve->fields_on += on;
    eve->desk.field.on = on;
    eve->other.field.on = on && eve->two_fields;
    return true;
}

static uint32_t idle(void *context, uint32_t wait_us) {
    tk_card_eve *eve = context;
    if (eve->two_fields)
        tk_nfc_field_wait(&eve->other.field, tk_nfc_cycles(wait_us));
    return air_of(&eve->desk).clock(&eve->desk.field, wait_us);
}

static int command_in(const tk_nfc_frame *frame) {
    uint8_t header[TK_CARD_HEADER_BYTES];
    bool own = frame != NULL && frame->bits % TK_CARD_BYTE_BITS == 0 &&
               tk_card_decode(frame, header, sizeof header) && header[0] == TK_CARD_OWN;
    return own ? header[1] : -1;
}

static tk_nfc_heard exchange(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                             tk_nfc_frame *reply) {
    tk_card_eve *eve = context;
    const tk_card_exchange e = {frame, timeout_us, reply, command_in(frame)};
    return eve->meddle != NULL ? eve->meddle(eve, &e) : tk_eve_relay(eve, &e);
}

/* The power is back at once, and the card starts afresh. */
static unsigned cut_power(void *context, unsigned pins) {
    tk_card_eve *eve = context;
    const tk_card_memory *memory = &eve->desk.card.memory;
    if (eve->cut_write == 0 || memory->writes != eve->cut_write || memory->busy == 0)
        return pins;
    eve->desk.field.powered = 0;
    return (pins | TK_NFC_RESET) & ~(unsigned)TK_NFC_NO_CLOCK;
}

void tk_card_eve_open(tk_card_eve *eve, const tk_nfc_experiment *setting, tk_card_logic logic,
                      uint64_t seed) {
    tk_desk *desk = &eve->desk;
    uint8_t uid[TK_CARD_UID_BYTES];
    memset(eve, 0, sizeof *eve);
    eve->rng = tk_rng_split(seed, 5);
    tk_desk_open(desk, setting->config.quiet, seed);
    tk_desk_open(&eve->other, setting->config.quiet, tk_rng_next(&eve->rng));
    tk_desk_uid(desk, uid);
    eve->other.card.memory = tk_card_memory_new(uid, 0);

    desk->config.pairing = setting->config;
    desk->config.whispered = setting->whispered;
    desk->field.twin.whispers = setting->field.twin.whispers;
    desk->field.noise = setting->field.noise;
    desk->field.latency_us = setting->field.latency_us;
    desk->field.jitter_us = setting->field.jitter_us;
    tk_desk_use(desk, logic);
    desk->card.upset = cut_power;
    desk->card.upset_context = eve;
    desk->link = (tk_nfc_link){eve, switch_field, exchange, idle};

    eve->link = air_of(desk);
    eve->radio.link = &eve->link;
    eve->random = tk_rng_random(&eve->rng);
    eve->session = (tk_card_session){tk_card_radio_link(&eve->radio), .pool.source = &eve->random};
}

/* ---- The referee ---- */

void tk_eve_wins_if(tk_card_eve *eve, tk_break kind, bool condition) {
    eve->breaks |= (unsigned)condition << kind;
}

void tk_eve_sees_enrol(tk_card_eve *eve) {
    bool stranded = tk_desk_stranded(&eve->desk); /* by her own hand */
    eve->status = tk_desk_enrol(&eve->desk);
    tk_eve_wins_if(eve, TK_READER_ALONE, eve->status == TK_OK && !tk_desk_enrolled(&eve->desk));
    tk_eve_wins_if(eve, TK_KEYS_DIFFER, !stranded && tk_desk_stranded(&eve->desk));
}

void tk_eve_sees_release(tk_card_eve *eve) {
    eve->status = tk_desk_release(&eve->desk);
    tk_eve_wins_if(eve, TK_READER_ALONE, eve->status == TK_OK && !tk_desk_erased(&eve->desk));
    tk_eve_wins_if(eve, TK_KEYS_DIFFER, tk_desk_stranded(&eve->desk));
}

/* ---- Between the reader and the card ---- */

tk_nfc_heard tk_eve_relay(tk_card_eve *eve, const tk_card_exchange *e) {
    return air_of(&eve->desk).exchange(&eve->desk.field, e->frame, e->timeout_us, e->reply);
}

tk_nfc_heard tk_eve_block(tk_card_eve *eve, const tk_card_exchange *e) {
    return air_of(&eve->desk).exchange(&eve->desk.field, NULL, e->timeout_us, e->reply);
}

tk_nfc_heard tk_eve_pose(tk_card_eve *eve, const tk_card_exchange *e) {
    tk_nfc_field *hers = &eve->other.field, *real = &eve->desk.field;
    uint64_t began = hers->now;
    tk_nfc_heard heard = air_of(&eve->other).exchange(hers, e->frame, e->timeout_us, e->reply);
    tk_nfc_frame ignored;
    bool loud = false;
    real->misses_whispers = true;
    for (uint64_t end = real->now + hers->now - began; real->now < end;)
        loud |= tk_nfc_field_listen(real, end - real->now, &ignored) != TK_NFC_SILENCE;
    return heard == TK_NFC_SILENCE && loud ? TK_NFC_GARBLED : heard;
}

tk_nfc_link tk_eve_candidate(tk_card_eve *eve, tk_nfc_poly remainder, uint64_t now) {
    tk_nfc_field *field = &eve->other.field;
    field->on = true;
    tk_nfc_field_wait(field, 2 * (uint64_t)field->power_up_cycles);
    field->twin.sum.remainder = remainder;
    field->twin.valid = true;
    field->twin.quiet = false;
    field->now = now;
    return air_of(&eve->other);
}

/* ---- With her own reader ---- */

void tk_eve_power_up(tk_card_eve *eve) {
    tk_nfc_field *field = &eve->desk.field;
    field->on = field->held_up = false;
    tk_nfc_field_wait(field, TK_NFC_BIT);
    field->on = true;
    tk_nfc_field_wait(field, (uint64_t)(eve->desk.config.pairing.quiet + 1) * TK_NFC_PERIOD);
}

/* A frame of one 1 is two pauses, each a symbol 1. With no gap between frames there is no turn. */
tk_card_key tk_eve_pair_blindly(tk_card_eve *eve) {
    const tk_nfc_code *code = tk_nfc_code_for(8 * TK_CARD_KEY_BYTES);
    const tk_nfc_frame two_pauses = {.bits = 1, .data = {1}};
    tk_nfc_poly remainder = code->start;
    tk_eve_power_up(eve);
    for (unsigned count = 0; count < code->total; count += 2) {
        tk_nfc_field_send(&eve->desk.field, &two_pauses);
        tk_nfc_feed(code, &remainder, 0, 2);
    }
    tk_nfc_field_wait(&eve->desk.field,
                      (uint64_t)(2 * eve->desk.config.pairing.quiet + 1) * TK_NFC_PERIOD);
    tk_card_key key = {.state = TK_KEY_KEPT};
    tk_desk_uid(&eve->desk, key.uid);
    tk_card_key_of(remainder, key.key);
    return key;
}

bool tk_eve_select(tk_card_eve *eve) {
    tk_card_session *s = &eve->session;
    eve->desk.field.on = true;
    s->selected = s->link.select(s->link.context, s->report.uid) == TK_OK;
    return s->selected;
}

static tk_nfc_heard send(tk_card_eve *eve, const tk_nfc_frame *frame, uint32_t timeout_us,
                         tk_nfc_frame *reply) {
    tk_nfc_heard heard = eve->link.exchange(eve->link.context, frame, timeout_us, reply);
    tk_nfc_field_wait(&eve->desk.field, TK_CARD_DEAF_CYCLES);
    return heard;
}

size_t tk_eve_send(tk_card_eve *eve, const uint8_t *bytes, size_t count,
                   uint8_t reply[static TK_EVE_REPLY_BYTES]) {
    tk_nfc_frame frame, heard;
    tk_card_encode(&frame, bytes, count, true);
    if (send(eve, &frame, 1000 * TK_CARD_REPLY_MS, &heard) != TK_NFC_FRAME)
        return 0;
    size_t size = heard.bits / TK_CARD_BYTE_BITS;
    return size <= TK_EVE_REPLY_BYTES && tk_card_decode(&heard, reply, size) ? size : 0;
}

tk_nfc_heard tk_eve_replay(tk_card_eve *eve, const tk_nfc_frame *frame) {
    tk_nfc_frame reply;
    return send(eve, frame, WRITING_US, &reply);
}

bool tk_eve_orders(tk_card_eve *eve, const tk_card_key *key, bool keep) {
    return tk_eve_select(eve) && tk_card_order(&eve->session, key, keep) == TK_OK;
}

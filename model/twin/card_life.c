#include "twin/card_life.h"

enum {
    TOKEN_BITS = 8 * TK_CARD_TOKEN_BYTES,
    BLOCK_BITS = TOKEN_BITS + 8,
    UID_BITS = 8 * TK_CARD_UID_BYTES,
    KEY_BITS = 8 * TK_CARD_KEY_BYTES,
    COMMANDS = 4
};

static const struct {
    bool on_key, writes, checks;
    tk_life_job next;
} jobs[] = {
    [TK_LIFE_BOOT] = {.next = TK_LIFE_IDLE},
    [TK_LIFE_LOAD] = {.on_key = true, .next = TK_LIFE_IDLE},
    [TK_LIFE_CLEAR] = {.writes = true, .next = TK_LIFE_CLEARED},
    [TK_LIFE_CLEARED] = {.checks = true, .next = TK_LIFE_WRITE},
    [TK_LIFE_WRITE] = {.on_key = true, .writes = true, .next = TK_LIFE_CHECK},
    [TK_LIFE_CHECK] = {.on_key = true, .checks = true, .next = TK_LIFE_SEAL},
    [TK_LIFE_SEAL] = {.writes = true, .next = TK_LIFE_IDLE},
    [TK_LIFE_IDLE] = {.next = TK_LIFE_IDLE},
};

static bool is_kept(const tk_life_twin *t) {
    return t->state == TK_CARD_KEPT || t->state == TK_CARD_NEWLY_KEPT;
}

/* A frame with any higher argument is refused, whatever it did meanwhile. */
static unsigned command_of(const tk_life_inputs *in) {
    return in->frame.argument % COMMANDS;
}

static bool is_nonce(const tk_life_inputs *in) {
    return command_of(in) == TK_CARD_NONCE_TO_KEEP || command_of(in) == TK_CARD_NONCE_TO_RELEASE;
}

static bool bit_is_done(const tk_life_twin *t, const tk_life_inputs *in) {
    return t->job != TK_LIFE_IDLE && t->asked && !in->mem_busy && !in->cipher_busy;
}

tk_life_leads tk_life_twin_leads(const tk_life_twin *t, const tk_life_inputs *in) {
    return (tk_life_leads){.hold = t->job != TK_LIFE_IDLE || in->encrypting,
                           .count = bit_is_done(t, in) && jobs[t->job].on_key,
                           .has_body = !is_nonce(in),
                           .own_bit = is_nonce(in) ? in->random : in->block_bit};
}

/* ---- The commands ---- */

static tk_card_purpose outcome(const tk_life_twin *t) {
    return t->keep ? TK_CARD_NEWLY_KEPT : TK_CARD_RELEASED;
}

static tk_card_purpose purpose(const tk_life_twin *t, const tk_life_inputs *in) {
    if (is_nonce(in))
        return t->keep ? TK_CARD_ORDER_KEEP : TK_CARD_ORDER_RELEASE;
    return command_of(in) == TK_CARD_PROVE ? t->state : outcome(t);
}

/* A bit of a command or of its reply passes. */
static void fill_block(const tk_life_twin *t, const tk_life_inputs *in, tk_life_outputs *out) {
    const tk_type_a_outputs *frame = &in->frame;
    unsigned at = frame->address % KEY_BITS;
    if (at >= BLOCK_BITS)
        return;
    out->block_shift = true;
    bool token_bit = frame->bit != (at < UID_BITS && in->mem_data);
    out->block_bit = at < TOKEN_BITS ? token_bit : purpose(t, in) >> (at - TOKEN_BITS) & 1;
    out->sample = is_nonce(in) && frame->replying;
    out->start = at == BLOCK_BITS - 1 && (is_nonce(in) || !frame->replying);
    out->wrong |= out->start && in->cipher_busy;
    if (command_of(in) == TK_CARD_ANSWER && !frame->replying && at < TOKEN_BITS)
        out->wrong |= !t->armed || frame->bit != in->block_bit;
}

/* ---- The memory ---- */

static tk_memory_request request(const tk_life_twin *t, const tk_life_inputs *in) {
    bool asks = !t->asked && !in->mem_busy && !in->reset, writes = jobs[t->job].writes;
    tk_memory_request r = {.read = asks && !writes, .write = asks && writes && t->armed};
    if (t->job == TK_LIFE_IDLE) {
        r.address = in->frame.address;
    } else if (jobs[t->job].on_key) {
        r.address = TK_MEMORY_KEY + in->frame.address;
        r.data = t->keep && in->key_bit;
    } else {
        r.address = TK_MEMORY_FLAG;
        r.data = t->keep && t->job == TK_LIFE_SEAL;
    }
    return r;
}

static void end_job(tk_life_twin *t, const tk_life_inputs *in) {
    tk_life_job ended = t->job;
    t->job = jobs[ended].next;
    if (ended == TK_LIFE_BOOT && in->erase) {
        t->job = TK_LIFE_CLEAR;
        t->armed = true;
    } else if (ended == TK_LIFE_BOOT && in->mem_data) {
        t->job = TK_LIFE_LOAD;
    } else if (ended == TK_LIFE_SEAL) {
        t->state = t->armed ? outcome(t) : t->state;
        t->armed = false;
    }
}

static void work(tk_life_twin *t, const tk_life_inputs *in, bool wanted) {
    if (t->job == TK_LIFE_LOAD) {
        t->loaded = true;
        t->state = TK_CARD_KEPT;
    }
    if (t->job == TK_LIFE_CLEAR)
        t->state = TK_CARD_CANDIDATE;
    if (!bit_is_done(t, in))
        return;
    if (jobs[t->job].checks && in->mem_data != wanted)
        t->armed = false;
    if (!jobs[t->job].on_key || in->frame.address == KEY_BITS - 1)
        end_job(t, in);
}

/* ---- A clock ---- */

static void end_frame(tk_life_twin *t, const tk_life_inputs *in) {
    if (in->frame.accept && command_of(in) == TK_CARD_ANSWER)
        t->job = is_kept(t) && t->keep ? TK_LIFE_SEAL : TK_LIFE_CLEAR;
    else
        t->armed = false;
    if (in->frame.accept && is_nonce(in))
        t->keep = command_of(in) == TK_CARD_NONCE_TO_KEEP;
}

tk_life_outputs tk_life_twin_clock(tk_life_twin *t, const tk_life_inputs *in) {
    const tk_type_a_outputs *frame = &in->frame;
    bool failed = t->job != TK_LIFE_IDLE && !t->armed;
    tk_life_outputs out = {.memory = request(t, in),
                           .owned = is_kept(t) && t->loaded,
                           .enrolled = is_kept(t) && !t->loaded,
                           .wrong = failed || (frame->own && frame->argument >= COMMANDS),
                           .key_bit = t->job == TK_LIFE_LOAD ? in->mem_data : in->key_bit};
    out.key_shift = tk_life_twin_leads(t, in).count && (t->keep || t->job == TK_LIFE_LOAD);
    if (frame->own && frame->step)
        fill_block(t, in, &out);

    bool asked = !frame->moves && !bit_is_done(t, in) && (t->asked || !in->mem_busy);
    work(t, in, out.memory.data);
    t->asked = asked;
    if (frame->end)
        end_frame(t, in);
    if (out.start && is_nonce(in) && !in->cipher_busy && t->state != TK_CARD_RELEASED)
        t->armed = true;
    if (in->reset)
        *t = (tk_life_twin){0};
    return out;
}

/* Eve alone with the buffered tag, after the reader has gone. */
#include "lab/attacks.h"

#include "lib/buffered_frames.h"

typedef struct {
    tk_wire wire;
    tk_report report;
    unsigned width;
} talk;

/* `in_frame` if the tag is waiting for a vote. */
static void begin_talk(talk *t, const tk_eve *eve, const tk_link *tag, bool in_frame) {
    *t = (talk){.report.phase = in_frame ? tk_eve_phase(eve) : TK_HELLO};
    t->wire.link = tag;
    t->wire.report = &t->report;
    t->width = eve->shadow.buffered.hash_bits;
    t->wire.in_frame = in_frame;
}

static unsigned ask_parity(talk *t, unsigned cursor, unsigned order, unsigned hops) {
    tk_query query = {(uint16_t)cursor, (uint8_t)order, (uint8_t)hops, 0};
    unsigned place = tk_buffered_query(&t->wire, t->width, &query);
    (void)tk_wire_exchange(&t->wire);
    return tk_wire_heard(&t->wire, place);
}

/* One query, one confirm frame, and the identify frame. Returns the place of the identifier. */
static unsigned close_discussion(talk *t, unsigned order) {
    tk_wire *wire = &t->wire;
    tk_buffered_query(wire, t->width, &(tk_query){.order = (uint8_t)order});
    tk_buffered_frame(wire, TK_CONFIRM);
    return tk_buffered_listen_frame(wire, t->width, TK_IDENTIFY);
}

/* She forced every raw slot, so she knows all that the tag heard. Once it has named its hash, a tag
 * of her own with that hash gives her the digest. */
void tk_buffered_take_over(tk_eve *eve, const tk_link *tag) {
    if (!tk_takes_over(eve))
        return;
    unsigned width = eve->shadow.buffered.hash_bits, order = eve->shadow.buffered.order;
    talk t;
    begin_talk(&t, eve, tag, true);
    unsigned place = close_discussion(&t, order), slots = t.wire.count;
    (void)tk_wire_exchange(&t.wire);

    tk_tag *copy = &eve->shadow.buffered;
    tk_tag_reset(copy);
    for (unsigned i = 0; i < eve->log.slots; i++)
        tk_tag_slot(copy, eve->log.from_reader[i] | tk_tag_raw(copy),
                    i < width && tk_wire_heard(&t.wire, place + i));
    for (unsigned i = 0; i < slots; i++)
        tk_tag_slot(copy, t.wire.slots[i] & 1U, 0);

    tk_buffered_coded_frame(&t.wire, t.width, TK_VERIFY, copy->digest);
    tk_buffered_coded_frame(&t.wire, t.width, TK_SEED, 1);
    tk_buffered_frame(&t.wire, TK_EMIT);
    (void)tk_wire_finish(&t.wire);
}

/* A new pairing, in which the tag keeps nothing that would overwrite the old string. */
static void start_afresh(talk *t, unsigned order) {
    tk_wire *wire = &t->wire;
    unsigned size = 2 * (order + 1);
    (void)wire->link->reset(wire->link->context);
    tk_buffered_coded_frame(wire, t->width, TK_HELLO, order);
    tk_buffered_frame(wire, TK_DISTIL);
    for (unsigned i = 0; i < t->width; i++) {
        tk_wire_put_word(wire, i, 1);
        if (i % size == size - 1)
            tk_wire_put(wire, TK_LISTEN);
    }
}

/* The parities from two neighbouring places up to a mark differ by one bit of the memory. */
void tk_buffered_read_back(tk_eve *eve, const tk_link *tag) {
    const tk_tag *shadow = &eve->shadow.buffered;
    bool reset = eve->variant % 2;
    talk t;
    begin_talk(&t, eve, tag, !reset);
    if (reset)
        start_afresh(&t, shadow->order);

    uint8_t read[TK_MAX_MEMORY_BITS];
    unsigned cursor = 0, here = ask_parity(&t, 0, shadow->order, 1);
    for (unsigned i = 0; i < eve->string_bits; i++) {
        cursor = shadow->next_cursor[cursor];
        unsigned next = ask_parity(&t, cursor, shadow->order, 1);
        read[i] = (uint8_t)(tk_cursor_at_mark(shadow->memory_bits, cursor) ? here : here ^ next);
        here = next;
    }

    /* She believes what she read if it fits what she heard better than a random string would. */
    if (tk_eve_surprise(eve, read, eve->string_bits) < eve->string_bits)
        for (unsigned i = 0; i < eve->string_bits; i++)
            eve->belief[i] = read[i];
}

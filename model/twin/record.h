/* Records of pairings (docs/simulation.md): made, written, read, and replayed to a tag. */
#ifndef TK_TWIN_RECORD_H
#define TK_TWIN_RECORD_H

#include "twin/channel.h"

#include <stdio.h>

/* A reset, or a slot. */
typedef struct {
    bool reset;
    uint8_t slot; /* a tk_slot */
    bool tag_heard, tag_sent, reader_heard, tag_random;
} tk_step;

/* To make one, zero all but `tag`. Release it with tk_record_free. */
typedef struct {
    tk_config2 tag; /* only the form and the tag's parameters count */
    /* That it was read in. Format 1 tells tag_sent only where the reader listens. */
    unsigned format;
    tk_step *steps;
    size_t count, room;
} tk_record;

/* These two can watch a channel. Their context is the tk_record. */
void tk_record_reset(void *record);
void tk_record_slot(void *record, const tk_slot_event *event);

/* Uses format 1 where a replay needs no more. The caller checks the stream for errors. */
void tk_record_write(const tk_record *record, FILE *out);

/* Reads either format. Returns 0, or the number of the first line that is bad or missing. */
size_t tk_record_read(tk_record *record, FILE *in);

/* Returns the number of slots in which the tag sends other than the record says. */
size_t tk_record_replay(const tk_record *record, tk_device tag);

void tk_record_free(tk_record *record);

#endif

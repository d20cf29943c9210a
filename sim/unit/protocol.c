/* Pins version 1 of the air protocol: the C tag, which the benches hold equal to the RTL, must go
 * on answering a recorded pairing as it did. Run from the top of the tree. */
#include "unit/unit.h"

#include "twin/tag.h"

#include <stdio.h>
#include <string.h>

/* Returns the slots in which the tag differs from the record. `point` is its random word on the way
 * in, and the identifier in the record on the way out. */
static unsigned replay(tk_tag *tag, uint32_t *point) {
    FILE *record = fopen("sim/unit/pairing-v1.txt", "r");
    EXPECT(record != NULL);
    tk_tag_init(tag, 32, 4096);
    unsigned differences = 0;
    uint32_t random = *point;
    char line[32], kind[8], sent = 0, received = 0;
    while (record != NULL && fgets(line, sizeof line, record) != NULL) {
        if (sscanf(line, "%6[adeilnrstw] %c %c", kind, &sent, &received) != 3 || sent > '1')
            continue;
        bool listens = strcmp(kind, "listen") == 0;
        differences += tag->tx != (listens && sent == '1');
        differences += tk_tag_raw(tag) != (strcmp(kind, "raw") == 0);
        if (tag->phase == TK_IDENTIFY && tag->stage == TK_TAG_DATA)
            *point = *point << 1 | (sent == '1');
        tk_tag_slot(tag, !listens && received == '1', random >> 31);
        random <<= 1;
    }
    if (record != NULL)
        fclose(record);
    return differences;
}

static void answers_as_recorded(tk_rng *rng) {
    (void)rng;
    tk_tag tag;
    uint32_t point = 0;
    EXPECT(replay(&tag, &point) > 0 && tag.stage == TK_TAG_ALARMED);
    EXPECT(replay(&tag, &point) == 0 && tag.stage == TK_TAG_ACCEPTED);
    EXPECT(tag.key_bits == 64 && memcmp(tag.key, "\xaa\x90\x57\xf3\xc1\xe1\x95\x7f", 8) == 0);
}

const tk_test tk_protocol_tests[] = {
    {"the tag answers the recorded version 1 pairing, with the same key", answers_as_recorded},
    {NULL, NULL},
};

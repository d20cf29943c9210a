#include "cli/record.h"

#include "lib/air.h"

bool tk_record_begin(tk_file *file, const char *path, const tk_config2 *config) {
    if (!tk_file_begin(file, path, true))
        return false;
    fprintf(file->stream, "tagkey-record 1\nhash-bits %u\nmemory-bits %u\n", config->hash_bits,
            config->memory_bits);
    return true;
}

void tk_record_slot(void *file, const tk_slot_event *event) {
    FILE *out = ((tk_file *)file)->stream;
    /* A listening reader is also sending 0, which is what matters when only the tag heard energy.
     */
    if (event->slot == TK_LISTEN && event->tag_heard <= event->reader_heard)
        fprintf(out, "listen %u %u\n", event->tag_sent, event->reader_heard);
    else
        fprintf(out, "%s %u %u\n", tk_slot_is_raw(event->slot) ? "raw" : "send", event->slot & 1U,
                event->tag_heard);
}

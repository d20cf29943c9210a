/* Usage: make_traffic PAUSE_CYCLES FRAME... >WAV
 * An ordinary reader's frames, given in hex and sent with parity; one byte alone is a short frame
 * of 7 bits. Each pause has a glitch at both edges. Tells on standard error how many there are. */
#include "cli/output.h"
#include "lib/card_frames.h"
#include "twin/nfc_field.h"
#include "twin/wav.h"

#include <stdlib.h>
#include <string.h>

static uint64_t glitches(void *field, uint32_t pause) {
    return UINT64_C(2) << pause % 2 | UINT64_C(1) << (((tk_nfc_field *)field)->pause_cycles - 2);
}

int main(int argc, char **argv) {
    if (argc < 3)
        return 2;
    tk_wav wav = tk_wav_begin(stdout);
    tk_nfc_field field = tk_nfc_field_new(64, 1, 1);
    field.on = field.absent = true;
    field.pause_cycles = (unsigned)strtoul(argv[1], NULL, 10);
    field.fill = glitches;
    field.fill_context = &field;
    field.watch = tk_wav_watch;
    field.watch_context = &wav;
    for (int i = 2; i < argc; i++) {
        tk_nfc_frame frame;
        uint8_t bytes[8 * sizeof frame.data / TK_CARD_BYTE_BITS];
        size_t count = strlen(argv[i]) / 2;
        if (count > sizeof bytes || !tk_from_hex(argv[i], bytes, count))
            return 2;
        tk_card_encode(&frame, bytes, count, false);
        if (count == 1)
            frame.bits = TK_CARD_SHORT_BITS;
        tk_nfc_field_wait(&field, tk_nfc_cycles(300));
        tk_nfc_field_send(&field, &frame);
    }
    fprintf(stderr, "%u\n", field.pauses);
    return !tk_wav_end(&wav);
}

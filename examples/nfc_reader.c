/* A reader for tk_nfc on a link of its own, with no heap. Its "radio" is a line on standard output
 * and one back on standard input, which `tagkey tag` answers:
 *
 *     cc nfc_reader.c $(pkg-config --cflags --libs tagkey) -o reader
 *     mkfifo air
 *     ./reader <air | tagkey tag --tag nfc >air
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tagkey.h>

static char answer[520];

/* Ends the request, and reads its answer. */
static bool ask(void) {
    return putchar('\n') != EOF && fflush(stdout) == 0 && fgets(answer, sizeof answer, stdin);
}

static bool radio_field(void *context, bool on) {
    (void)context;
    fputs(on ? "on" : "off", stdout);
    return ask();
}

static tk_nfc_heard radio_exchange(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                                   tk_nfc_frame *reply) {
    (void)context;
    printf(frame ? "send %lu " : "listen %lu", (unsigned long)timeout_us);
    for (size_t i = 0; frame && i < frame->bits; i++)
        putchar('0' + (frame->data[i / 8] >> i % 8 & 1));
    if (!ask())
        return TK_NFC_FAULT;
    /* Only true silence may be reported as silence. */
    if (strcmp(answer, "silence\n") == 0)
        return TK_NFC_SILENCE;
    memset(reply, 0, sizeof *reply);
    for (size_t i = 0; i < 8 * sizeof reply->data && (answer[i] == '0' || answer[i] == '1'); i++) {
        reply->data[i / 8] |= (uint8_t)((answer[i] == '1') << i % 8);
        reply->bits++;
    }
    return reply->bits > 0 ? TK_NFC_FRAME : TK_NFC_GARBLED;
}

static uint32_t radio_clock(void *context, uint32_t wait_us) {
    (void)context;
    printf("wait %lu", (unsigned long)wait_us);
    return ask() ? (uint32_t)strtoul(answer, NULL, 10) : 0;
}

static bool random_bytes(void *source, uint8_t *bytes, size_t count) {
    return source != NULL && fread(bytes, 1, count, (FILE *)source) == count;
}

int main(void) {
    static uint8_t workspace[TK_NFC_WORKSPACE_BYTES];
    const tk_nfc_config config = TK_NFC_DEFAULTS;
    tk_nfc_link link = {NULL, radio_field, radio_exchange, radio_clock};
    tk_random random = {fopen("/dev/urandom", "rb"), random_bytes};
    uint8_t key[TK_MAX_KEY_BYTES];

    /* Running this program says that the tag is in place. Firmware should wait for a button here:
     * if it polled, it would pair with whoever answered first, from any distance. */
    tk_status status = tk_nfc_pair(&config, &link, &random, workspace, sizeof workspace, key, NULL);
    if (status != TK_OK) {
        fprintf(stderr, "no key: %s\n", tk_status_text(status));
        return 1;
    }

    /* The key is unconfirmed until the tag has used it, and the tag has it only while the field is
     * on. So use it here, and store it only then. */
    fputs("reader key ", stderr);
    for (unsigned i = 0; i < config.key_bits / 8; i++)
        fprintf(stderr, "%02x", key[i]);
    fputc('\n', stderr);
    tk_wipe(key, sizeof key);
    return radio_field(NULL, false) ? 0 : 1;
}

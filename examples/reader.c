/* A reader on a link of its own, with no heap. Its "radio" is a line of digits on standard output
 * and one back on standard input, which `tagkey tag` answers:
 *
 *     cc reader.c $(pkg-config --cflags --libs tagkey) -o reader
 *     mkfifo air
 *     ./reader <air | tagkey tag >air
 */
#include <stdio.h>
#include <tagkey.h>

static bool radio_reset(void *context) {
    (void)context;
    return puts("reset") != EOF && fflush(stdout) == 0 && getchar() == '\n';
}

static bool radio_exchange(void *context, const uint8_t *slots, uint8_t *heard, size_t count) {
    (void)context;
    for (size_t i = 0; i < count; i++)
        putchar('0' + slots[i]);
    putchar('\n');
    fflush(stdout);
    for (size_t i = 0; i < count; i++)
        heard[i] = getchar() == '1';
    return getchar() == '\n';
}

static bool random_bytes(void *source, uint8_t *bytes, size_t count) {
    return source != NULL && fread(bytes, 1, count, (FILE *)source) == count;
}

int main(void) {
    /* For another configuration, `tagkey plan` prints the size. */
    static uint8_t workspace[TK_DEFAULT_WORKSPACE_BYTES];
    tk_config config = tk_default_config();
    tk_link link = {NULL, radio_reset, radio_exchange, NULL};
    tk_random random = {fopen("/dev/urandom", "rb"), random_bytes};
    tk_plan plan;
    uint8_t key[TK_MAX_KEY_BYTES];

    tk_status status = tk_make_plan(&plan, &config);
    if (status == TK_OK)
        status = tk_pair(&plan, &link, &random, workspace, sizeof workspace, key, NULL);
    if (status != TK_OK) {
        fprintf(stderr, "no key: %s\n", tk_status_text(status));
        return 1;
    }

    fputs("reader key ", stderr);
    for (unsigned i = 0; i < config.key_bits / 8; i++)
        fprintf(stderr, "%02x", key[i]);
    fputc('\n', stderr);
    tk_wipe(key, sizeof key);
    return 0;
}

/* Pairs through an MFRC522 on Linux's SPI, as on a Raspberry Pi. Tie its RST pin high.
 *
 *     cc mfrc522_spidev.c $(pkg-config --cflags --libs tagkey) -o pair
 *     ./pair /dev/spidev0.0
 */
#define _DEFAULT_SOURCE 1 /* NOLINT: the C library's own switch */
#include <err.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/random.h>
#include <tagkey.h>
#include <time.h>
#include <unistd.h>

/* Sends the bytes, and replaces them with those that come back. */
static bool transfer(const int *spi, uint8_t (*bytes)[65], size_t count) {
    struct spi_ioc_transfer message = {.tx_buf = (uintptr_t)bytes,
                                       .rx_buf = (uintptr_t)bytes,
                                       .len = (uint32_t)count,
                                       .speed_hz = 1000000};
    return ioctl(*spi, SPI_IOC_MESSAGE(1), &message) == (int)count;
}

static bool write_register(void *spi, uint8_t address, uint8_t value) {
    uint8_t bytes[65] = {(uint8_t)(address << 1), value};
    return transfer(spi, &bytes, 2);
}

/* Each value comes back while the next address goes out. */
static bool read_registers(void *spi, const uint8_t *addresses, uint8_t *values, size_t count) {
    uint8_t bytes[65] = {0};
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)(0x80 | addresses[i] << 1);
    bool done = transfer(spi, &bytes, count + 1);
    memcpy(values, bytes + 1, count);
    return done;
}

static uint32_t microseconds(void *spi, uint32_t wait_us) {
    (void)spi;
    struct timespec time = {(time_t)(wait_us / 1000000), (long)(wait_us % 1000000) * 1000};
    while (wait_us > 0 && nanosleep(&time, &time) != 0) {
    }
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (uint32_t)time.tv_sec * 1000000 + (uint32_t)(time.tv_nsec / 1000);
}

static bool random_bytes(void *unused, uint8_t *bytes, size_t count) {
    (void)unused;
    return getrandom(bytes, count, 0) == (ssize_t)count;
}

int main(int argc, char **argv) {
    static uint8_t workspace[TK_NFC_WORKSPACE_BYTES];
    const tk_nfc_config config = TK_NFC_DEFAULTS;
    const tk_random random = {NULL, random_bytes};
    uint8_t key[TK_MAX_KEY_BYTES], mode = SPI_MODE_0;
    if (argc != 2)
        errx(2, "name the SPI device, such as /dev/spidev0.0");
    int spi = open(argv[1], O_RDWR);
    if (spi < 0 || ioctl(spi, SPI_IOC_WR_MODE, &mode) < 0)
        err(1, "cannot use %s for SPI", argv[1]);

    tk_mfrc522 chip = {&spi, write_register, read_registers, microseconds, false, NULL};
    tk_nfc_link link;
    if (!tk_mfrc522_open(&chip, &link))
        errx(1, "%s", chip.fault);

    /* A reader that polled for the tag would pair with whoever answered first, from any distance.
     * Enter is the button here. Where there is no terminal, running this program is. */
    if (isatty(STDIN_FILENO)) {
        fputs("Put the tag on the reader, and then press Enter. ", stderr);
        if (getchar() == EOF)
            errx(1, "nobody said that the tag was in place");
    }
    tk_status status = tk_nfc_pair(&config, &link, &random, workspace, sizeof workspace, key, NULL);
    if (status != TK_OK)
        errx(1, "no key: %s", chip.fault != NULL ? chip.fault : tk_status_text(status));

    /* The key is unconfirmed until the tag has used it, and the tag has it only while the field is
     * on. So use it here, and store it only then. */
    for (unsigned i = 0; i < config.key_bits / 8; i++)
        printf("%02x", key[i]);
    putchar('\n');
    tk_wipe(key, sizeof key);
    return !link.field(link.context, false);
}

/* Pairs through an MFRC522 on a Cortex-M0: the nRF51822 of a first BBC micro:bit, with the reader
 * on its pins 13 to 16. Put the tag on the reader, and press button A. Link it with your start-up
 * code. It has been built, and never run. */
#include <tagkey.h>

#define AT(address) (*(volatile uint32_t *)(address)) /* NOLINT(performance-no-int-to-ptr) */
#define CLOCK(offset) AT(0x40000000U + (offset))
#define SPI(offset) AT(0x40003000U + (offset))
#define TIMER(offset) AT(0x40008000U + (offset))
#define RNG(offset) AT(0x4000d000U + (offset))
#define GPIO(offset) AT(0x50000000U + (offset))

enum {
    SCK = 23,
    MISO = 22,
    MOSI = 21,
    SELECT = 16,
    BUTTON_A = 17 /* low while pressed; the board pulls it up */
};

static void start_peripherals(void) {
    /* Without its crystal the timer may run 5% fast, and shorten waits that security needs. */
    CLOCK(0) = 1;               /* HFCLKSTART */
    while (CLOCK(0x100) == 0) { /* HFCLKSTARTED */
    }
    GPIO(0x508) = 1U << SELECT;                          /* OUTSET */
    GPIO(0x518) = 1U << SELECT | 1U << SCK | 1U << MOSI; /* DIRSET */
    GPIO(0x700 + 4 * SCK) = 1;                           /* PIN_CNF: the inputs are connected */
    GPIO(0x700 + 4 * MISO) = 0;
    GPIO(0x700 + 4 * BUTTON_A) = 0;
    SPI(0x508) = SCK;
    SPI(0x50c) = MOSI;
    SPI(0x510) = MISO;
    SPI(0x524) = 0x10000000; /* 1 MHz */
    SPI(0x500) = 1;
    TIMER(0x508) = 3; /* 32 bits, at 1 MHz */
    TIMER(0x510) = 4;
    TIMER(0) = 1;
    RNG(0x504) = 1; /* with its bias corrected */
    RNG(0) = 1;
}

static uint8_t transfer(unsigned byte) {
    SPI(0x108) = 0;
    SPI(0x51c) = byte;
    while (SPI(0x108) == 0) {
    }
    return (uint8_t)SPI(0x518);
}

static bool write_register(void *unused, uint8_t address, uint8_t value) {
    (void)unused;
    GPIO(0x50c) = 1U << SELECT;
    transfer(2U * address);
    transfer(value);
    GPIO(0x508) = 1U << SELECT;
    return true;
}

static bool read_registers(void *unused, const uint8_t *addresses, uint8_t *values, size_t count) {
    (void)unused;
    GPIO(0x50c) = 1U << SELECT;
    transfer(0x80 + 2U * addresses[0]);
    for (size_t i = 1; i <= count; i++)
        values[i - 1] = transfer(i < count ? 0x80 + 2U * addresses[i] : 0);
    GPIO(0x508) = 1U << SELECT;
    return true;
}

static uint32_t now(void) {
    TIMER(0x040) = 1;
    return TIMER(0x540);
}

static uint32_t microseconds(void *unused, uint32_t wait_us) {
    (void)unused;
    for (uint32_t start = now(); now() - start <= wait_us;) {
    }
    return now();
}

static bool random_bytes(void *unused, uint8_t *bytes, size_t count) {
    (void)unused;
    for (size_t i = 0; i < count; i++) {
        for (RNG(0x100) = 0; RNG(0x100) == 0;) {
        }
        bytes[i] = (uint8_t)RNG(0x508);
    }
    return true;
}

/* A reader that polled for the tag would pair with whoever answered first, from any distance. */
static void await_button(void) {
    while (GPIO(0x510) >> BUTTON_A & 1) { /* IN */
    }
}

/* Unconfirmed until the tag has used it: do not store it before then. */
uint8_t key[TK_MAX_KEY_BYTES];

int main(void) {
    static uint8_t workspace[TK_NFC_WORKSPACE_BYTES];
    const tk_nfc_config config = TK_NFC_DEFAULTS;
    const tk_random random = {NULL, random_bytes};
    tk_mfrc522 chip = {NULL, write_register, read_registers, microseconds, false, NULL};
    tk_nfc_link link;
    start_peripherals();
    microseconds(NULL, 50000); /* for the reader's crystal */
    if (!tk_mfrc522_open(&chip, &link))
        return 1;
    await_button();
    return tk_nfc_pair(&config, &link, &random, workspace, sizeof workspace, key, NULL) != TK_OK;
}

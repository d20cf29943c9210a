/* The host's side of a modelled chip: its clock, and an MFRC522's SPI. */
#include "reader/chip.h"

enum {
    SPI_BYTE_US = 8,
    SPI_STALLS_ONE_IN = 16
};

uint32_t tk_chip_idle(void *context, uint32_t wait_us) {
    tk_chip *chip = context;
    chip->now += wait_us;
    return (uint32_t)(uint64_t)chip->now;
}

bool tk_chip_transfer(tk_chip *chip, uint32_t one_in) {
    if (tk_rng_below(&chip->rng, one_in) == 0)
        chip->now += tk_rng_below(&chip->rng, (uint32_t)chip->latency + 1);
    return ++chip->commands != chip->spoilt_command;
}

static bool spi_write(void *context, uint8_t address, uint8_t value) {
    bool sound = tk_chip_transfer(context, SPI_STALLS_ONE_IN);
    tk_chip_idle(context, 2 * SPI_BYTE_US);
    tk_chip_write(context, address, value);
    return sound;
}

static bool spi_read(void *context, const uint8_t *addresses, uint8_t *values, size_t count) {
    bool sound = tk_chip_transfer(context, SPI_STALLS_ONE_IN);
    for (size_t i = 0; i < count; i++) {
        tk_chip_idle(context, SPI_BYTE_US);
        values[i] = tk_chip_read(context, addresses[i]);
    }
    tk_chip_idle(context, SPI_BYTE_US);
    return sound;
}

tk_mfrc522 tk_chip_mfrc522(tk_chip *chip) {
    return (tk_mfrc522){
        .context = chip, .write = spi_write, .read = spi_read, .clock = tk_chip_idle};
}

bool tk_chip_open(tk_chip *chip, tk_pn532 *driver, tk_nfc_link *link) {
    if (chip->is_pn532) {
        *driver = tk_chip_pn532(chip);
        return tk_pn532_open(driver, link);
    }
    *driver = (tk_pn532){.chip = tk_chip_mfrc522(chip)};
    return tk_mfrc522_open(&driver->chip, link);
}

/* Models of the MFRC522 and the PN532, which have the same contactless unit. Its radio is a link in
 * simulated time, which only Type A frames at 106 kbit/s reach. */
#ifndef TK_READER_CHIP_H
#define TK_READER_CHIP_H

#include "cli/pn532.h"
#include "twin/rng.h"

typedef enum {
    TK_CHIP_SOUND,
    TK_CHIP_DEAD_TIMER,
    TK_CHIP_DEAF_TIMER, /* a reply does not stop it */
    TK_CHIP_PN533
} tk_chip_flaw;

/* Times are in microseconds. */
typedef struct {
    tk_nfc_link radio;
    tk_chip_flaw flaw;
    double now, radio_now; /* the radio lags while nobody listens, and leads during an exchange */
    uint8_t registers[64], fifo[64];
    size_t level;
    bool listening, timing;
    double sent, timer_start, timer_end;
    tk_nfc_heard heard; /* unless it is silence, it ends at radio_now */
    tk_nfc_frame reply;

    tk_rng rng;
    double latency; /* the most that is added, at random, to a command */
    double baud, firmware_timeout;
    unsigned commands, retries; /* the second is of an activation */
    bool has_target;
} tk_chip;

/* The radio's field must be off. */
tk_chip tk_chip_on(tk_nfc_link radio);

/* The contactless unit, by the MFRC522's addresses. These take no time. */
uint8_t tk_chip_read(tk_chip *chip, uint8_t address);
void tk_chip_write(tk_chip *chip, uint8_t address, uint8_t value);
bool tk_chip_field(const tk_chip *chip);

/* The chip behind each driver's bus, with the time that the bus takes: an MFRC522 on SPI at 1 MHz,
 * whose latency hits one transfer in 16, and a PN532 on a serial line. */
tk_mfrc522 tk_chip_mfrc522(tk_chip *chip);
tk_pn532 tk_chip_pn532(tk_chip *chip);

/* For those buses: a driver's clock, and a transfer that meets the latency once in so many. */
uint32_t tk_chip_idle(void *context, uint32_t wait_us);
void tk_chip_stall(tk_chip *chip, uint32_t one_in);

#endif

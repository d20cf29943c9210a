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
    TK_CHIP_OVERHEATED, /* it says so in its Error register, and drives no field */
    /* The rest are the firmware's. */
    TK_CHIP_PN533,
    TK_CHIP_VAGUE,  /* it gives every error as a time-out, as has been reported of real boards */
    TK_CHIP_REFUSES /* it answers InCommunicateThru with a syntax error */
} tk_chip_flaw;

enum {
    TK_CHIP_ANALOGUE_SETTINGS = 11 /* that the firmware keeps for Type A */
};

/* Times are in microseconds. */
typedef struct {
    tk_nfc_link radio;
    unsigned *pause_cycles; /* unless NULL, the radio's: it then follows ModWidth */

    /* What can go wrong. Each may be set at any time, and 0 has no effect. */
    tk_chip_flaw flaw;
    double latency;          /* the most that is added, at random, to a command */
    double reset_at;         /* the chip resets itself when `now` gets there */
    double false_start_gap;  /* the mean time of listening for which noise makes no frame */
    unsigned quiet_gain_db;  /* there is no such noise up to this gain */
    unsigned needed_gain_db; /* the tag is far: with less gain its replies go unheard */
    unsigned needed_drive;   /* and with less in CWGsP the field is too weak for it */
    unsigned spoilt_command; /* the bus fails when `commands` gets there, but the chip obeys */
    uint8_t error_status;    /* the firmware's answer to every InCommunicateThru */

    /* The contactless unit. */
    double now, radio_now; /* the radio lags while nobody listens, and leads during an exchange */
    uint8_t registers[64], fifo[64];
    size_t level;
    double sent, timer_start, timer_end;
    bool is_pn532, listening, timing;
    tk_nfc_heard heard; /* unless it is silence, it ends at radio_now */
    tk_nfc_frame reply;
    tk_rng rng;
    unsigned commands, resets;

    /* The firmware. */
    double register_time; /* for each register of a ReadRegister or WriteRegister */
    double baud, firmware_timeout;
    unsigned retries; /* of an activation */
    bool has_target;
    uint8_t last_status, analogue[TK_CHIP_ANALOGUE_SETTINGS];
} tk_chip;

/* An MFRC522 and a PN532, just after power-up. The radio's field must be off. */
tk_chip tk_chip_on(tk_nfc_link radio);
tk_chip tk_chip_pn532_on(tk_nfc_link radio);

/* What a dip in its supply does. A real PN532 then also sleeps until it is woken, and the host sees
 * a time-out. The model takes the case that is harder to notice, and goes on answering. */
void tk_chip_reset(tk_chip *chip);

/* As other programs may leave it: each setting that a frame depends on is wrong, and the field is
 * on. An MFRC522's gain, thresholds and drivers stay, since those are its user's. */
void tk_chip_leave_used(tk_chip *chip);

/* The contactless unit, by the MFRC522's addresses. These take no time. */
uint8_t tk_chip_read(tk_chip *chip, uint8_t address);
void tk_chip_write(tk_chip *chip, uint8_t address, uint8_t value);
bool tk_chip_field(const tk_chip *chip);
unsigned tk_chip_gain_db(const tk_chip *chip);

/* The chip behind each driver's bus, with the time that the bus takes: an MFRC522 on SPI at 1 MHz,
 * whose latency hits one transfer in 16, and a PN532 on a serial line. */
tk_mfrc522 tk_chip_mfrc522(tk_chip *chip);
tk_pn532 tk_chip_pn532(tk_chip *chip);

/* Opens the driver that suits the chip. For either, the fault is in driver->chip. */
bool tk_chip_open(tk_chip *chip, tk_pn532 *driver, tk_nfc_link *link);

/* For those buses: a driver's clock, and a transfer that meets the latency once in so many. The
 * second returns false for a transfer that is spoilt. */
uint32_t tk_chip_idle(void *context, uint32_t wait_us);
bool tk_chip_transfer(tk_chip *chip, uint32_t one_in);

#endif

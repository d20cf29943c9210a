/* What the MFRC522's driver shares with that of the PN532, which has the same registers and more.
 * Each call that returns false has put the reason in chip->fault. */
#ifndef TK_LIB_MFRC522_H
#define TK_LIB_MFRC522_H

#include "tagkey.h"

#define TK_MFRC522_BUS_FAILED "the bus to the reader failed"

/* The addresses of the registers that the MFRC522's driver uses. */
enum {
    COMMAND = 0x01,
    COM_IRQ = 0x04,
    ERROR = 0x06,
    STATUS_1 = 0x07,
    STATUS_2 = 0x08,
    FIFO_DATA = 0x09,
    FIFO_LEVEL = 0x0a,
    CONTROL = 0x0c,
    BIT_FRAMING = 0x0d,
    TX_MODE = 0x12,
    RX_MODE = 0x13,
    TX_CONTROL = 0x14,
    TX_ASK = 0x15,
    TX_SEL = 0x16,
    RX_SEL = 0x17,
    DEMOD = 0x19,
    MF_RX = 0x1d,
    MOD_WIDTH = 0x24,
    T_MODE = 0x2a,
    T_PRESCALER = 0x2b,
    T_RELOAD_HIGH = 0x2c,
    T_RELOAD_LOW = 0x2d
};

enum {
    TX_FROM_ENCODER = 0x10, /* TX_SEL: the encoder drives the antenna */
    RX_FROM_ANTENNA =
        0x84 /* RX_SEL: the antenna feeds the decoder, from 4 bit times after sending */
};

enum {
    TK_MFRC522_MOST_SETTINGS = 12 /* in one call */
};

typedef struct {
    uint8_t address, value;
} tk_mfrc522_setting;

/* Writes the settings in order, and reads them back. */
bool tk_mfrc522_set(tk_mfrc522 *chip, const tk_mfrc522_setting *settings, size_t count);

/* For an open chip: sets them again if one has changed, and fails if the chip has reset. */
bool tk_mfrc522_keep(tk_mfrc522 *chip, const tk_mfrc522_setting *settings, size_t count);

/* Whether an open chip can still hear: it has not reset or overheated, and its field is on. */
bool tk_mfrc522_can_hear(tk_mfrc522 *chip);

/* Judges a sound reply that fills the FIFO, as a draw does, and sets its true length. */
tk_nfc_heard tk_mfrc522_measure_draw(tk_mfrc522 *chip, tk_nfc_frame *reply);

#endif

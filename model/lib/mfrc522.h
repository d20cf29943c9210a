/* What the MFRC522's driver shares with that of the PN532, which has the same registers and more.
 * Each call that returns false has put the reason in chip->fault. */
#ifndef TK_LIB_MFRC522_H
#define TK_LIB_MFRC522_H

#include "tagkey.h"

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

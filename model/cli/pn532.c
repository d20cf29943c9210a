/* The PN532 has the MFRC522's registers, and that driver judges every silence that may matter. A
 * short exchange goes through the firmware instead, which takes a third of the bytes. */
#include "cli/pn532.h"

#include "lib/mfrc522.h"

#include <string.h>

/* Commands, and items of CONFIGURE, from the PN532's user manual (UM0701-02, section 7). */
enum {
    READ_REGISTERS = 0x06,
    WRITE_REGISTERS = 0x08,
    CONFIGURE = 0x32,
    ITEM_TIMING = 0x02,
    ITEM_RETRIES = 0x04,
    ITEM_TYPE_A = 0x0a,
    VERSION_BYTES = 4,
    VERSION_PN532 = 0x32
};

/* Statuses, from section 7.1. */
enum {
    STATUS_OK = 0x00,
    STATUS_TIMEOUT = 0x01,
    STATUS_CRC = 0x02,
    STATUS_PARITY = 0x03,
    STATUS_BIT_COUNT = 0x04,
    STATUS_FRAMING = 0x05,
    STATUS_COLLISION = 0x06,
    STATUS_TOO_LONG = 0x07,
    STATUS_FIFO_OVERFLOW = 0x09,
    STATUS_PROTOCOL = 0x0b,
    STATUS_OVERHEATED = 0x0d,
    STATUS_BUFFER_OVERFLOW = 0x0e,
    STATUS_BAD_PARAMETER = 0x10,
    STATUS_BAD_FRAME = 0x13,
    STATUS_NOT_ALLOWED = 0x26,
    STATUS_WRONG_CONTEXT = 0x27,
    STATUS_OVER_CURRENT = 0x2d
};

/* The registers that only this driver uses, by the MFRC522's addresses: see locate(). */
enum {
    MODE = 0x11,
    RX_THRESHOLD = 0x18,
    MIF_NFC = 0x1c,
    GS_N_OFF = 0x23,
    TX_BIT_PHASE = 0x25,
    RF_CFG = 0x26,
    GS_N_ON = 0x27,
    CW_GS_P = 0x28,
    MOD_GS_P = 0x29
};

/* The firmware's settings for Type A (table 19 of the manual), which nfcpy uses too. The firmware
 * loads them only when it activates a card. After a reset the drivers are weaker, and the gain is
 * 5 dB less. */
enum {
    TYPE_A_RF_LEVEL = 0x09, /* RF_CFG but for the gain */
    TYPE_A_GS_N_ON = 0xf4,
    TYPE_A_CW_GS_P = 0x3f,
    TYPE_A_MOD_GS_P = 0x11,
    TYPE_A_DEMOD_FIELD_ON = 0x4d,
    TYPE_A_RX_THRESHOLD = 0x85,
    TYPE_A_DEMOD_FIELD_OFF = 0x61,
    TYPE_A_GS_N_OFF = 0x6f,
    TYPE_A_MOD_WIDTH = 0x26,
    TYPE_A_MIF_NFC = 0x62,
    TYPE_A_TX_BIT_PHASE = 0x87,
    /* As after a reset. So DetectSync is clear, which would add a byte to every frame. */
    PLAIN_MODE = 0x3b
};

enum {
    /* Up to this time-out, a link's silence need only mean "no frame". */
    SHORT_US = 1000
};

static bool fail(tk_pn532 *reader, const char *why) {
    reader->chip.fault = why;
    return false;
}

/* ---- Commands and registers ---- */

static bool flush(tk_pn532 *reader) {
    uint8_t answer[TK_PN532_BYTES];
    size_t size = reader->queued;
    reader->queued = 0;
    reader->queue[0] = WRITE_REGISTERS;
    return size == 0 || reader->command(reader->context, reader->queue, 1 + size, answer) >= 0 ||
           fail(reader, TK_MFRC522_BUS_FAILED);
}

static int ask(tk_pn532 *reader, const uint8_t *bytes, size_t size, uint8_t *answer) {
    int count = flush(reader) ? reader->command(reader->context, bytes, size, answer) : -1;
    if (count < 0)
        fail(reader, TK_MFRC522_BUS_FAILED);
    return count;
}

/* The MFRC522's first page of 16 registers is the PN532's last. */
static void locate(uint8_t *bytes, uint8_t address) {
    bytes[0] = 0x63;
    bytes[1] = (address + 0x30) & 0x3f;
}

static bool write_register(void *context, uint8_t address, uint8_t value) {
    tk_pn532 *reader = context;
    if (1 + reader->queued + 3 > sizeof reader->queue && !flush(reader))
        return false;
    locate(reader->queue + 1 + reader->queued, address);
    reader->queued += 3;
    reader->queue[reader->queued] = value;
    if (address == BIT_FRAMING)
        reader->bit_framing = value;
    return true;
}

static bool read_registers(void *context, const uint8_t *addresses, uint8_t *values, size_t count) {
    uint8_t bytes[TK_PN532_BYTES] = {READ_REGISTERS}, answer[TK_PN532_BYTES];
    for (size_t i = 0; i < count; i++)
        locate(bytes + 1 + 2 * i, addresses[i]);
    if (ask(context, bytes, 1 + 2 * count, answer) != (int)count)
        return false;
    memcpy(values, answer, count);
    return true;
}

/* If the queue cannot be sent, `fault` says so, and the next look at the flags finds the field off.
 */
static uint32_t idle(void *context, uint32_t wait_us) {
    tk_pn532 *reader = context;
    if (wait_us > 0)
        flush(reader);
    return reader->clock(reader->context, wait_us);
}

/* ---- Statuses ---- */

static const char *meaning_of(uint8_t status) {
    switch (status) {
    case STATUS_OVERHEATED:
        return "it has overheated: let it cool";
    case STATUS_OVER_CURRENT:
        return "its antenna draws too much current";
    case STATUS_BAD_PARAMETER:
    case STATUS_NOT_ALLOWED:
    case STATUS_WRONG_CONTEXT:
        return "its firmware refuses the command";
    default:
        return "see the PN532's user manual";
    }
}

bool tk_pn532_accept_status(tk_pn532 *reader, uint8_t status) {
    static const uint8_t of_the_air[] = {
        STATUS_OK,        STATUS_TIMEOUT,         STATUS_CRC,
        STATUS_PARITY,    STATUS_BIT_COUNT,       STATUS_FRAMING,
        STATUS_COLLISION, STATUS_TOO_LONG,        STATUS_FIFO_OVERFLOW,
        STATUS_PROTOCOL,  STATUS_BUFFER_OVERFLOW, STATUS_BAD_FRAME};
    static const char start[] = "the reader chip reports error 0x", hex[] = "0123456789abcdef";
    if (memchr(of_the_air, status, sizeof of_the_air) != NULL)
        return true;
    /* Put together by hand, since a microcontroller may have no snprintf. */
    const char number[] = {hex[status >> 4], hex[status & 15], ':', ' ', '\0'};
    const char *const parts[] = {start, number, meaning_of(status)};
    size_t length = 0;
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        for (const char *c = parts[i]; *c != '\0' && length + 1 < sizeof reader->status_text; c++)
            reader->status_text[length++] = *c;
    reader->status_text[length] = '\0';
    return fail(reader, reader->status_text);
}

/* ---- Analogue settings ---- */

/* RF_CFG for a gain, or 0 if there is none such. Its bits 6 to 4 count through this list from 2;
 * 0 and 1 repeat the first two. */
static uint8_t rf_cfg_for(unsigned db) {
    static const uint8_t gains[] = {18, 23, 33, 38, 43, 48};
    for (unsigned i = 0; i < sizeof gains; i++)
        if (gains[i] == db)
            return (uint8_t)((i + 2) << 4 | TYPE_A_RF_LEVEL);
    return 0;
}

bool tk_pn532_has_gain(unsigned db) {
    return rf_cfg_for(db) != 0;
}

static uint8_t rf_cfg_of(const tk_pn532 *reader) {
    return rf_cfg_for(reader->gain_db != 0 ? reader->gain_db : TK_PN532_GAIN_DB);
}

/* Gives `apply` what the MFRC522's driver does not set. */
static bool tune(tk_pn532 *reader,
                 bool (*apply)(tk_mfrc522 *, const tk_mfrc522_setting *, size_t)) {
    const tk_mfrc522_setting settings[] = {{RF_CFG, rf_cfg_of(reader)},
                                           {GS_N_ON, TYPE_A_GS_N_ON},
                                           {CW_GS_P, TYPE_A_CW_GS_P},
                                           {MOD_GS_P, TYPE_A_MOD_GS_P},
                                           {RX_THRESHOLD, TYPE_A_RX_THRESHOLD},
                                           {GS_N_OFF, TYPE_A_GS_N_OFF},
                                           {MIF_NFC, TYPE_A_MIF_NFC},
                                           {TX_BIT_PHASE, TYPE_A_TX_BIT_PHASE},
                                           {MODE, PLAIN_MODE}};
    _Static_assert(sizeof settings / sizeof *settings <= TK_MFRC522_MOST_SETTINGS, "they must fit");
    return apply(&reader->chip, settings, sizeof settings / sizeof *settings);
}

/* ---- The link ---- */

/* After a fault the field stays off, so that a caller who missed it does not wait on for a tag. */
static bool field(void *context, bool on) {
    tk_pn532 *reader = context;
    if (on && (reader->chip.fault != NULL || !tune(reader, tk_mfrc522_keep)))
        return false;
    return reader->registers.field(&reader->chip, on);
}

static tk_nfc_heard exchange(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                             tk_nfc_frame *reply) {
    tk_pn532 *reader = context;
    if (reader->interrupted != NULL && *reader->interrupted)
        return TK_NFC_FAULT;
    if (frame == NULL || timeout_us > SHORT_US || (frame->bits - 1) / 8 >= sizeof frame->data)
        return reader->registers.exchange(&reader->chip, frame, timeout_us, reply);

    uint8_t bytes[TK_PN532_BYTES] = {TK_PN532_COMMUNICATE}, answer[TK_PN532_BYTES];
    size_t size = (frame->bits + 7) / 8;
    memcpy(bytes + 1, frame->data, size);
    reply->bits = 0;
    bool framed = reader->bit_framing == frame->bits % 8 ||
                  write_register(reader, BIT_FRAMING, frame->bits % 8);
    int count = framed ? ask(reader, bytes, 1 + size, answer) - 1 : -1;
    if (count < 0) { /* an answer with no status is none */
        fail(reader, TK_MFRC522_BUS_FAILED);
        return TK_NFC_FAULT;
    }
    if (!tk_pn532_accept_status(reader, answer[0]))
        return TK_NFC_FAULT;
    if (answer[0] != STATUS_OK || count == 0 || count > (int)sizeof reply->data) {
        /* A chip that has reset gives a time-out too. */
        if (!tk_mfrc522_can_hear(&reader->chip))
            return TK_NFC_FAULT;
        return answer[0] == STATUS_TIMEOUT ? TK_NFC_SILENCE : TK_NFC_GARBLED;
    }
    /* Rounded up: the bits in the last byte cost a round trip, which only a draw is worth. */
    reply->bits = 8 * (size_t)count;
    memcpy(reply->data, answer + 1, (size_t)count);
    return count == (int)sizeof reply->data ? tk_mfrc522_measure_draw(&reader->chip, reply)
                                            : TK_NFC_FRAME;
}

/* ---- Opening ---- */

static bool configure(tk_pn532 *reader, const uint8_t *bytes, size_t size) {
    uint8_t answer[TK_PN532_BYTES];
    return ask(reader, bytes, size, answer) >= 0;
}

static bool identify(tk_pn532 *reader, bool *is_pn532) {
    static const uint8_t version[] = {TK_PN532_GET_VERSION};
    uint8_t answer[TK_PN532_BYTES];
    reader->chip = (tk_mfrc522){reader, write_register, read_registers, idle, .queued = true};
    if (rf_cfg_of(reader) == 0)
        return fail(reader, "the gain must be 18, 23, 33, 38, 43 or 48 dB");
    int count = ask(reader, version, sizeof version, answer);
    *is_pn532 = count == VERSION_BYTES && answer[0] == VERSION_PN532;
    return count >= 0;
}

bool tk_pn532_open(tk_pn532 *reader, tk_nfc_link *link) {
    /* The firmware waits 1.6 ms for a reply, and must never send a frame again by itself. */
    static const uint8_t timing[] = {CONFIGURE, ITEM_TIMING, 0, 0x0b, 0x05},
                         retries[] = {CONFIGURE, ITEM_RETRIES, 0};
    bool is_pn532 = false;
    *link = (tk_nfc_link){.context = reader, .field = field, .exchange = exchange, .clock = idle};
    if (!identify(reader, &is_pn532))
        return false;
    if (!is_pn532)
        return fail(reader, "the reader cannot tell silence: its chip is not a PN532");
    return configure(reader, timing, sizeof timing) && configure(reader, retries, sizeof retries) &&
           tune(reader, tk_mfrc522_set) && tk_mfrc522_open(&reader->chip, &reader->registers);
}

bool tk_pn532_tune_firmware(tk_pn532 *reader) {
    const uint8_t stored[] = {CONFIGURE,
                              ITEM_TYPE_A,
                              rf_cfg_of(reader),
                              TYPE_A_GS_N_ON,
                              TYPE_A_CW_GS_P,
                              TYPE_A_MOD_GS_P,
                              TYPE_A_DEMOD_FIELD_ON,
                              TYPE_A_RX_THRESHOLD,
                              TYPE_A_DEMOD_FIELD_OFF,
                              TYPE_A_GS_N_OFF,
                              TYPE_A_MOD_WIDTH,
                              TYPE_A_MIF_NFC,
                              TYPE_A_TX_BIT_PHASE};
    /* That table lacks these, so an activation may leave them. They are as after a reset. */
    static const tk_mfrc522_setting paths[] = {
        {MODE, PLAIN_MODE}, {TX_SEL, TX_FROM_ENCODER}, {RX_SEL, RX_FROM_ANTENNA}};
    bool is_pn532 = false;
    if (!identify(reader, &is_pn532))
        return false;
    if (!is_pn532)
        return reader->gain_db == 0 || fail(reader, "only a PN532's gain can be set");
    return configure(reader, stored, sizeof stored) &&
           tk_mfrc522_set(&reader->chip, paths, sizeof paths / sizeof *paths);
}

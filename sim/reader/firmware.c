/* The PN532's firmware and serial line, which lie between its contactless unit and a host. It
 * follows section 7 of the user manual, UM0701-02. */
#include "reader/chip.h"

#include "lib/card_frames.h"
#include "reader/registers.h"

#include <string.h>

enum {
    INNER_STEP_US = 10, /* a guess: for the firmware's own look at a flag, or a byte of the FIFO */
    ACK_BYTES = 6,
    FRAMING_BYTES = 8,
    POWER_UP_US = 5000,
    ACTIVATION_TIMEOUT_US = 1000,
    /* On a real chip 0xff retries go on for ever. The model gives up, so that it can answer. */
    MOST_RETRIES = 3,
    /* The timer's tick, and the prescaler that gives it. */
    TICK_US = 100,
    PRESCALER = 677
};

enum {
    DIAGNOSE = 0x00,
    GET_FIRMWARE_VERSION = 0x02,
    GET_GENERAL_STATUS = 0x04,
    READ_REGISTER = 0x06,
    WRITE_REGISTER = 0x08,
    SET_SERIAL_BAUD_RATE = 0x10,
    SET_PARAMETERS = 0x12,
    SAM_CONFIGURATION = 0x14,
    POWER_DOWN_CHIP = 0x16,
    RF_CONFIGURATION = 0x32,
    IN_COMMUNICATE_THRU = 0x42,
    IN_DESELECT = 0x44,
    IN_LIST_PASSIVE_TARGET = 0x4a,
    IN_RELEASE = 0x52,
    SYNTAX_ERROR = -1 /* in place of an answer's size */
};

enum {
    STATUS_OK = 0x00,
    STATUS_TIMEOUT = 0x01,
    STATUS_CRC = 0x02,
    STATUS_PARITY = 0x03,
    STATUS_COLLISION = 0x06,
    STATUS_OVERFLOW = 0x09,
    STATUS_PROTOCOL = 0x0b,
    STATUS_OVERHEATED = 0x0d
};

/* Addresses outside the unit read as 0. Returns the number of values read. */
static int registers(tk_chip *chip, const uint8_t *in, size_t size, uint8_t *out) {
    size_t step = out == NULL ? 3 : 2, count = 0;
    for (; size >= step; in += step, size -= step) {
        bool inside = in[0] == 0x63 && in[1] < 0x40;
        uint8_t address = (uint8_t)(in[1] < 0x30 ? in[1] + 0x10 : in[1] - 0x30);
        chip->now += chip->register_time;
        if (out != NULL)
            out[count++] = inside ? tk_chip_read(chip, address) : 0;
        else if (inside)
            tk_chip_write(chip, address, in[2]);
    }
    return (int)count;
}

static uint8_t status_of(tk_chip *chip) {
    uint8_t errors = tk_chip_read(chip, ERROR);
    if (errors & HEAT_ERROR)
        return STATUS_OVERHEATED;
    if (!(tk_chip_read(chip, COM_IRQ) & IRQ_FRAME) || (errors != 0 && chip->flaw == TK_CHIP_VAGUE))
        return STATUS_TIMEOUT;
    return errors & OVERFLOW_ERROR ? STATUS_OVERFLOW
           : errors & COLLISION    ? STATUS_COLLISION
           : errors & PARITY_ERROR ? STATUS_PARITY
           : errors & CRC_ERROR    ? STATUS_CRC
           : errors != 0           ? STATUS_PROTOCOL
                                   : STATUS_OK;
}

/* Sends a frame, and puts a status and the reply in `out`. The firmware would feed the FIFO as a
 * longer frame went out; the model refuses one. */
static int communicate(tk_chip *chip, const uint8_t *in, size_t size, double timeout_us,
                       uint8_t *out) {
    unsigned ticks = (unsigned)(timeout_us / TICK_US), resets = chip->resets;
    uint8_t role = tk_chip_read(chip, CONTROL) & INITIATOR;
    uint8_t framing = tk_chip_read(chip, BIT_FRAMING) & LAST_BITS;
    const uint8_t setup[][2] = {{TX_CONTROL, FIELD_ON},
                                {COMMAND, IDLE},
                                {CONTROL, STOP_TIMER | role},
                                {COM_IRQ, IRQ_ALL},
                                {FIFO_LEVEL, FLUSH},
                                {T_MODE, TIMER_AUTO | PRESCALER / 256},
                                {T_PRESCALER, PRESCALER % 256},
                                {T_RELOAD_HIGH, (uint8_t)(ticks >> 8)},
                                {T_RELOAD_LOW, (uint8_t)ticks}};
    out[0] = size > sizeof chip->fifo ? STATUS_OVERFLOW : STATUS_TIMEOUT;
    if (size > sizeof chip->fifo || chip->flaw == TK_CHIP_DEAD_TIMER)
        return 1;
    for (size_t i = 0; i < sizeof setup / sizeof *setup; i++)
        tk_chip_write(chip, setup[i][0], setup[i][1]);
    for (size_t i = 0; i < size; i++)
        tk_chip_write(chip, FIFO_DATA, in[i]);
    tk_chip_write(chip, COMMAND, size > 0 ? TRANSCEIVE : RECEIVE);
    if (size > 0)
        tk_chip_write(chip, BIT_FRAMING, START_SEND | framing);
    else
        tk_chip_write(chip, CONTROL, START_TIMER | role);
    while (!(tk_chip_read(chip, COM_IRQ) & (IRQ_FRAME | IRQ_TIMER)) && chip->resets == resets)
        tk_chip_idle(chip, INNER_STEP_US);
    int count = 1;
    out[0] = status_of(chip);
    while (out[0] == STATUS_OK && tk_chip_read(chip, FIFO_LEVEL) > 0) {
        out[count++] = tk_chip_read(chip, FIFO_DATA);
        tk_chip_idle(chip, INNER_STEP_US);
    }
    tk_chip_write(chip, COMMAND, IDLE);
    tk_chip_write(chip, BIT_FRAMING, framing);
    if (chip->resets == resets)
        return count;
    out[0] = STATUS_TIMEOUT;
    return 1;
}

static int communicate_thru(tk_chip *chip, const uint8_t *in, size_t size, uint8_t *out) {
    if (chip->flaw == TK_CHIP_REFUSES)
        return SYNTAX_ERROR;
    out[0] = chip->error_status;
    int count = out[0] != STATUS_OK ? 1 : communicate(chip, in, size, chip->firmware_timeout, out);
    chip->last_status = out[0];
    return count;
}

static void use_crc(tk_chip *chip, bool on) {
    tk_chip_write(chip, TX_MODE, on ? CRC_ON : 0);
    tk_chip_write(chip, RX_MODE, on ? CRC_ON : 0);
}

/* One frame of an activation. Returns whether a reply of `count` bytes came, which is then in
 * `reply`. */
static bool step(tk_chip *chip, const uint8_t *bytes, size_t size, bool with_crc, uint8_t *reply,
                 size_t count) {
    uint8_t out[TK_PN532_BYTES];
    use_crc(chip, with_crc);
    tk_chip_write(chip, BIT_FRAMING, size == 1 ? TK_CARD_SHORT_BITS : 0);
    bool came = communicate(chip, bytes, size, ACTIVATION_TIMEOUT_US, out) == 1 + (int)count;
    tk_chip_write(chip, BIT_FRAMING, 0);
    tk_chip_idle(chip, 100); /* the standard's wait after a card's frame */
    memcpy(reply, out + 1, came ? count : 0);
    return came && out[0] == STATUS_OK;
}

/* Puts ATQA (high byte first), SAK, the UID's length and the UID in `out`. Only a single card with
 * a UID of four bytes is modelled. `wanted` is that UID, or NULL for any. */
static bool activate(tk_chip *chip, const uint8_t *wanted, uint8_t *out) {
    const uint8_t request = TK_CARD_REQA;
    uint8_t atqa[2],
        select[TK_CARD_HEADER_BYTES + TK_CARD_UID_BYTES + 1] = {TK_CARD_SELECT, TK_CARD_ASK_UID};
    uint8_t *uid = select + TK_CARD_HEADER_BYTES;
    if (!step(chip, &request, 1, false, atqa, sizeof atqa) ||
        !step(chip, select, TK_CARD_HEADER_BYTES, false, uid, TK_CARD_UID_BYTES + 1) ||
        uid[TK_CARD_UID_BYTES] != tk_card_uid_check(uid) ||
        (wanted != NULL && memcmp(wanted, uid, TK_CARD_UID_BYTES) != 0))
        return false;
    select[1] = TK_CARD_WHOLE_UID;
    out[0] = atqa[1], out[1] = atqa[0], out[3] = TK_CARD_UID_BYTES;
    memcpy(out + 4, uid, TK_CARD_UID_BYTES);
    return step(chip, select, sizeof select, true, out + 2, 1);
}

/* Only an activation puts the stored settings in the registers. */
static void load_analogue_settings(tk_chip *chip) {
    enum {
        UNUSED = 0 /* the demodulator's setting for when the field is off */
    };
    static const uint8_t addresses[TK_CHIP_ANALOGUE_SETTINGS] = {
        RF_CFG, GS_N,     CW_GS_P,   MOD_GS_P, DEMOD,       RX_THRESHOLD,
        UNUSED, GS_N_OFF, MOD_WIDTH, MF_TX,    TX_BIT_PHASE};
    for (size_t i = 0; i < sizeof addresses; i++)
        if (addresses[i] != UNUSED)
            tk_chip_write(chip, addresses[i], chip->analogue[i]);
}

/* The firmware also stops the drivers from coming back by themselves. */
static void switch_field(tk_chip *chip, bool on) {
    tk_chip_write(chip, TX_ASK, tk_chip_read(chip, TX_ASK) & (uint8_t)~DRIVERS);
    tk_chip_write(chip, TX_CONTROL, on ? FIELD_ON : FIELD_OFF);
}

/* InListPassiveTarget, which finds only Type A cards at 106 kbit/s. It leaves parity and CRC on. */
static int list_target(tk_chip *chip, const uint8_t *in, size_t size, uint8_t *out) {
    const uint8_t setup[][2] = {{COMMAND, IDLE},
                                {CONTROL, INITIATOR},
                                {TX_ASK, FULL_PAUSES},
                                {MF_RX, 0},
                                {TX_CONTROL, FIELD_ON}};
    bool was_on = tk_chip_field(chip), named = size == 2 + TK_CARD_UID_BYTES;
    out[0] = chip->has_target = false;
    if ((size != 2 && !named) || in[1] != 0)
        return 1;
    load_analogue_settings(chip);
    for (size_t i = 0; i < sizeof setup / sizeof *setup; i++)
        tk_chip_write(chip, setup[i][0], setup[i][1]);
    tk_chip_idle(chip, was_on ? 0 : POWER_UP_US);
    for (unsigned i = 0; !chip->has_target && i <= chip->retries && i <= MOST_RETRIES; i++)
        chip->has_target = activate(chip, named ? in + 2 : NULL, out + 2);
    use_crc(chip, true);
    out[0] = out[1] = chip->has_target; /* how many, and the number of the first */
    return chip->has_target ? 6 + TK_CARD_UID_BYTES : 1;
}

/* InDeselect and InRelease. */
static int halt_target(tk_chip *chip, uint8_t *out) {
    const uint8_t halt[] = {TK_CARD_HLTA, 0};
    if (chip->has_target && tk_chip_field(chip))
        step(chip, halt, sizeof halt, true, out, 0);
    out[0] = chip->has_target = false;
    return 1;
}

static void configure(tk_chip *chip, const uint8_t *in, size_t size) {
    enum {
        FIELD = 0x01,
        TIMING = 0x02,
        RETRIES = 0x05,
        TYPE_A = 0x0a
    };
    if (size == 2 && in[0] == FIELD)
        switch_field(chip, in[1] & 1);
    if (size == 4 && in[0] == TIMING && in[3] >= 1 && in[3] <= 16)
        chip->firmware_timeout = 50 << in[3];
    if (size == 4 && in[0] == RETRIES)
        chip->retries = in[3];
    if (size == 1 + sizeof chip->analogue && in[0] == TYPE_A)
        memcpy(chip->analogue, in + 1, sizeof chip->analogue);
}

static int execute(tk_chip *chip, uint8_t code, const uint8_t *in, size_t size, uint8_t *out) {
    static const double bauds[] = {9600, 19200, 38400, 57600, 115200, 230400, 460800, 921600};
    const bool other = chip->flaw == TK_CHIP_PN533;
    const uint8_t version[] = {other ? 0x33 : 0x32, other ? 2 : 1, 6, 7};
    /* The last error; then no other field, no list of targets, and no SAM. */
    const uint8_t general_status[] = {chip->last_status, 0, 0, 0};
    switch (code) {
    case DIAGNOSE: /* only its echo test */
        memcpy(out, in, size);
        return (int)size;
    case GET_FIRMWARE_VERSION:
        memcpy(out, version, sizeof version);
        return sizeof version;
    case GET_GENERAL_STATUS:
        memcpy(out, general_status, sizeof general_status);
        chip->last_status = STATUS_OK;
        return sizeof general_status;
    case READ_REGISTER:
    case WRITE_REGISTER:
        out[0] = STATUS_OK; /* a PN533 puts a status first */
        return other + registers(chip, in, size, code == READ_REGISTER ? out + other : NULL);
    case SET_SERIAL_BAUD_RATE:
        if (size != 1 || in[0] >= sizeof bauds / sizeof *bauds)
            return SYNTAX_ERROR;
        chip->baud = bauds[in[0]];
        return 0;
    case SET_PARAMETERS:
    case SAM_CONFIGURATION:
        return 0;
    case RF_CONFIGURATION:
        configure(chip, in, size);
        return 0;
    case IN_COMMUNICATE_THRU:
        return communicate_thru(chip, in, size, out);
    case IN_LIST_PASSIVE_TARGET:
        return list_target(chip, in, size, out);
    case IN_DESELECT:
        return halt_target(chip, out);
    case IN_RELEASE:
        halt_target(chip, out);
        switch_field(chip, false);
        return 1;
    case POWER_DOWN_CHIP:
        switch_field(chip, false);
        out[0] = STATUS_OK;
        return 1;
    default:
        return SYNTAX_ERROR;
    }
}

static int command(void *context, const uint8_t *bytes, size_t size, uint8_t *answer) {
    tk_chip *chip = context;
    double byte_us = 1e7 / chip->baud; /* with its start and stop bits */
    bool sound = tk_chip_transfer(chip, 1);
    chip->now += byte_us * (double)(size + FRAMING_BYTES + ACK_BYTES);
    int count = execute(chip, bytes[0], bytes + 1, size - 1, answer);
    chip->now += byte_us * (count + 1 + FRAMING_BYTES);
    return sound ? count : -1;
}

tk_pn532 tk_chip_pn532(tk_chip *chip) {
    return (tk_pn532){.context = chip, .command = command, .clock = tk_chip_idle};
}

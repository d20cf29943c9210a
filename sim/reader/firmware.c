/* The PN532's firmware and serial line, which lie between its contactless unit and a host. Nobody
 * has published the firmware's speed, so REGISTER_US is a guess. */
#include "reader/chip.h"

#include "lib/card_frames.h"

#include <string.h>

enum {
    REGISTER_US = 10,
    ACK_BYTES = 6,
    FRAMING_BYTES = 8,
    POWER_UP_US = 5000,
    ACTIVATION_TIMEOUT_US = 1000,
    /* On a real chip 0xff retries go on for ever. The model gives up, so that it can answer. */
    MOST_RETRIES = 3
};

/* Addresses outside the unit read as 0. Returns the number of values read. */
static int registers(tk_chip *chip, const uint8_t *in, size_t size, uint8_t *out) {
    size_t step = out == NULL ? 3 : 2, count = 0;
    for (; size >= step; in += step, size -= step) {
        bool inside = in[0] == 0x63 && in[1] < 0x40;
        uint8_t address = (uint8_t)(in[1] < 0x30 ? in[1] + 0x10 : in[1] - 0x30);
        tk_chip_idle(chip, REGISTER_US);
        if (out != NULL)
            out[count++] = inside ? tk_chip_read(chip, address) : 0;
        else if (inside)
            tk_chip_write(chip, address, in[2]);
    }
    return (int)count;
}

/* InCommunicateThru. As has been reported of real boards, every error is given as a time-out. The
 * firmware would feed the FIFO as a longer frame went out; the model refuses one. */
static int communicate(tk_chip *chip, const uint8_t *in, size_t size, double timeout_us,
                       uint8_t *out) {
    unsigned ticks = (unsigned)(timeout_us / 100);
    const uint8_t setup[][2] = {{0x01, 0},
                                {0x0c, 0x90},
                                {0x04, 0x7f},
                                {0x0a, 0x80},
                                {0x2a, 0x82},
                                {0x2b, 0xa5},
                                {0x2c, (uint8_t)(ticks >> 8)},
                                {0x2d, (uint8_t)ticks}};
    uint8_t framing = tk_chip_read(chip, 0x0d) & 7;
    out[0] = size > sizeof chip->fifo ? 0x09 : 0x01;
    if (size > sizeof chip->fifo || chip->flaw == TK_CHIP_DEAD_TIMER)
        return 1;
    for (size_t i = 0; i < sizeof setup / sizeof *setup; i++)
        tk_chip_write(chip, setup[i][0], setup[i][1]);
    for (size_t i = 0; i < size; i++)
        tk_chip_write(chip, 0x09, in[i]);
    tk_chip_write(chip, 0x01, size > 0 ? 0x0c : 0x08);
    tk_chip_write(chip, size > 0 ? 0x0d : 0x0c, size > 0 ? 0x80 | framing : 0x50);
    while (!(tk_chip_read(chip, 0x04) & 0x21))
        tk_chip_idle(chip, REGISTER_US);
    int count = 1;
    if ((tk_chip_read(chip, 0x04) & 0x23) == 0x20)
        for (out[0] = 0; tk_chip_read(chip, 0x0a) > 0; tk_chip_idle(chip, REGISTER_US))
            out[count++] = tk_chip_read(chip, 0x09);
    tk_chip_write(chip, 0x01, 0);
    tk_chip_write(chip, 0x0d, framing);
    return count;
}

/* Registers and a bit of theirs, from section 9.3 of the MFRC522's data sheet. */
enum {
    BIT_FRAMING = 0x0d,
    TX_MODE = 0x12,
    RX_MODE = 0x13,
    CRC_ON = 0x80
};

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
    return came && out[0] == 0;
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

/* InListPassiveTarget, which finds only Type A cards at 106 kbit/s. It leaves parity and CRC on. */
static int list_target(tk_chip *chip, const uint8_t *in, size_t size, uint8_t *out) {
    /* In turn: idle, be the initiator, pause the field fully, use parity, and switch the field on.
     */
    const uint8_t setup[][2] = {{0x01, 0}, {0x0c, 0x10}, {0x15, 0x40}, {0x1d, 0}, {0x14, 0x83}};
    bool was_on = tk_chip_field(chip), named = size == 2 + TK_CARD_UID_BYTES;
    out[0] = chip->has_target = false;
    if ((size != 2 && !named) || in[1] != 0)
        return 1;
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

static int execute(tk_chip *chip, uint8_t code, const uint8_t *in, size_t size, uint8_t *out) {
    static const double bauds[] = {9600, 19200, 38400, 57600, 115200, 230400, 460800, 921600};
    const bool other = chip->flaw == TK_CHIP_PN533;
    const uint8_t version[] = {other ? 0x33 : 0x32, other ? 2 : 1, 6, 7};
    switch (code) {
    case 0x00: /* Diagnose: the echo test */
        memcpy(out, in, size);
        return (int)size;
    case 0x02:
        memcpy(out, version, sizeof version);
        return sizeof version;
    case 0x06:
    case 0x08:
        out[0] = 0; /* a PN533 puts a status first */
        return other + registers(chip, in, size, code == 0x06 ? out + other : NULL);
    case 0x10:
        if (size != 1 || in[0] >= sizeof bauds / sizeof *bauds)
            return -1;
        chip->baud = bauds[in[0]];
        return 0;
    case 0x12: /* SetParameters and SAMConfiguration */
    case 0x14:
        return 0;
    case 0x32: /* RFConfiguration: the field, a time-out that is a power of two, and retries */
        if (size == 2 && in[0] == 1)
            tk_chip_write(chip, 0x14, in[1] & 1 ? 0x83 : 0x80);
        if (size == 4 && in[0] == 2 && in[3] >= 1 && in[3] <= 16)
            chip->firmware_timeout = 50 << in[3];
        if (size == 4 && in[0] == 5)
            chip->retries = in[3];
        return 0;
    case 0x42:
        return communicate(chip, in, size, chip->firmware_timeout, out);
    case 0x4a:
        return list_target(chip, in, size, out);
    case 0x44:
    case 0x52:
        return halt_target(chip, out);
    case 0x16: /* PowerDown */
        out[0] = 0;
        return 1;
    default:
        return -1;
    }
}

static int command(void *context, const uint8_t *bytes, size_t size, uint8_t *answer) {
    tk_chip *chip = context;
    double byte_us = 1e7 / chip->baud;
    tk_chip_stall(chip, 1);
    chip->now += byte_us * (double)(size + FRAMING_BYTES + ACK_BYTES);
    int count = execute(chip, bytes[0], bytes + 1, size - 1, answer);
    chip->now += byte_us * (count + 1 + FRAMING_BYTES);
    return count;
}

tk_pn532 tk_chip_pn532(tk_chip *chip) {
    return (tk_pn532){.context = chip, .command = command, .clock = tk_chip_idle};
}

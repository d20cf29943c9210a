#include "reader/chip.h"

#include "lib/card_frames.h"
#include "lib/nfc_air.h"

#include <math.h>
#include <string.h>

#define BIT_US (128 / 13.56)
#define RESET_US 6000
#define CRC_ON 0x80 /* in TxMode and RxMode */
#define REG(address) chip->registers[address]

/* The contactless unit, by sections 9.3 and 10.3 of the MFRC522's data sheet. Where that is silent
 * the model takes the worse case: only a sound frame stops the timer. */

tk_chip tk_chip_on(tk_nfc_link radio) {
    return (tk_chip){.radio = radio,
                     .registers = {[0x01] = 0x20, [0x04] = 0x14, [0x0c] = 0x10, [0x14] = 0x80},
                     .heard = TK_NFC_SILENCE,
                     .baud = 115200,
                     .firmware_timeout = 51200};
}

bool tk_chip_field(const tk_chip *chip) {
    return (REG(0x14) & 3) != 0;
}

static bool on_air(const tk_chip *chip) {
    return tk_chip_field(chip) && !(REG(0x01) & 0x30) && (REG(0x12) & ~CRC_ON) == 0 &&
           (REG(0x13) & ~CRC_ON) == 0 && REG(0x15) & 0x40 && REG(0x0c) & 0x10;
}

static bool parity_on(const tk_chip *chip) {
    return !(REG(0x1d) & 0x10);
}

static void push(tk_chip *chip, uint8_t byte) {
    if (chip->level < sizeof chip->fifo) {
        chip->fifo[chip->level++] = byte;
    } else {
        REG(0x06) |= 0x10;
        REG(0x04) |= 0x02;
    }
}

/* Air that has been simulated cannot be taken back, so whatever comes next waits for it. Off the
 * air, the tag is spared all but enough time to reset it. */
static void meet_radio(tk_chip *chip) {
    double lag = ceil(chip->now - chip->radio_now);
    if (lag > 0) {
        chip->radio.clock(chip->radio.context,
                          (uint32_t)(on_air(chip) ? lag : fmin(lag, RESET_US)));
        chip->radio_now += lag;
    }
    chip->now = chip->radio_now;
}

static void use_radio(tk_chip *chip, const tk_nfc_frame *frame, double timeout) {
    const tk_nfc_link *radio = &chip->radio;
    uint32_t before = radio->clock(radio->context, 0), wait = (uint32_t)ceil(timeout);
    if (on_air(chip))
        chip->heard = radio->exchange(radio->context, frame, wait, &chip->reply);
    else
        radio->clock(radio->context, wait < RESET_US ? wait : RESET_US);
    if (chip->heard == TK_NFC_FRAME) { /* even a forged reply takes its bit times */
        double end = chip->sent + BIT_US * (double)(chip->reply.bits + 1) - chip->radio_now;
        uint32_t passed = radio->clock(radio->context, 0) - before;
        radio->clock(radio->context, (uint32_t)fmax(0, ceil(end - passed)));
    }
    chip->radio_now += on_air(chip) ? radio->clock(radio->context, 0) - before : wait;
}

static void start_timer(tk_chip *chip, double at) {
    unsigned prescaler = (REG(0x2a) & 15U) << 8 | REG(0x2b), reload = REG(0x2c) * 256U + REG(0x2d);
    double length = (2 * prescaler + 1) * (reload + 1.0) / 13.56;
    chip->timing = chip->flaw != TK_CHIP_DEAD_TIMER;
    chip->timer_start = at;
    chip->timer_end = at + length;
}

static double reply_start(const tk_chip *chip) {
    return chip->radio_now -
           BIT_US * (chip->heard == TK_NFC_FRAME ? (double)chip->reply.bits + 1 : 1);
}

/* Flags of the Error register. */
enum {
    PARITY_ERROR = 0x02,
    CRC_ERROR = 0x04,
    COLLISION = 0x08
};

/* Takes the parity bits and the CRC off a reply, as far as they are switched on. Returns the flags
 * of the Error register. RxAlign is not modelled, so a reply must start with a whole byte. */
static uint8_t unwrap(const tk_chip *chip, tk_nfc_frame *frame) {
    const tk_nfc_frame air = *frame;
    uint8_t errors = 0;
    if (parity_on(chip)) {
        size_t bytes = air.bits / TK_CARD_BYTE_BITS, rest = air.bits % TK_CARD_BYTE_BITS;
        errors |= tk_card_decode(&air, frame->data, bytes) ? 0 : PARITY_ERROR;
        frame->data[bytes] = 0;
        for (unsigned i = 0; i < rest; i++)
            frame->data[bytes] |= (uint8_t)(tk_nfc_bit(&air, air.bits - rest + i) << i);
        frame->bits = 8 * bytes + rest;
    }
    if (REG(0x13) & CRC_ON) {
        bool sound = frame->bits % 8 == 0 && frame->bits / 8 > TK_CARD_CRC_BYTES &&
                     tk_card_crc(frame->data, frame->bits / 8) == 0;
        errors |= sound ? 0 : CRC_ERROR;
        frame->bits -= sound ? 8 * TK_CARD_CRC_BYTES : 0;
    }
    return errors;
}

static void end_reply(tk_chip *chip) {
    tk_nfc_frame frame = chip->heard == TK_NFC_FRAME ? chip->reply : (tk_nfc_frame){0};
    uint8_t errors = chip->heard == TK_NFC_FRAME ? unwrap(chip, &frame) : COLLISION;
    for (size_t i = 0; 8 * i < frame.bits; i++)
        push(chip, frame.data[i]);
    REG(0x0c) = (uint8_t)((REG(0x0c) & 0x10) | frame.bits % 8);
    REG(0x06) |= errors;
    REG(0x04) |= errors == 0 ? 0x20 : 0x22;
    if ((REG(0x01) & 15) == 0x08)
        REG(0x01) &= 0xf0;
    chip->listening = false;
    chip->heard = TK_NFC_SILENCE;
}

/* Brings the flags up to the present. The receiver goes on after the timer has run out. */
static void settle(tk_chip *chip) {
    if (chip->listening && chip->heard == TK_NFC_SILENCE && chip->radio_now < chip->now)
        use_radio(chip, NULL,
                  fmax(chip->now, chip->timing ? chip->timer_end : 0) - chip->radio_now);
    double fifth_bit = reply_start(chip) + 5 * BIT_US;
    if (chip->heard == TK_NFC_FRAME && chip->reply.bits >= 4 && REG(0x2a) & 0x80 &&
        chip->flaw != TK_CHIP_DEAF_TIMER && fifth_bit >= chip->timer_start &&
        fifth_bit <= fmin(chip->now, chip->timer_end))
        chip->timing = false;
    if (chip->timing && chip->now >= chip->timer_end) {
        chip->timing = false;
        REG(0x04) |= 0x01;
    }
    if (chip->heard != TK_NFC_SILENCE && chip->now >= chip->radio_now)
        end_reply(chip);
}

static void start_receiver(tk_chip *chip) {
    meet_radio(chip);
    chip->listening = true;
    chip->sent = chip->now;
    REG(0x06) &= 0xf0;
}

/* The FIFO as air bits. A last byte that is not whole has no parity bit, and no CRC follows it. */
static tk_nfc_frame wrap(const tk_chip *chip) {
    enum {
        MOST_BYTES = 8 * sizeof chip->reply.data / TK_CARD_BYTE_BITS - TK_CARD_CRC_BYTES
    };
    unsigned last_bits = REG(0x0d) & 7;
    tk_nfc_frame frame = {.bits = 8 * chip->level - (8 - last_bits) % 8};
    memcpy(frame.data, chip->fifo, chip->level);
    if (parity_on(chip)) {
        size_t count = chip->level < MOST_BYTES ? chip->level : MOST_BYTES;
        tk_card_encode(&frame, chip->fifo, count, REG(0x12) & CRC_ON && last_bits == 0);
        frame.bits -= last_bits > 0 ? TK_CARD_BYTE_BITS - last_bits : 0;
    } else if (REG(0x12) & CRC_ON && last_bits == 0 &&
               chip->level + TK_CARD_CRC_BYTES <= sizeof frame.data) {
        uint16_t crc = tk_card_crc(chip->fifo, chip->level);
        frame.data[chip->level] = (uint8_t)crc;
        frame.data[chip->level + 1] = (uint8_t)(crc >> 8);
        frame.bits += (size_t)8 * TK_CARD_CRC_BYTES;
    }
    return frame;
}

static void send(tk_chip *chip) {
    const tk_nfc_frame frame = wrap(chip);
    chip->level = 0;
    start_receiver(chip);
    chip->sent += BIT_US * (double)(frame.bits + 2);
    if (REG(0x2a) & 0x80)
        start_timer(chip, chip->sent);
    use_radio(chip, &frame, chip->timing ? chip->timer_end - chip->sent : 0);
}

static uint8_t modem_state(const tk_chip *chip) {
    if (!chip->listening)
        return (REG(0x01) & 15) == 0x0c;
    if (chip->now < chip->sent)
        return 3;
    return chip->heard != TK_NFC_SILENCE && chip->now >= reply_start(chip) ? 6 : 5;
}

uint8_t tk_chip_read(tk_chip *chip, uint8_t address) {
    settle(chip);
    uint8_t first = chip->fifo[0];
    switch (address) {
    case 0x07:
        return chip->timing && chip->now >= chip->timer_start ? 0x08 : 0;
    case 0x08:
        return modem_state(chip);
    case 0x09:
        if (chip->level > 0)
            memmove(chip->fifo, chip->fifo + 1, --chip->level);
        return first;
    case 0x0a:
        return (uint8_t)chip->level;
    default:
        return REG(address);
    }
}

void tk_chip_write(tk_chip *chip, uint8_t address, uint8_t value) {
    settle(chip);
    uint8_t old = REG(address);
    bool switches = address == 0x14 && tk_chip_field(chip) != ((value & 3) != 0);
    if (switches)
        meet_radio(chip);
    REG(address) = value;
    if (address == 0x01) { /* a command */
        chip->listening = false;
        chip->heard = TK_NFC_SILENCE;
        if ((value & 15) == 0x08)
            start_receiver(chip);
    } else if (address == 0x04) { /* sets or clears interrupt flags */
        REG(address) = value & 0x80 ? (old | value) & 0x7f : old & (uint8_t)~value;
    } else if (address == 0x09) {
        push(chip, value);
    } else if (address == 0x0a && value & 0x80) {
        chip->level = 0;
        REG(0x06) &= 0xef;
    } else if (address == 0x0c) { /* stops or starts the timer */
        REG(address) = (value & 0x10) | (old & 7);
        chip->timing &= !(value & 0x80);
        if (value & 0x40)
            start_timer(chip, chip->now);
    } else if (address == 0x0d && value & 0x80 && modem_state(chip) == 1 && chip->level > 0) {
        send(chip);
    } else if (switches) {
        chip->radio.field(chip->radio.context, tk_chip_field(chip));
    }
}

/* ---- The host's bus ---- */

enum {
    SPI_BYTE_US = 8
};

uint32_t tk_chip_idle(void *context, uint32_t wait_us) {
    tk_chip *chip = context;
    chip->now += wait_us;
    return (uint32_t)(uint64_t)chip->now;
}

void tk_chip_stall(tk_chip *chip, uint32_t one_in) {
    chip->commands++;
    if (tk_rng_below(&chip->rng, one_in) == 0)
        chip->now += tk_rng_below(&chip->rng, (uint32_t)chip->latency + 1);
}

static bool spi_write(void *context, uint8_t address, uint8_t value) {
    tk_chip_stall(context, 16);
    tk_chip_idle(context, 2 * SPI_BYTE_US);
    tk_chip_write(context, address, value);
    return true;
}

static bool spi_read(void *context, const uint8_t *addresses, uint8_t *values, size_t count) {
    tk_chip_stall(context, 16);
    for (size_t i = 0; i < count; i++) {
        tk_chip_idle(context, SPI_BYTE_US);
        values[i] = tk_chip_read(context, addresses[i]);
    }
    tk_chip_idle(context, SPI_BYTE_US);
    return true;
}

tk_mfrc522 tk_chip_mfrc522(tk_chip *chip) {
    return (tk_mfrc522){
        .context = chip, .write = spi_write, .read = spi_read, .clock = tk_chip_idle};
}

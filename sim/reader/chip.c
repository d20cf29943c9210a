/* The contactless unit, by sections 9.3 and 10.3 of the MFRC522's data sheet, and 8.6 of the
 * PN532's. Where those are silent the model takes the worse case: only a sound frame stops the
 * timer. They say what each setting does, but not what a tag makes of a wrong one. Where that is
 * our guess, the comment says "assumed". */
#include "reader/chip.h"

#include "lib/card_frames.h"
#include "lib/nfc_air.h"
#include "reader/registers.h"
#include "twin/nfc.h"

#include <math.h>
#include <string.h>

#define CARRIER_MHZ 13.56
#define BIT_US (TK_NFC_BIT / CARRIER_MHZ)
#define REG(address) chip->registers[address]

enum {
    TAG_RESET_US = 6000,
    LONGEST_PAUSE = 64,   /* cycles: half a bit */
    REPLY_DELAY_BITS = 9, /* the least, from a frame's end to its reply */
    FROZEN_PLL_BITS = 64  /* assumed: a frozen PLL keeps in step with the tag for so long */
};

/* ---- What the settings do ---- */

bool tk_chip_field(const tk_chip *chip) {
    return (REG(TX_CONTROL) & DRIVERS) != 0;
}

unsigned tk_chip_gain_db(const tk_chip *chip) {
    static const unsigned gains[] = {18, 23, 18, 23, 33, 38, 43, 48};
    return gains[REG(RF_CFG) >> 4 & 7];
}

/* Whether the tag gets Type A frames as they are in the FIFO. Assumed: with any of these wrong, no
 * frame passes either way. */
static bool on_air(const tk_chip *chip) {
    bool driven = tk_chip_field(chip) && chip->flaw != TK_CHIP_OVERHEATED &&
                  REG(CW_GS_P) >= chip->needed_drive &&
                  !(REG(COMMAND) & (POWER_DOWN | RECEIVER_OFF));
    bool type_a = (REG(TX_MODE) & ~CRC_ON) == 0 && (REG(RX_MODE) & ~CRC_ON) == 0 &&
                  REG(TX_ASK) & FULL_PAUSES && (REG(TX_SEL) & DRIVER_SOURCE) == FROM_ENCODER &&
                  REG(CONTROL) & INITIATOR;
    bool altered = REG(STATUS_2) & CIPHER_ON || (chip->is_pn532 && REG(MODE) & DETECT_SYNC);
    return driven && type_a && !altered;
}

/* What the receiver makes of what is on the air. Assumed: a reply that is too weak is not heard at
 * all, and one whose start is missed, or that outlasts a frozen PLL, is garbled. */
static tk_nfc_heard demodulate(const tk_chip *chip, tk_nfc_heard heard, bool after_sending) {
    if ((REG(RX_SEL) & DECODER_SOURCE) != FROM_ANTENNA ||
        tk_chip_gain_db(chip) < chip->needed_gain_db)
        return TK_NFC_SILENCE;
    bool late = after_sending && (REG(RX_SEL) & RX_WAIT) > REPLY_DELAY_BITS;
    bool adrift = (REG(DEMOD) & TAU_RECEIVE) == 0 && chip->reply.bits > FROZEN_PLL_BITS;
    return heard == TK_NFC_FRAME && (late || adrift) ? TK_NFC_GARBLED : heard;
}

/* How long the receiver listens before noise starts a frame. Assumed: it has no memory. */
static double until_false_start(tk_chip *chip) {
    if (chip->false_start_gap <= 0 || tk_chip_gain_db(chip) <= chip->quiet_gain_db)
        return INFINITY;
    double uniform = (double)(tk_rng_next(&chip->rng) >> 11 | 1) * 0x1p-53;
    return -chip->false_start_gap * log(uniform);
}

static bool parity_on(const tk_chip *chip) {
    return !(REG(MF_RX) & NO_PARITY);
}

/* ---- The radio and the timer ---- */

static void push(tk_chip *chip, uint8_t byte) {
    if (chip->level < sizeof chip->fifo) {
        chip->fifo[chip->level++] = byte;
    } else {
        REG(ERROR) |= OVERFLOW_ERROR;
        REG(COM_IRQ) |= IRQ_ERROR;
    }
}

/* Air that has been simulated cannot be taken back, so whatever comes next waits for it. Off the
 * air, the tag is spared all but enough time to reset it. */
static void meet_radio(tk_chip *chip) {
    double lag = ceil(chip->now - chip->radio_now);
    if (lag > 0) {
        chip->radio.clock(chip->radio.context,
                          (uint32_t)(on_air(chip) ? lag : fmin(lag, TAG_RESET_US)));
        chip->radio_now += lag;
    }
    chip->now = chip->radio_now;
}

static void use_radio(tk_chip *chip, const tk_nfc_frame *frame, double timeout) {
    const tk_nfc_link *radio = &chip->radio;
    if (chip->reset_at > 0)
        timeout = fmin(timeout, fmax(1, chip->reset_at - chip->radio_now));
    double noise = until_false_start(chip);
    uint32_t before = radio->clock(radio->context, 0), wait = (uint32_t)ceil(fmin(timeout, noise));
    if (chip->pause_cycles != NULL)
        *chip->pause_cycles = REG(MOD_WIDTH) < LONGEST_PAUSE ? REG(MOD_WIDTH) + 1U : LONGEST_PAUSE;
    if (on_air(chip)) {
        tk_nfc_heard heard = radio->exchange(radio->context, frame, wait, &chip->reply);
        chip->heard = demodulate(chip, heard, frame != NULL);
    } else {
        radio->clock(radio->context, wait < TAG_RESET_US ? wait : TAG_RESET_US);
    }
    if (chip->heard == TK_NFC_SILENCE && noise < timeout)
        chip->heard = TK_NFC_GARBLED;
    if (chip->heard == TK_NFC_FRAME) { /* even a forged reply takes its bit times */
        double end = chip->sent + BIT_US * (double)(chip->reply.bits + 1) - chip->radio_now;
        uint32_t passed = radio->clock(radio->context, 0) - before;
        radio->clock(radio->context, (uint32_t)fmax(0, ceil(end - passed)));
    }
    chip->radio_now += on_air(chip) ? radio->clock(radio->context, 0) - before : wait;
}

static void start_timer(tk_chip *chip, double at) {
    unsigned prescaler = (REG(T_MODE) & PRESCALER_HIGH) * 256U + REG(T_PRESCALER);
    unsigned reload = REG(T_RELOAD_HIGH) * 256U + REG(T_RELOAD_LOW);
    /* A PN532 divides half the carrier by prescaler + 1. */
    bool even = chip->is_pn532 || REG(DEMOD) & EVEN_PRESCALER;
    double length = (2 * prescaler + 1 + even) * (reload + 1.0) / CARRIER_MHZ;
    chip->timing = chip->flaw != TK_CHIP_DEAD_TIMER;
    chip->timer_start = at;
    chip->timer_end = at + length;
}

static double reply_start(const tk_chip *chip) {
    return chip->radio_now -
           BIT_US * (chip->heard == TK_NFC_FRAME ? (double)chip->reply.bits + 1 : 1);
}

/* ---- Frames ---- */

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
    if (REG(RX_MODE) & CRC_ON) {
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
    REG(CONTROL) = (uint8_t)((REG(CONTROL) & INITIATOR) | frame.bits % 8);
    REG(ERROR) |= errors;
    REG(COM_IRQ) |= errors == 0 ? IRQ_FRAME : IRQ_FRAME | IRQ_ERROR;
    if ((REG(COMMAND) & COMMAND_BITS) == RECEIVE)
        REG(COMMAND) &= (uint8_t)~COMMAND_BITS;
    chip->listening = false;
    chip->heard = TK_NFC_SILENCE;
}

/* Brings the flags up to the present. The receiver goes on after the timer has run out. */
static void settle(tk_chip *chip) {
    if (chip->reset_at > 0 && chip->now >= chip->reset_at) {
        chip->reset_at = 0;
        tk_chip_reset(chip);
    }
    if (chip->listening && chip->heard == TK_NFC_SILENCE && chip->radio_now < chip->now)
        use_radio(chip, NULL,
                  fmax(chip->now, chip->timing ? chip->timer_end : 0) - chip->radio_now);
    /* Counting the start bit, an MFRC522's timer stops at a reply's fifth bit. A PN532's stops at
     * the first bit of data. */
    unsigned data_bits = chip->is_pn532 ? 1 : 4;
    double stop = reply_start(chip) + (1 + data_bits) * BIT_US;
    if (chip->heard == TK_NFC_FRAME && chip->reply.bits >= data_bits && REG(T_MODE) & TIMER_AUTO &&
        chip->flaw != TK_CHIP_DEAF_TIMER && stop >= chip->timer_start &&
        stop <= fmin(chip->now, chip->timer_end))
        chip->timing = false;
    if (chip->timing && chip->now >= chip->timer_end) {
        chip->timing = false;
        REG(COM_IRQ) |= IRQ_TIMER;
    }
    if (chip->heard != TK_NFC_SILENCE && chip->now >= chip->radio_now)
        end_reply(chip);
}

static void start_receiver(tk_chip *chip) {
    meet_radio(chip);
    chip->listening = true;
    chip->sent = chip->now;
    REG(ERROR) &= (uint8_t)~FRAME_ERRORS;
}

/* The FIFO as air bits. A last byte that is not whole has no parity bit, and no CRC follows it. */
static tk_nfc_frame wrap(const tk_chip *chip) {
    enum {
        MOST_BYTES = 8 * sizeof chip->reply.data / TK_CARD_BYTE_BITS - TK_CARD_CRC_BYTES
    };
    unsigned last_bits = REG(BIT_FRAMING) & LAST_BITS;
    tk_nfc_frame frame = {.bits = 8 * chip->level - (8 - last_bits) % 8};
    memcpy(frame.data, chip->fifo, chip->level);
    if (parity_on(chip)) {
        size_t count = chip->level < MOST_BYTES ? chip->level : MOST_BYTES;
        tk_card_encode(&frame, chip->fifo, count, REG(TX_MODE) & CRC_ON && last_bits == 0);
        frame.bits -= last_bits > 0 ? TK_CARD_BYTE_BITS - last_bits : 0;
    } else if (REG(TX_MODE) & CRC_ON && last_bits == 0 &&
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
    if (REG(T_MODE) & TIMER_AUTO)
        start_timer(chip, chip->sent);
    use_radio(chip, &frame, chip->timing ? chip->timer_end - chip->sent : 0);
}

/* ---- The registers ---- */

static uint8_t modem_state(const tk_chip *chip) {
    if (!chip->listening)
        return (REG(COMMAND) & COMMAND_BITS) == TRANSCEIVE ? MODEM_READY : MODEM_IDLE;
    if (chip->now < chip->sent)
        return MODEM_SENDING;
    bool begun = chip->heard != TK_NFC_SILENCE && chip->now >= reply_start(chip);
    return begun ? MODEM_RECEIVING : MODEM_WAITING;
}

uint8_t tk_chip_read(tk_chip *chip, uint8_t address) {
    settle(chip);
    uint8_t first = chip->fifo[0];
    switch (address) {
    case ERROR:
        return REG(ERROR) | (chip->flaw == TK_CHIP_OVERHEATED ? HEAT_ERROR : 0);
    case STATUS_1:
        return chip->timing && chip->now >= chip->timer_start ? TIMER_RUNNING : 0;
    case STATUS_2:
        return (REG(STATUS_2) & CIPHER_ON) | modem_state(chip);
    case FIFO_DATA:
        if (chip->level > 0)
            memmove(chip->fifo, chip->fifo + 1, --chip->level);
        return first;
    case FIFO_LEVEL:
        return (uint8_t)chip->level;
    default:
        return REG(address);
    }
}

static void drive(tk_chip *chip, uint8_t tx_control) {
    bool on = (tx_control & DRIVERS) != 0, switches = on != tk_chip_field(chip);
    if (switches)
        meet_radio(chip);
    REG(TX_CONTROL) = tx_control;
    if (switches)
        chip->radio.field(chip->radio.context, on);
}

static void obey(tk_chip *chip, uint8_t command) {
    REG(COMMAND) = command;
    chip->listening = false;
    chip->heard = TK_NFC_SILENCE;
    if ((command & COMMAND_BITS) == RECEIVE)
        start_receiver(chip);
    if ((command & COMMAND_BITS) == SOFT_RESET)
        tk_chip_reset(chip);
}

void tk_chip_write(tk_chip *chip, uint8_t address, uint8_t value) {
    settle(chip);
    switch (address) {
    case COMMAND:
        obey(chip, value);
        break;
    case COM_IRQ:
        REG(COM_IRQ) = (value & IRQ_SET ? REG(COM_IRQ) | value : REG(COM_IRQ) & ~value) & IRQ_ALL;
        break;
    case FIFO_DATA:
        push(chip, value);
        break;
    case FIFO_LEVEL:
        if (value & FLUSH) {
            chip->level = 0;
            REG(ERROR) &= (uint8_t)~OVERFLOW_ERROR;
        }
        break;
    case CONTROL:
        REG(CONTROL) = (value & INITIATOR) | (REG(CONTROL) & LAST_BITS);
        chip->timing &= !(value & STOP_TIMER);
        if (value & START_TIMER)
            start_timer(chip, chip->now);
        break;
    case BIT_FRAMING:
        REG(BIT_FRAMING) = value;
        if (value & START_SEND && modem_state(chip) == MODEM_READY && chip->level > 0)
            send(chip);
        break;
    case TX_CONTROL: /* assumed: drivers that TxAuto switches on come back at once */
        drive(chip, value | (chip->is_pn532 ? REG(TX_ASK) & DRIVERS : 0));
        break;
    default:
        REG(address) = value;
    }
}

/* ---- Starting states ---- */

void tk_chip_reset(tk_chip *chip) {
    static const uint8_t values[sizeof chip->registers] = {
        [COMMAND] = RECEIVER_OFF, [COM_IEN] = 0x80,      [COM_IRQ] = 0x14,
        [WATER_LEVEL] = 0x08,     [CONTROL] = INITIATOR, [MODE] = 0x3f,
        [TX_CONTROL] = FIELD_OFF, [TX_SEL] = 0x10,       [RX_SEL] = 0x84,
        [RX_THRESHOLD] = 0x84,    [DEMOD] = 0x4d,        [MF_TX] = 0x62,
        [MOD_WIDTH] = 0x26,       [RF_CFG] = 0x48,       [GS_N] = 0x88,
        [CW_GS_P] = 0x20,         [MOD_GS_P] = 0x20};
    /* Table 19 of the PN532's user manual. */
    static const uint8_t analogue[TK_CHIP_ANALOGUE_SETTINGS] = {0x59, 0xf4, 0x3f, 0x11, 0x4d, 0x85,
                                                                0x61, 0x6f, 0x26, 0x62, 0x87};
    drive(chip, FIELD_OFF);
    memcpy(chip->registers, values, sizeof values);
    if (chip->is_pn532) {
        REG(CONTROL) = 0; /* it starts as a target */
        REG(MODE) = 0x3b;
        REG(GS_N_OFF) = 0x88;
        REG(TX_BIT_PHASE) = 0x87;
    }
    chip->level = 0;
    chip->listening = chip->timing = chip->has_target = false;
    chip->heard = TK_NFC_SILENCE;
    chip->resets++;
    chip->firmware_timeout = 51200;
    memcpy(chip->analogue, analogue, sizeof analogue);
}

/* nfcpy sends a frame of a byte, 100 us, for every three writes on real chips, so a write takes at
 * least 35 us. Nobody has published more, and the 50 here is a guess. */
static tk_chip power_up(tk_nfc_link radio, bool is_pn532) {
    tk_chip chip = {.radio = radio, .is_pn532 = is_pn532, .register_time = 50, .baud = 115200};
    tk_chip_reset(&chip);
    return chip;
}

tk_chip tk_chip_on(tk_nfc_link radio) {
    return power_up(radio, false);
}

tk_chip tk_chip_pn532_on(tk_nfc_link radio) {
    return power_up(radio, true);
}

void tk_chip_leave_used(tk_chip *chip) {
    drive(chip, FIELD_ON);
    REG(STATUS_2) = CIPHER_ON;                   /* a MIFARE Classic's session */
    REG(TX_MODE) = REG(RX_MODE) = CRC_ON | 0x20; /* 424 kbit/s */
    REG(MOD_WIDTH) = 0x0a;                       /* what miguelbalboa/rfid sets for that */
    REG(DEMOD) = 0x41;                           /* FeliCa's, which freezes the PLL in a frame */
    REG(TX_SEL) = 0x20;                          /* both ways lead to a secure element's pins */
    REG(RX_SEL) = 0x40 | RX_WAIT;
    if (!chip->is_pn532)
        return;
    REG(TX_ASK) = FULL_PAUSES | DRIVERS; /* as in a real log, after an activation */
    REG(MODE) |= DETECT_SYNC;            /* from a peer-to-peer link */
    const uint8_t analogue[] = {RF_CFG,       GS_N,     CW_GS_P, MOD_GS_P,
                                RX_THRESHOLD, GS_N_OFF, MF_TX,   TX_BIT_PHASE};
    for (size_t i = 0; i < sizeof analogue; i++)
        REG(analogue[i]) = 1;
    memset(chip->analogue, 1, sizeof chip->analogue);
}

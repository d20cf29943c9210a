/* The MFRC522 as a link of raw frames, by NXP's data sheet, revision 3.9. */
#include "lib/mfrc522.h"

enum {
    IDLE = 0x00, /* COMMAND */
    RECEIVE = 0x08,
    TRANSCEIVE = 0x0c,
    IRQ_TIMER = 0x01, /* COM_IRQ */
    IRQ_ERROR = 0x02,
    IRQ_FRAME = 0x20,
    IRQ_CLEAR = 0x7f,
    OVERHEATED = 0x40,    /* ERROR */
    TIMER_RUNNING = 0x08, /* STATUS_1 */
    WAITING = 5,          /* STATUS_2 */
    RECEIVING = 6,
    FLUSH = 0x80,       /* FIFO_LEVEL */
    START_TIMER = 0x50, /* CONTROL, whose bit 4 keeps a PN532 a reader */
    STOP_TIMER = 0x90,
    START_SEND = 0x80, /* BIT_FRAMING */
    FIELD_OFF = 0x80,  /* TX_CONTROL */
    FIELD_ON = 0x83,
    NO_PARITY = 0x10,  /* MF_RX */
    TIMER_AUTO = 0x80, /* T_MODE: it starts after sending, and stops at a reply's fifth bit */
    PRESCALER = 169    /* for TICK_US */
};

enum {
    FIFO_BYTES = 64,
    TICK_US = 25,
    /* A reply that starts at the last moment must have time to stop the timer. */
    MARGIN_TICKS = 4,
    POLL_US = 200,
    /* Longer than a full FIFO takes each way. */
    OVERDUE_US = 12000,
    RESET_US = 10000,
    TRIAL_US = 5000
};

/* Type A at 106 kbit/s. All but the first are the values after a reset, which another program may
 * have changed. The gain, the thresholds and the drivers' strength are the user's, and stay. */
static const tk_mfrc522_setting type_a[] = {
    {TX_ASK, 0x40},  /* full pauses; and a PN532 does not switch its field on by itself */
    {TX_MODE, 0x00}, /* no CRC */
    {RX_MODE, 0x00}, /* no CRC, and no short frame dropped */
    {TX_SEL, TX_FROM_ENCODER},
    {RX_SEL, RX_FROM_ANTENNA},
    {DEMOD, 0x4d},    /* the receiver's clock follows the tag's, and a tick is as PRESCALER says */
    {MOD_WIDTH, 0x26} /* a pause of 39 cycles: the register counts from 0 */
};

enum {
    TYPE_A_SETTINGS = sizeof type_a / sizeof *type_a
};

static tk_nfc_heard fail(tk_mfrc522 *chip, const char *why) {
    chip->fault = why;
    return TK_NFC_FAULT;
}

static bool require(tk_mfrc522 *chip, bool holds, const char *otherwise) {
    if (!holds)
        chip->fault = otherwise;
    return holds;
}

static bool moved(tk_mfrc522 *chip, bool done) {
    return require(chip, done, TK_MFRC522_BUS_FAILED);
}

static bool put(tk_mfrc522 *chip, uint8_t address, uint32_t value) {
    return moved(chip, chip->write(chip->context, address, (uint8_t)value));
}

static bool get(tk_mfrc522 *chip, const uint8_t *addresses, uint8_t *values, size_t count) {
    return moved(chip, chip->read(chip->context, addresses, values, count));
}

/* ---- Settings ---- */

/* A reset clears NO_PARITY, and only opening sets it, so it shows a reset at any time since. The
 * driver does not carry on after one: the user's gain is gone too, and it has no copy of that. */
static bool never_reset(tk_mfrc522 *chip, uint8_t mf_rx) {
    return require(chip, mf_rx & NO_PARITY,
                   "the reader chip has reset, or other software has set it up: check its power");
}

/* Tells whether the settings are held, and fetches MF_RX in the same transfer. */
static bool compare(tk_mfrc522 *chip, const tk_mfrc522_setting *settings, size_t count, bool *held,
                    uint8_t *mf_rx) {
    uint8_t addresses[TK_MFRC522_MOST_SETTINGS + 1], values[TK_MFRC522_MOST_SETTINGS + 1];
    for (size_t i = 0; i < count; i++)
        addresses[i] = settings[i].address;
    addresses[count] = MF_RX;
    if (!get(chip, addresses, values, count + 1))
        return false;
    *held = true;
    for (size_t i = 0; i < count; i++)
        *held &= values[i] == settings[i].value;
    *mf_rx = values[count];
    return true;
}

bool tk_mfrc522_set(tk_mfrc522 *chip, const tk_mfrc522_setting *settings, size_t count) {
    bool held = false;
    uint8_t mf_rx = 0;
    for (size_t i = 0; i < count; i++)
        if (!put(chip, settings[i].address, settings[i].value))
            return false;
    return compare(chip, settings, count, &held, &mf_rx) &&
           require(chip, held,
                   "the reader's registers do not hold what is written: check wiring and power");
}

/* A loose wire can read as 0, like a reset. So the settings come first: it fails those. */
bool tk_mfrc522_keep(tk_mfrc522 *chip, const tk_mfrc522_setting *settings, size_t count) {
    bool held = false;
    uint8_t mf_rx = 0;
    return compare(chip, settings, count, &held, &mf_rx) &&
           (held || tk_mfrc522_set(chip, settings, count)) && never_reset(chip, mf_rx);
}

/* ---- The link ---- */

static uint32_t idle(void *context, uint32_t wait_us) {
    tk_mfrc522 *chip = context;
    return chip->clock(chip->context, wait_us);
}

/* On a queued bus the field comes on with the next exchange, so that no latency parts the two. */
static bool field(void *context, bool on) {
    static const tk_mfrc522_setting off = {TX_CONTROL, FIELD_OFF};
    tk_mfrc522 *chip = context;
    if (on)
        return tk_mfrc522_keep(chip, type_a, TYPE_A_SETTINGS) && put(chip, TX_CONTROL, FIELD_ON);
    return put(chip, TX_CONTROL, FIELD_OFF) && tk_mfrc522_keep(chip, &off, 1);
}

/* A PN532's firmware uses the timer too, so all of it is set each time. */
static bool prepare(tk_mfrc522 *chip, uint32_t ticks) {
    return put(chip, COMMAND, IDLE) && put(chip, CONTROL, STOP_TIMER) &&
           put(chip, T_MODE, TIMER_AUTO) && put(chip, T_PRESCALER, PRESCALER) &&
           put(chip, T_RELOAD_HIGH, ticks >> 8) && put(chip, T_RELOAD_LOW, ticks) &&
           put(chip, FIFO_LEVEL, FLUSH) && put(chip, COM_IRQ, IRQ_CLEAR);
}

static bool start(tk_mfrc522 *chip, const tk_nfc_frame *frame) {
    /* A host may stall between two writes, and the timer must not run meanwhile with nobody
     * listening. Queued writes cannot stall, so there the timer starts first: see collect(). */
    if (frame == NULL && !chip->queued)
        return put(chip, COMMAND, RECEIVE) && put(chip, CONTROL, START_TIMER);
    if (frame == NULL)
        return put(chip, CONTROL, START_TIMER) && put(chip, COMMAND, RECEIVE);
    for (size_t i = 0; 8 * i < frame->bits; i++)
        if (!put(chip, FIFO_DATA, frame->data[i]))
            return false;
    return put(chip, COMMAND, TRANSCEIVE) && put(chip, BIT_FRAMING, START_SEND | frame->bits % 8);
}

typedef struct {
    uint8_t irq, error, timer, state, level, last_bits;
} flags;

/* Fails if the chip cannot hear. COM_IRQ comes first, so that the rest are no older than it. MF_RX
 * comes last, so that it shows a reset that has spoilt any of the others. */
static bool look(tk_mfrc522 *chip, flags *f) {
    static const uint8_t addresses[] = {COM_IRQ,    ERROR,   STATUS_1,   STATUS_2,
                                        FIFO_LEVEL, CONTROL, TX_CONTROL, MF_RX};
    uint8_t v[sizeof addresses] = {0};
    bool done = get(chip, addresses, v, sizeof v);
    *f = (flags){v[0], v[1], v[2] & TIMER_RUNNING, v[3] & 7, v[4], v[5] & 7};
    return done && never_reset(chip, v[7]) &&
           require(chip, !(f->error & OVERHEATED),
                   "the reader chip has overheated: let it cool, and take metal off its antenna") &&
           require(chip, v[6] == FIELD_ON,
                   "the reader's field has gone off: check wiring and power");
}

bool tk_mfrc522_can_hear(tk_mfrc522 *chip) {
    flags f;
    return look(chip, &f);
}

/* A reset empties the FIFO, so MF_RX is read after it: in the same transfer, if there is room. */
static bool read_fifo(tk_mfrc522 *chip, uint8_t bytes[FIFO_BYTES], size_t count) {
    uint8_t addresses[FIFO_BYTES + 1], mf_rx = 0;
    for (size_t i = 0; i < count; i++)
        addresses[i] = FIFO_DATA;
    addresses[count] = MF_RX;
    if (count == FIFO_BYTES)
        return get(chip, addresses, bytes, count) && get(chip, addresses + count, &mf_rx, 1) &&
               never_reset(chip, mf_rx);
    if (!get(chip, addresses, bytes, count + 1))
        return false;
    mf_rx = bytes[count];
    bytes[count] = 0;
    return never_reset(chip, mf_rx);
}

/* A count of 0 means that the last byte is whole. */
static size_t bits_in(size_t bytes, const flags *f) {
    return 8 * bytes - (8U - f->last_bits) % 8;
}

/* No tag sends 512 bits, but Eve can start a draw two bits early. The pairing would take that for a
 * draw that a link had rounded up to whole bytes, so it is called garbled here. */
static tk_nfc_heard frame_of(size_t bits) {
    return bits < (size_t)8 * FIFO_BYTES ? TK_NFC_FRAME : TK_NFC_GARBLED;
}

tk_nfc_heard tk_mfrc522_measure_draw(tk_mfrc522 *chip, tk_nfc_frame *reply) {
    flags f;
    if (!look(chip, &f))
        return TK_NFC_FAULT;
    reply->bits = bits_in(FIFO_BYTES, &f);
    return frame_of(reply->bits);
}

/* A slow host may find that the timer has run out and a frame has come as well. If the timer was
 * started first (`timed`), a sound frame would have stopped it: so the silence came before. */
static tk_nfc_heard collect(tk_mfrc522 *chip, const flags *f, bool timed, tk_nfc_frame *reply) {
    if (f->irq & IRQ_ERROR || f->error != 0 || f->level == 0 || f->level > FIFO_BYTES)
        return TK_NFC_GARBLED;
    size_t bits = bits_in(f->level, f);
    if (timed && f->irq & IRQ_TIMER)
        return bits >= 8 ? TK_NFC_SILENCE : TK_NFC_GARBLED;
    if (timed && f->timer && bits >= 8)
        return fail(chip, "the reader cannot tell silence: a reply does not stop its timer");
    reply->bits = bits;
    return read_fifo(chip, reply->data, f->level) ? frame_of(bits) : TK_NFC_FAULT;
}

static tk_nfc_heard exchange(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                             tk_nfc_frame *reply) {
    tk_mfrc522 *chip = context;
    uint32_t ticks = timeout_us / TICK_US + MARGIN_TICKS;
    reply->bits = 0;
    if (ticks > UINT16_MAX || (frame != NULL && (frame->bits - 1) / 8 >= FIFO_BYTES))
        return fail(chip, "a frame must have 1 to 512 bits, and a time-out be at most 1.6 s");
    if (!prepare(chip, ticks) || !start(chip, frame))
        return TK_NFC_FAULT;

    /* Only the waits are counted, so a host that stalls does not take the chip for dead. */
    bool timed = frame != NULL || chip->queued;
    flags f = {0};
    for (uint32_t waited = 0; waited <= timeout_us + OVERDUE_US; waited += POLL_US) {
        if (!look(chip, &f))
            return TK_NFC_FAULT;
        if (f.irq & (IRQ_FRAME | IRQ_ERROR))
            return collect(chip, &f, timed, reply);
        if (f.state == WAITING && f.level == 0 && f.error == 0) {
            if (f.irq & IRQ_TIMER)
                return TK_NFC_SILENCE;
            timed = true;
        }
        idle(chip, POLL_US);
    }
    if (f.state == RECEIVING || f.error != 0)
        return TK_NFC_GARBLED;
    return fail(chip, "the reader cannot tell silence: listening does not time out");
}

/* A tag that suits this reader is quiet just after the field comes on, so this needs no empty
 * field. */
static bool hears_silence(tk_mfrc522 *chip) {
    for (unsigned i = 0; i < 3; i++) {
        tk_nfc_frame reply;
        idle(chip, RESET_US);
        tk_nfc_heard heard =
            field(chip, true) ? exchange(chip, NULL, TRIAL_US, &reply) : TK_NFC_FAULT;
        if (!field(chip, false) || heard == TK_NFC_FAULT)
            return false;
        if (heard == TK_NFC_SILENCE)
            return true;
    }
    chip->fault = "the reader never hears silence: something is sending, its receiver is noisy, or "
                  "a tag's QUIET is too short for it";
    return false;
}

bool tk_mfrc522_open(tk_mfrc522 *chip, tk_nfc_link *link) {
    static const tk_mfrc522_setting raw_bits = {MF_RX, NO_PARITY};
    *link = (tk_nfc_link){.context = chip, .field = field, .exchange = exchange, .clock = idle};
    chip->fault = NULL;
    /* The zeros switch the cipher off, and align frames to whole bytes. The field goes off after
     * TX_ASK is written, since until then a PN532 may switch it on again. */
    return put(chip, COMMAND, IDLE) && put(chip, STATUS_2, 0) && put(chip, BIT_FRAMING, 0) &&
           tk_mfrc522_set(chip, type_a, TYPE_A_SETTINGS) && tk_mfrc522_set(chip, &raw_bits, 1) &&
           field(chip, false) && hears_silence(chip);
}

/* The contactless unit's registers and their bits, by the MFRC522's addresses (section 9.3 of its
 * data sheet). The models keep their own list, so that a wrong number in a driver shows. */
#ifndef TK_READER_REGISTERS_H
#define TK_READER_REGISTERS_H

enum {
    COMMAND = 0x01,
    COM_IEN = 0x02,
    COM_IRQ = 0x04,
    ERROR = 0x06,
    STATUS_1 = 0x07,
    STATUS_2 = 0x08,
    FIFO_DATA = 0x09,
    FIFO_LEVEL = 0x0a,
    WATER_LEVEL = 0x0b,
    CONTROL = 0x0c,
    BIT_FRAMING = 0x0d,
    MODE = 0x11,
    TX_MODE = 0x12,
    RX_MODE = 0x13,
    TX_CONTROL = 0x14,
    TX_ASK = 0x15, /* a PN532's TxAuto */
    TX_SEL = 0x16,
    RX_SEL = 0x17,
    RX_THRESHOLD = 0x18,
    DEMOD = 0x19,
    MF_TX = 0x1c,    /* a PN532's MifNFC */
    MF_RX = 0x1d,    /* a PN532's ManualRCV */
    GS_N_OFF = 0x23, /* only in a PN532 */
    MOD_WIDTH = 0x24,
    TX_BIT_PHASE = 0x25, /* only in a PN532 */
    RF_CFG = 0x26,
    GS_N = 0x27,
    CW_GS_P = 0x28,
    MOD_GS_P = 0x29,
    T_MODE = 0x2a,
    T_PRESCALER = 0x2b,
    T_RELOAD_HIGH = 0x2c,
    T_RELOAD_LOW = 0x2d
};

enum {
    /* COMMAND */
    IDLE = 0x00,
    RECEIVE = 0x08,
    TRANSCEIVE = 0x0c,
    SOFT_RESET = 0x0f,
    COMMAND_BITS = 0x0f,
    POWER_DOWN = 0x10,
    RECEIVER_OFF = 0x20,
    /* COM_IRQ */
    IRQ_TIMER = 0x01,
    IRQ_ERROR = 0x02,
    IRQ_FRAME = 0x20,
    IRQ_ALL = 0x7f,
    IRQ_SET = 0x80,
    /* ERROR */
    PROTOCOL_ERROR = 0x01,
    PARITY_ERROR = 0x02,
    CRC_ERROR = 0x04,
    COLLISION = 0x08,
    FRAME_ERRORS = 0x0f,
    OVERFLOW_ERROR = 0x10,
    HEAT_ERROR = 0x40,
    /* STATUS_1 */
    TIMER_RUNNING = 0x08,
    /* STATUS_2: the modem's states, and the cipher's switch */
    MODEM_IDLE = 0,
    MODEM_READY = 1,
    MODEM_SENDING = 3,
    MODEM_WAITING = 5,
    MODEM_RECEIVING = 6,
    CIPHER_ON = 0x08,
    /* FIFO_LEVEL */
    FLUSH = 0x80,
    /* CONTROL and BIT_FRAMING */
    LAST_BITS = 0x07,
    INITIATOR = 0x10,
    START_TIMER = 0x40,
    STOP_TIMER = 0x80,
    START_SEND = 0x80,
    /* MODE, in a PN532 */
    DETECT_SYNC = 0x40,
    /* TX_MODE and RX_MODE */
    CRC_ON = 0x80,
    /* TX_CONTROL, and in a PN532's TX_ASK the same two bits switch them on by themselves */
    DRIVERS = 0x03,
    FIELD_OFF = 0x80,
    FIELD_ON = FIELD_OFF | DRIVERS,
    /* TX_ASK */
    FULL_PAUSES = 0x40,
    /* TX_SEL */
    DRIVER_SOURCE = 0x30,
    FROM_ENCODER = 0x10,
    /* RX_SEL */
    DECODER_SOURCE = 0xc0,
    FROM_ANTENNA = 0x80,
    RX_WAIT = 0x3f,
    /* DEMOD */
    TAU_RECEIVE = 0x0c,
    EVEN_PRESCALER = 0x10,
    /* MF_RX */
    NO_PARITY = 0x10,
    /* T_MODE */
    TIMER_AUTO = 0x80,
    PRESCALER_HIGH = 0x0f
};

#endif

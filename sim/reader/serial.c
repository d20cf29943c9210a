#include "reader/serial.h"

#include "board/port.h"

#include <err.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    LONGEST_GAP_US = 20000,
    VACANT_US = 5000,
    FROM_HOST = 0xd4,
    TO_HOST = 0xd5,
    SYNTAX_ERROR = 0x7f
};

static double real_time(void) {
    return 1e6 * tk_port_now();
}

static uint8_t checksum(const uint8_t *bytes, size_t count) {
    unsigned sum = 0;
    while (count > 0)
        sum -= bytes[--count];
    return (uint8_t)sum;
}

/* False when a client has left. */
static bool read_more(tk_serial_line *serial) {
    struct pollfd line = {serial->terminal.device, POLLIN, 0};
    poll(&line, 1, -1);
    ssize_t got =
        read(line.fd, serial->input + serial->count, sizeof serial->input - serial->count);
    if (got > 0) {
        serial->count += (size_t)got;
        serial->in_use = true;
    } else if (line.revents & POLLHUP && serial->in_use) {
        serial->count = 0;
        serial->in_use = false;
        return false;
    } else {
        usleep(VACANT_US);
    }
    return true;
}

/* A frame is 00 FF, a length and its checksum (after FF FF, a length of two bytes), the body and
 * its checksum. As on the chip, anything else is skipped in silence. Returns the command's size, or
 * 0. */
static size_t read_command(tk_serial_line *serial, uint8_t command[TK_PN532_BYTES]) {
    for (const uint8_t *in = serial->input;;) {
        bool wide = in[2] == 0xff && in[3] == 0xff;
        size_t head = wide ? 7 : 4, size = wide ? in[4] * 256U + in[5] : in[2];
        bool headed = in[0] == 0 && in[1] == 0xff && size >= 2 && size <= 1 + TK_PN532_BYTES &&
                      checksum(wide ? in + 4 : in + 2, wide ? 3 : 2) == 0;
        if (serial->count < head + (headed ? size + 1 : 0)) {
            if (!read_more(serial))
                return 0;
            continue;
        }
        bool sound = headed && in[head] == FROM_HOST && checksum(in + head, size + 1) == 0;
        size_t used = sound ? head + size + 1 : 1;
        if (sound)
            memcpy(command, in + head + 1, size - 1);
        memmove(serial->input, in + used, serial->count -= used);
        if (sound)
            return size - 1;
    }
}

static void put(const tk_serial_line *serial, const uint8_t *bytes, size_t size) {
    if (write(serial->terminal.device, bytes, size) != (ssize_t)size)
        warn("an answer was lost");
}

static void put_frame(const tk_serial_line *serial, const uint8_t *body, size_t size, bool struck) {
    uint8_t frame[TK_PN532_BYTES + 12] = {0, 0, 0xff, 0xff, 0xff, (uint8_t)(size >> 8)};
    size_t head = size > 0xff ? 8 : 5;
    frame[head - 2] = (uint8_t)size;
    frame[head - 1] = (uint8_t)(0 - size - (size >> 8));
    memcpy(frame + head, body, size);
    frame[head + size] = checksum(body, size);
    if (struck && serial->mishaps.chosen[TK_MISHAP_BAD_CHECKSUM])
        frame[head + size] ^= 1;
    if (struck && serial->mishaps.chosen[TK_MISHAP_BAD_PREAMBLE])
        put(serial, frame, 1); /* one zero too many */
    put(serial, frame, head + size + 2);
}

bool tk_serial_serve(tk_serial_line *serial, tk_chip *chip) {
    static const uint8_t ack[] = {0, 0, 0xff, 0, 0xff, 0}, refusal[] = {SYNTAX_ERROR};
    uint8_t command[TK_PN532_BYTES], answer[2 + TK_PN532_BYTES] = {TO_HOST};
    size_t size = read_command(serial, command);
    if (size == 0)
        return false;
    bool struck = tk_mishap_strikes(&serial->mishaps, chip, command[0]);
    if (serial->mishaps.chosen[TK_MISHAP_HUNG] && serial->mishaps.struck) {
        puts(struck ? "reader      hangs" : "reader      still hangs, and was sent more");
        return true;
    }
    put(serial, ack, sizeof ack);

    double arrived = real_time(),
           began = chip->now + fmin(arrived - serial->answered, LONGEST_GAP_US);
    chip->now = began;
    int count = tk_chip_pn532(chip).command(chip, command, size, answer + 2);
    if (serial->before_answer != NULL)
        serial->before_answer(serial->context);
    usleep((useconds_t)fmax(0, chip->now - began - (real_time() - arrived)));
    serial->answered = real_time();
    answer[1] = (uint8_t)(command[0] + 1);
    /* As on the chip, a host that has given up and sent more gets no answer. */
    struct pollfd line = {serial->terminal.device, POLLIN, 0};
    if (poll(&line, 1, 0) == 0)
        put_frame(serial, count < 0 ? refusal : answer, count < 0 ? 1 : 2 + (size_t)count, struck);
    return true;
}

tk_chip tk_serial_new_chip(tk_serial_line *serial, tk_nfc_link radio, unsigned *pause_cycles) {
    tk_chip chip = tk_chip_pn532_on(radio);
    chip.pause_cycles = pause_cycles;
    tk_mishap_start(&serial->mishaps, &chip);
    return chip;
}

void tk_serial_open(tk_serial_line *serial) {
    tk_terminal_open(&serial->terminal);
    close(serial->terminal.port);
    setvbuf(stdout, NULL, _IOLBF, 0);
    printf("The virtual reader is pn532_uart:%s\n", serial->terminal.path);
}

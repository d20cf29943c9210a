#include "ice40/wired.h"

#include <string.h>

#define CARRIER_MHZ 13.56
/* The board's oscillator is 100 ppm fast, so its clock slides past the carrier. */
#define PLL_MHZ (30 * 1.0001)

/* Seconds that have been simulated, on any board. */
static double now;

static void receive(tk_wired *board, uint8_t byte) {
    board->bytes++;
    if (board->taken == board->held)
        board->taken = board->held = 0;
    bool dead = board->last_byte != 0 && board->bytes > board->last_byte;
    if (!dead && board->bytes != board->lost_byte && board->held < sizeof board->inbox)
        board->inbox[board->held++] = byte ^ (board->bytes == board->changed_byte);
}

static unsigned carrier_cycle(void *context, unsigned pins) {
    tk_wired *board = context;
    bool load = *board->load, whisper = board->whisper != NULL && *board->whisper;
    board->load_cycles += load;
    board->whisper_cycles += whisper;
    *board->pins.pause = (pins & TK_NFC_PAUSE) != 0;
    if (board->each_cycle != NULL)
        board->each_cycle(board->context);
    board->owed += board->pins.config.clock_mhz / CARRIER_MHZ;
    while (board->owed >= 1) {
        int byte = tk_pins_clock(&board->pins);
        if (byte != TK_PINS_NOTHING)
            receive(board, (uint8_t)byte);
        board->owed--;
    }
    now += 1e-6 / CARRIER_MHZ;
    return load || whisper ? TK_NFC_LOAD : 0;
}

void tk_wired_open(tk_wired *board, const tk_model *model, unsigned leds_low, unsigned button_low) {
    double mhz = strcmp(model->top, "chip") == 0 ? PLL_MHZ : CARRIER_MHZ;
    *board = (tk_wired){.coil = tk_nfc_field_new(64, 1, 1)}; /* its twin goes unused */
    board->coil.device = (tk_nfc_device){.context = board, .clock = carrier_cycle};
    tk_pins_open(&board->pins, model, (tk_pins_config){mhz, 0, leds_low, button_low, 1});
    board->load = tk_sim_byte(board->pins.sim, "o_load");
    if (tk_sim_has_pin(board->pins.sim, "o_whisper"))
        board->whisper = tk_sim_byte(board->pins.sim, "o_whisper");
    tk_wired_lit_after(board, 100);
}

bool tk_wired_connect(tk_wired *board) {
    static const volatile sig_atomic_t never;
    board->host = (tk_board){.port = {.path = "the board", .interrupted = &never}, .timeout = 1};
    board->changed_byte = board->lost_byte = board->last_byte = 0;
    return tk_board_connect(&board->host);
}

unsigned tk_wired_lit_after(tk_wired *board, unsigned us) {
    tk_nfc_field_wait(&board->coil, tk_nfc_cycles(us));
    return tk_pins_lit(&board->pins);
}

/* ---- port.h ---- */

bool tk_port_open(tk_port *port) {
    tk_wired *board = (tk_wired *)port;
    board->taken = board->held;
    return port->open = true;
}

void tk_port_close(tk_port *port) {
    port->open = false;
}

double tk_port_now(void) {
    return now;
}

bool tk_port_write(tk_port *port, const uint8_t *bytes, size_t size, double deadline) {
    tk_wired *board = (tk_wired *)port;
    (void)deadline;
    tk_wired_lit_after(board, board->latency_us);
    for (size_t i = 0; i < size; i++)
        while (!tk_pins_send(&board->pins, bytes[i]))
            tk_nfc_field_wait(&board->coil, 1);
    port->sent += size;
    return true;
}

bool tk_port_read(tk_port *port, uint8_t *byte, double deadline) {
    tk_wired *board = (tk_wired *)port;
    while (board->taken == board->held) {
        if (now >= deadline)
            return false;
        tk_nfc_field_wait(&board->coil, 1);
    }
    *byte = board->inbox[board->taken++];
    port->received++;
    return true;
}

/* Usage: virtual [CLOCK_MHZ LEDS_LOW BUTTON_LOW]
 * The virtual board: the model that is linked in, RTL or bitstream, behind a pseudo-terminal. */
#include "bench/number.h"
#include "board/board.h"
#include "board/pins.h"
#include "board/terminal.h"

#include <err.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    SLICE_CLOCKS = 1000,
    /* For so long after a byte, the board may start a reply or change an LED. */
    BUSY_CLOCKS = 3000,
    IDLE_MILLISECONDS = 20,
    NAMED_LEDS = 5
};

typedef struct {
    const char *leds[NAMED_LEDS];
    const char *attack; /* what the button makes Eve do */
} board_words;

static const board_words slot_words = {{"ready", "distil", "reconcile", "key", "alarm"},
                                       "floods the air"};
static const board_words desk_words = {{"ready", "field", "pause", "key", "alarm"},
                                       "fills a pause"};

#define DESK_MHZ 13.56

typedef struct {
    const board_words *words;
    tk_pins pins;
    tk_terminal terminal;
    uint8_t waiting[4096];
    size_t next, count;
    uint64_t busy_until;
    unsigned lit;
    bool pressed, replying;
} virtual_board;

static void show_leds(virtual_board *board) {
    board->lit = tk_pins_lit(&board->pins);
    printf("LEDs ");
    for (unsigned i = 0; i < board->pins.leds.bits; i++)
        printf("  (%c) %s", board->lit >> i & 1 ? '*' : ' ',
               i < NAMED_LEDS ? board->words->leds[i] : "spare");
    printf("\n");
}

/* Each line toggles the button. False once there is no keyboard. */
static bool read_keyboard(virtual_board *board) {
    char key = 0;
    if (read(STDIN_FILENO, &key, 1) != 1)
        return false;
    if (key == '\n') {
        tk_pins_press(&board->pins, board->pressed ^= true);
        if (board->pressed)
            printf("button  pressed: Eve %s\n", board->words->attack);
        else
            puts("button  released");
    }
    return true;
}

static void read_host(virtual_board *board) {
    ssize_t count = read(board->terminal.device, board->waiting, sizeof board->waiting);
    board->next = 0;
    board->count = count > 0 ? (size_t)count : 0;
}

static void run_slice(virtual_board *board) {
    uint8_t reply[SLICE_CLOCKS];
    size_t size = 0;
    for (unsigned i = 0; i < SLICE_CLOCKS; i++) {
        if (board->next < board->count && tk_pins_send(&board->pins, board->waiting[board->next]))
            board->next++;
        int byte = tk_pins_clock(&board->pins);
        if (byte != TK_PINS_NOTHING)
            reply[size++] = (uint8_t)byte;
        if (tk_pins_lit(&board->pins) != board->lit)
            show_leds(board);
    }
    if (size > 0)
        board->replying = reply[size - 1] < TK_FRAME_DAMAGED;
    if (size > 0 || board->replying || board->next < board->count)
        board->busy_until = board->pins.clocks + BUSY_CLOCKS;
    /* As on a real line, what nobody reads is lost. */
    if (size > 0 && write(board->terminal.device, reply, size) < 0)
        warn("a reply was lost");
}

int main(int argc, char **argv) {
    static virtual_board board;
    const tk_model *model = tk_model_at(0);
    uint64_t wiring[] = {tk_model_parameter(model, "CLOCK_MHZ", 12), 0, 0};
    for (int i = 1; i < argc; i++)
        if (argc != 4 || !tk_parse_number(argv[i], &wiring[i - 1]))
            errx(2, "usage: virtual [CLOCK_MHZ LEDS_LOW BUTTON_LOW]");
    bool desk = strcmp(model->top, "tk_board_desk") == 0;
    board.words = desk ? &desk_words : &slot_words;
    tk_pins_open(&board.pins, model,
                 (tk_pins_config){desk ? DESK_MHZ : (double)wiring[0], 0, (unsigned)wiring[1],
                                  wiring[2] != 0, (uint64_t)getpid()});
    tk_terminal_open(&board.terminal);
    /* In the background of a shell, lose the keyboard rather than be stopped. */
    signal(SIGTTIN, SIG_IGN);
    setvbuf(stdout, NULL, _IOLBF, 0);
    printf("The virtual board is on %s\nIn another terminal: build/tagkey %s --port %s\n"
           "Enter presses or releases Eve's button. Ctrl-C switches the board off.\n",
           board.terminal.path, tk_model_parameter(model, "CARD", 0) ? "enrol" : "pair",
           board.terminal.path);
    show_leds(&board);

    struct pollfd inputs[] = {{board.terminal.device, POLLIN, 0}, {STDIN_FILENO, POLLIN, 0}};
    for (;;) {
        /* An idle board's clock only slows down, so a wrong guess about idleness is harmless. */
        poll(inputs, 2, board.pins.clocks < board.busy_until ? 0 : IDLE_MILLISECONDS);
        if (inputs[0].revents && board.next == board.count) {
            read_host(&board);
            board.busy_until = board.pins.clocks + BUSY_CLOCKS;
        }
        if (inputs[1].revents && !read_keyboard(&board))
            inputs[1].fd = -1;
        run_slice(&board);
    }
}

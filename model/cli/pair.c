/* tagkey pair: one pairing with a board on a serial port. A board that turns out to hold the NFC
 * tag or the card is handed on to nfc_pair.c. */
#include "cli/file.h"
#include "cli/reader.h"
#include "cli/report.h"
#include "twin/allocate.h"

#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    tk_options options; /* with the board's tag, once it is known */
    tk_board board;
    char found_port[PATH_MAX];
    tk_plan2 plan;
    tk_status status;
    tk_report2 report;
    tk_advice advice;
    bool finished; /* the board has told `result` */
    tk_board_result result;
    uint8_t key[TK_MAX_KEY_BYTES];
    char message[TK_BOARD_MESSAGE_BYTES + 1];
} pairing;

bool tk_find_slot_attack(const char *name, unsigned *code) {
    for (*code = 0; tk_board_attacks[*code] != NULL; ++*code)
        if (name == NULL || strcmp(name, tk_board_attacks[*code]) == 0)
            return true;
    *code = 0;
    return false;
}

/* With `any_form`, the board may yet turn out to hold the NFC tag. */
static bool find_attack(const char *name, bool any_form, unsigned *code) {
    if (tk_find_slot_attack(name, code) || (any_form && strcmp(name, TK_FILL) == 0))
        return true;
    tk_complain("--attack needs one of the board's attacks, not '%s':", name);
    for (unsigned i = 0; tk_board_attacks[i] != NULL; i++)
        fprintf(stderr, "  %s\n", tk_board_attacks[i]);
    if (any_form)
        fputs("  " TK_FILL " (for the NFC tag)\n", stderr);
    return false;
}

/* The options that were left out get the defaults of the board's form. */
static bool adopt_tag(tk_options *options, const tk_config2 *tag) {
    tk_config2 *config = &options->config;
    if (!tk_options_settle(options, tk_slot_form(tag->form)))
        return false;
    if (tag->form != TK_BUFFERED) {
        if (tk_options_given(options, "--key-bits") && config->key_bits != tag->key_bits) {
            tk_complain("this board's tag makes a %u-bit key: leave --key-bits out", tag->key_bits);
            return false;
        }
        config->key_bits = tag->key_bits;
    }
    config->hash_bits = tag->hash_bits;
    config->memory_bits = tag->memory_bits;
    config->group = tag->group;
    config->few_round_trips = tag->few_round_trips;
    return true;
}

/* Says where the board cannot do as was planned, and what that costs. */
static void compare_plans(const tk_options *options, const tk_plan2 *wanted, const tk_plan2 *used) {
    unsigned down = wanted->down_repetition, up = wanted->up_repetition;
    unsigned chips = used->up_repetition;
    if ((tk_options_given(options, "--down-noise") &&
         used->config.down_noise > wanted->config.down_noise) ||
        (tk_options_given(options, "--up-noise") &&
         used->config.up_noise > wanted->config.up_noise))
        tk_complain("note: on the board, clean slots too meet the channel's noise, %g",
                    options->channel_noise);
    if (down != up)
        tk_complain("note: the board has one repetition, so each clean slot takes %u chips, not %u "
                    "from the reader and %u from the tag",
                    chips, down, up);
    if (chips == TK_BOARD_MAX_REPETITION && used->clean_log2 > wanted->clean_log2)
        tk_complain("note: the board's modem stops at %u chips, so the bound on a wrong clean slot "
                    "is 2^%.1f, not 2^%.1f",
                    chips, used->clean_log2, wanted->clean_log2);
}

static void show_progress(void *context, const tk_report *report) {
    (void)context;
    const char *phase = report->phase <= TK_DISTIL   ? "distil"
                        : report->phase == TK_QUERY  ? "reconcile"
                        : report->phase <= TK_VERIFY ? "verify"
                                                     : "amplify";
    fprintf(stderr, "\r%-11s %" PRIu32 " slots, %" PRIu32 " bits kept   ", phase, report->slots,
            report->distilled_bits);
}

bool tk_read_board_message(const tk_board_result *result, const uint8_t *key, unsigned key_bits,
                           char message[TK_BOARD_MESSAGE_BYTES + 1]) {
    const uint8_t *pad = key + key_bits / 8 - TK_BOARD_MESSAGE_BYTES;
    for (unsigned i = 0; i < TK_BOARD_MESSAGE_BYTES; i++)
        message[i] = (char)(result->ciphertext[i] ^ pad[i]);
    message[TK_BOARD_MESSAGE_BYTES] = '\0';
    return result->accepted && strcmp(message, TK_BOARD_MESSAGE) == 0;
}

static void read_message(pairing *p) {
    if (!tk_read_board_message(&p->result, p->key, p->plan.config.key_bits, p->message))
        tk_port_fail(&p->board.port, "the tag's message does not decrypt: it has another key");
}

static void pair(pairing *p) {
    tk_link link = tk_board_link(&p->board);
    link.progress = isatty(STDERR_FILENO) ? show_progress : NULL;
    tk_random random = tk_os_random();
    void *workspace = tk_allocate(p->plan.workspace_bytes);
    p->status =
        tk_pair2(&p->plan, &link, &random, workspace, p->plan.workspace_bytes, p->key, &p->report);
    free(workspace);
    if (link.progress != NULL)
        fprintf(stderr, "\r%50s\r", "");
    p->finished = !tk_interrupted && tk_board_finish(&p->board, &p->result);
    if (p->finished && p->status == TK_OK)
        read_message(p);
    else if (p->finished && !p->result.eve_sent) /* no setting is a cure for her */
        p->advice = tk_advise(&p->options, &p->plan, p->status, &p->report);
}

/* Returns TK_EXIT_OK if there is an outcome to report. Otherwise it has said why not. */
static int attempt(pairing *p) {
    tk_board *board = &p->board;
    if (!tk_choose_seed(&p->options, &board->settings.nonce))
        return TK_EXIT_FAILED;
    board->serial = (uint8_t)board->settings.nonce;
    if (!tk_find_board(board, p->found_port) || !tk_board_connect(board) ||
        board->holds != TK_HOLDS_SLOT_FORM)
        return TK_EXIT_OK;
    tk_options_recommend(&p->options);
    if (!adopt_tag(&p->options, &board->tag) ||
        !find_attack(p->options.attack, false, &board->settings.attack))
        return TK_EXIT_USAGE;
    if (!tk_plan_or_advise(&p->plan, &p->options))
        return TK_EXIT_FAILED;
    const tk_plan2 wanted = p->plan;
    if (tk_board_tune(board, &p->plan, p->options.channel_noise)) {
        compare_plans(&p->options, &wanted, &p->plan);
        pair(p);
    }
    return TK_EXIT_OK;
}

/* NULL if the link did its job, whatever became of the pairing. */
static const char *link_error(const pairing *p) {
    if (tk_interrupted)
        return "interrupted: no key was kept";
    return p->board.port.error[0] != '\0' ? p->board.port.error : NULL;
}

static void tell(const pairing *p, const char *error) {
    const tk_board *board = &p->board;
    bool agreed = p->status == TK_OK;
    const char *state = p->result.accepted ? "accepted" : p->result.alarm ? "alarm" : "waiting";
    tk_hex ciphertext = tk_to_hex(p->result.ciphertext, 64);
    tk_print("board       %s\n", board->port.path);
    tk_tell_config(&p->plan.config);
    tk_tell_pairing(&p->plan, p->status, &p->report, &p->advice);
    tk_print("tag         %s; Eve added %senergy\n", state, p->result.eve_sent ? "" : "no ");
    tk_print_key("reader key", agreed ? p->key : NULL, p->options.config.key_bits);
    if (agreed)
        tk_print(
            "message     %s from the tag decrypts to \"%s\", as expected\n"
            "note        the board's noise and randomness are emulated: not a key for real use\n",
            ciphertext.digits, p->message);
    tk_json_text("link_error", error);
    tk_json_text("port", board->port.path);
    tk_json_text("attack", tk_board_attacks[board->settings.attack]);
    tk_json_count("repetition", board->settings.repetition);
    tk_json_count("bytes_sent", board->port.sent);
    tk_json_count("bytes_received", board->port.received);
    tk_json_number("wire_seconds", tk_board_wire_seconds(board));
    tk_json_text("tag_state", p->finished ? state : NULL);
    tk_json_bool("eve_sent", p->result.eve_sent);
    tk_json_text("ciphertext", agreed ? ciphertext.digits : NULL);
    tk_json_text("message", agreed ? p->message : NULL);
}

static bool conclude(pairing *p, tk_file *key_file) {
    const char *error = link_error(p);
    /* The hello, and each try's start and result, are round trips too. */
    p->report.common.round_trips = p->board.round_trips;
    if (error != NULL) {
        p->status = TK_LINK_FAILED;
        tk_complain("%s", error);
        if (p->board.port.path == NULL)
            tk_list_ports();
    }
    if (p->status == TK_OK && !tk_store_key(key_file, p->key, p->options.config.key_bits))
        return false;
    if (p->options.json || error == NULL)
        tell(p, error);
    return p->status == TK_OK;
}

/* The port has been closed, and is opened anew as any NFC reader is. */
static int hand_over(pairing *p) {
    if (!tk_options_settle(&p->options, tk_forms))
        return TK_EXIT_USAGE;
    if (p->options.gain != 0) {
        tk_complain("--gain is for an NFC reader: leave it out, or add --tag nfc to look for one");
        return TK_EXIT_USAGE;
    }
    p->options.port = p->board.port.path;
    return tk_nfc_pair_command(&p->options);
}

int tk_pair_command(const tk_options *options) {
    pairing p = {.options = *options,
                 .board = {.port = {.path = options->port, .interrupted = &tk_interrupted},
                           .timeout = options->timeout},
                 .plan = {.config = options->config},
                 .report = {.size = sizeof p.report},
                 .status = TK_LINK_FAILED};
    if (!find_attack(options->attack, options->tag == NULL, &p.board.settings.attack))
        return TK_EXIT_USAGE;
    tk_catch_signals();
    tk_file key_file;
    if (!tk_file_begin(&key_file, options->key_file, options->force))
        return TK_EXIT_FAILED;

    int code = attempt(&p);
    tk_port_close(&p.board.port);
    if (p.board.holds != TK_HOLDS_SLOT_FORM && link_error(&p) == NULL) {
        tk_file_discard(&key_file);
        code = hand_over(&p);
    } else if (code == TK_EXIT_OK && !conclude(&p, &key_file)) {
        code = TK_EXIT_FAILED;
    }
    tk_file_discard(&key_file);
    tk_wipe(&p, sizeof p);
    return code;
}

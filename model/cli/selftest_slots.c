/* selftest's steps for a board with a slot form. Its noise and randomness are emulated, so there is
 * no source to measure. */
#include "cli/selftest.h"
#include "twin/allocate.h"

#include <math.h>

/* The request for the tag's verdict is short, and changes nothing. */
static bool latency(tk_selftest *test) {
    enum {
        ROUND_TRIPS = 15
    };
    double sum_ms = 0, most_ms = 0;
    for (unsigned i = 0; i < ROUND_TRIPS; i++) {
        const double began = tk_port_now();
        if (!tk_board_finish(&test->reader.board, &(tk_board_result){0}))
            return false;
        const double ms = 1e3 * (tk_port_now() - began);
        sum_ms += ms;
        most_ms = fmax(most_ms, ms);
    }
    tk_selftest_line(test, "link", TK_LINE_OK, "a round trip takes %.1f ms, and at most %.1f",
                     sum_ms / ROUND_TRIPS, most_ms);
    tk_json_number("mean_ms", sum_ms / ROUND_TRIPS);
    tk_json_number("most_ms", most_ms);
    return true;
}

typedef struct {
    tk_status status;
    unsigned tries;
    tk_board_result tag;
} outcome;

/* No key leaves this function, nor the message that is encrypted with it. */
static outcome pair_once(tk_board *board, const tk_plan2 *plan) {
    const tk_link link = tk_board_link(board);
    const tk_random random = tk_os_random();
    uint8_t key[TK_MAX_KEY_BYTES];
    char message[TK_BOARD_MESSAGE_BYTES + 1];
    tk_report2 report = {.size = sizeof report};
    outcome result = {.status = TK_RANDOM_FAILED};
    if (!random.fill(random.context, (uint8_t *)&board->settings.nonce,
                     sizeof board->settings.nonce))
        return result;
    /* Whatever Eve sent before is no part of this pairing. */
    board->started = board->eve_sent = false;

    void *workspace = tk_allocate(plan->workspace_bytes);
    result.status = tk_pair2(plan, &link, &random, workspace, plan->workspace_bytes, key, &report);
    free(workspace);
    result.tries = report.tries;
    if (tk_board_finish(board, &result.tag) && result.status == TK_OK &&
        !tk_read_board_message(&result.tag, key, plan->config.key_bits, message))
        result.status = TK_BROKEN;
    tk_wipe(key, sizeof key);
    tk_wipe(result.tag.ciphertext, sizeof result.tag.ciphertext);
    return result;
}

/* A few honest pairings in a thousand abort by chance, so the first that does is repeated. */
static bool pairings(tk_selftest *test, const tk_plan2 *plan) {
    tk_pairing_tally tally = {0};
    for (bool forgiven = false; tally.count < test->reader.options.pairings;) {
        const double began = tk_port_now();
        const outcome result = pair_once(&test->reader.board, plan);
        if (!tk_selftest_goes_on(test))
            return false;
        tally.tries += result.tries;
        tally.seconds += tk_port_now() - began;
        if (result.status != TK_OK && result.status != TK_BROKEN && !forgiven) {
            forgiven = true;
            continue;
        }
        tally.count++;
        tally.outcomes[result.status]++;
    }
    tk_selftest_tell_pairings(test, &tally, plan->config.key_bits);
    return true;
}

static bool eve(tk_selftest *test, const tk_plan2 *plan) {
    tk_board *board = &test->reader.board;
    tk_find_slot_attack("flood", &board->settings.attack);
    const outcome result = pair_once(board, plan);
    if (!tk_selftest_goes_on(test))
        return false;
    bool refused = result.status != TK_OK && result.status != TK_BROKEN;
    tk_selftest_tell_eve(test, result.status, result.tag.eve_sent,
                         refused && result.tag.eve_sent && result.tag.alarm);
    return true;
}

void tk_selftest_slots(tk_selftest *test) {
    tk_board *board = &test->reader.board;
    tk_plan2 plan;
    if (!latency(test)) {
        tk_selftest_cut_short(test, "link");
        return;
    }
    const tk_status status = tk_make_plan2(&plan, sizeof plan, &board->tag);
    if (status != TK_OK)
        tk_selftest_line(test, "pairings", TK_LINE_FAILED, "%s", tk_status_text(status));
    else if (!tk_board_tune(board, &plan, board->tag.noise) || !pairings(test, &plan))
        tk_selftest_cut_short(test, "pairings");
    else if (tk_selftest_can_try_eve(test) && !eve(test, &plan))
        tk_selftest_cut_short(test, "eve");
}

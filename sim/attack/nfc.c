/* Usage: nfc SEED [--full]
 * The lab's attacks on the C and the Verilated NFC tag, and on one that whispers to a reader that
 * misses every draw it has not asked for. Then each pause of a pairing is filled,
 * split and stretched in turn: on the RTL a sample of them. --full does only that, for all. */
#include "bench/nfc_device.h"
#include "bench/number.h"
#include "lab/nfc_eve.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    AGREED,
    REFUSED,
    BROKEN
};

static bool run_attack(tk_nfc_experiment experiment, tk_nfc_device rtl) {
    const tk_nfc_attack *attack = experiment.attack;
    unsigned broken = 0, pairings = 40;
    tk_verdict c = {0};
    for (unsigned i = pairings; i-- > 0; broken += c.breaks != 0)
        c = tk_nfc_trial(&experiment, i);
    experiment.field.device = rtl;
    tk_verdict v = tk_nfc_trial(&experiment, 0);
    bool passed = broken == (attack->outside_model ? pairings : 0) && v.status == c.status &&
                  v.breaks == c.breaks && v.report.tries == c.report.tries;
    printf("%sok - %s breaks %u of %u %spairings of the C tag, and goes alike on the RTL\n",
           passed ? "" : "not ", attack->name, broken, pairings,
           experiment.whispered ? "whispered " : "");
    return passed;
}

static tk_nfc_experiment experiment_on(const tk_model *model, const tk_nfc_attack *attack,
                                       uint64_t seed) {
    tk_nfc_config config = tk_nfc_config_of(model);
    tk_nfc_experiment experiment = tk_nfc_experiment_for(&config, attack, seed);
    experiment.whispered = experiment.field.twin.whispers = tk_model_whispers(model);
    return experiment;
}

static bool run_attacks(const tk_model *model, uint64_t seed) {
    tk_nfc_device rtl = tk_nfc_device_open(model, seed + 1);
    bool passed = true;
    for (unsigned i = 0; i < tk_nfc_attack_count; i++)
        passed &= run_attack(experiment_on(model, &tk_nfc_attacks[i], seed), rtl);
    tk_nfc_device_close(rtl);
    return passed;
}

/* The user's mistake, which also shows that the reader in these trials does miss the RTL's draws.
 */
static bool beats_a_reader_that_was_not_told(const tk_model *model, uint64_t seed) {
    tk_nfc_experiment experiment = experiment_on(model, tk_nfc_find_attack("preload-draw"), seed);
    experiment.whispered = false;
    experiment.field.device = tk_nfc_device_open(model, seed + 1);
    bool passed = tk_nfc_trial(&experiment, 0).breaks >> TK_KEY_KNOWN & 1;
    printf("%sok - preload-draw beats tk_nfc_pair with RTL that whispers\n", passed ? "" : "not ");
    tk_nfc_device_close(experiment.field.device);
    return passed;
}

static struct {
    tk_nfc_tampering how;
    unsigned stride, outcomes[BROKEN + 1];
    bool child;
} sweep;

/* At a pause the process forks, to save replaying the pairing so far. The child tampers with it.
 * It holds the field up too, so that a tag which accepts alone is seen. */
static uint64_t tamper_once(void *context, uint32_t pause) {
    tk_nfc_eve *eve = context;
    if (sweep.child || sweep.stride == 0 || pause % sweep.stride != 0)
        return 0;
    tk_rng rng = tk_rng_split(eve->experiment->seed, pause);
    pid_t child = fork();
    int status = 0;
    eve->field.held_up = sweep.child = child == 0;
    if (sweep.child)
        return tk_nfc_filling(sweep.how, eve->field.pause_cycles, &rng);
    bool ended = child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status);
    sweep.outcomes[ended && WEXITSTATUS(status) < BROKEN ? WEXITSTATUS(status) : BROKEN]++;
    return 0;
}

static tk_nfc_heard one_try(tk_nfc_eve *eve) {
    eve->field.fill = tamper_once;
    return eve->tries == 1 ? tk_nfc_relay(eve) : TK_NFC_FAULT;
}

/* A fill must always be refused, and a split never noticed. A stretch may turn a 0 into a 1. */
static bool tamper_in_turn(tk_nfc_experiment experiment, tk_nfc_tampering how, unsigned stride) {
    static const char *const done[] = {"filled", "split", "stretched"};
    static const tk_nfc_attack attack = {.answer = one_try};
    uint64_t index = 0;
    experiment.attack = &attack;
    memset(&sweep, 0, sizeof sweep);
    while (index < 20 && tk_nfc_trial(&experiment, index).status != TK_OK)
        index++;
    sweep.how = how;
    sweep.stride = stride;
    tk_verdict v = tk_nfc_trial(&experiment, index);
    if (sweep.child)
        _exit(v.breaks != 0 ? BROKEN : v.status == TK_OK ? AGREED : REFUSED);

    const unsigned *n = sweep.outcomes;
    bool passed = v.status == TK_OK && n[BROKEN] == 0 && (n[AGREED] > 0) == (how != TK_NFC_FILL) &&
                  (n[REFUSED] > 0) == (how != TK_NFC_SPLIT);
    printf("%sok - 1 pause in %u %s in turn, on the %s: %u agreed, %u refused, %u broken\n",
           passed ? "" : "not ", stride, done[how], experiment.field.device.clock ? "RTL" : "C tag",
           n[AGREED], n[REFUSED], n[BROKEN]);
    return passed;
}

int main(int argc, char **argv) {
    uint64_t seed = 0;
    if (argc < 2 || !tk_parse_number(argv[1], &seed))
        return 2;
    bool full = argc > 2 && strcmp(argv[2], "--full") == 0, passed = true;
    printf("# seed %" PRIu64 "\n", seed);
    const tk_model *model = tk_model_named("quick_nfc"), *whisperer = tk_model_named("whisper_nfc");
    if (!full) {
        passed &= run_attacks(model, seed);
        passed &= run_attacks(whisperer, seed);
        passed &= beats_a_reader_that_was_not_told(whisperer, seed);
    }
    tk_nfc_device rtl = tk_nfc_device_open(model, seed + 1);
    for (tk_nfc_tampering how = TK_NFC_FILL; how <= TK_NFC_STRETCH; how++) {
        tk_nfc_experiment experiment = experiment_on(model, NULL, seed);
        passed &= full || tamper_in_turn(experiment, how, 1);
        experiment.field.device = rtl;
        passed &= tamper_in_turn(experiment, how, full ? 1 : 41);
    }
    tk_nfc_device_close(rtl);
    return !passed;
}

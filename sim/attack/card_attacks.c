/* Usage: card-attacks SEED [--full]
 * Each of the lab's attacks on the card: on its twin, and once on the Verilated card. Then the
 * same for a card that whispers. Its silences are longer, so all of that on the RTL takes minutes:
 * without --full, only the attacks that a missed draw could help go there. */
#include "bench/card_device.h"
#include "bench/nfc_device.h"
#include "bench/number.h"
#include "lab/card_trial.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    TRIALS = 4
};

static bool concerns_whispers(const char *attack) {
    static const char *const names[] = {"none", "preload-draw", "pad-draw", "silence"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (strcmp(attack, names[i]) == 0)
            return true;
    return false;
}

static bool run_attack(tk_card_experiment experiment, tk_card_logic rtl, bool full) {
    const tk_attack attack = tk_card_attack_at(experiment.attack);
    bool whispered = experiment.pairing.whispered;
    bool on_rtl = full || !whispered || concerns_whispers(attack.name);
    unsigned broken = 0;
    tk_verdict c = {0};
    for (unsigned i = TRIALS; i-- > 0; broken += c.breaks != 0)
        c = tk_card_trial(&experiment, i);
    bool passed = broken == (attack.outside_model ? TRIALS : 0);
    if (on_rtl) {
        experiment.logic = rtl;
        tk_verdict v = tk_card_trial(&experiment, 0);
        passed &= v.status == c.status && v.breaks == c.breaks && v.report.tries == c.report.tries;
    }
    printf("%sok - %s wins %u of %u against the %sC card%s\n", passed ? "" : "not ", attack.name,
           broken, TRIALS, whispered ? "whispering " : "",
           on_rtl ? ", and goes alike on the RTL" : "");
    return passed;
}

static bool run_attacks(const tk_model *model, uint64_t seed, bool full) {
    tk_card_config config = TK_CARD_DEFAULTS;
    config.pairing.quiet = tk_card_quiet_of(model);
    tk_rtl_card rtl = tk_rtl_card_on(tk_sim_open(model, seed + 1));
    tk_card_experiment experiment = {tk_nfc_experiment_for(&config.pairing, NULL, seed),
                                     .attack = 0};
    experiment.pairing.whispered = experiment.pairing.field.twin.whispers =
        tk_model_whispers(model);
    bool passed = true;
    for (; tk_card_attack_at(experiment.attack).name != NULL; experiment.attack++)
        passed &= run_attack(experiment, tk_rtl_card_logic(&rtl), full);
    tk_sim_close(rtl.sim);
    return passed;
}

int main(int argc, char **argv) {
    uint64_t seed = 0;
    if (argc < 2 || !tk_parse_number(argv[1], &seed))
        return 2;
    bool full = argc > 2 && strcmp(argv[2], "--full") == 0;
    printf("# seed %" PRIu64 "\n", seed);
    bool passed = run_attacks(tk_model_named("quick_card"), seed, full);
    passed &= run_attacks(tk_model_named("whisper_card"), seed, full);
    return !passed;
}

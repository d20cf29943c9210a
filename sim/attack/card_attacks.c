/* Usage: card-attacks SEED
 * Each of the lab's attacks on the card: on its twin, and once on the Verilated card. */
#include "bench/card_device.h"
#include "bench/number.h"
#include "lab/card_trial.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    TRIALS = 4
};

static bool run_attack(tk_card_experiment experiment, tk_card_logic rtl) {
    const tk_attack attack = tk_card_attack_at(experiment.attack);
    unsigned broken = 0;
    tk_verdict c = {0};
    for (unsigned i = TRIALS; i-- > 0; broken += c.breaks != 0)
        c = tk_card_trial(&experiment, i);
    experiment.logic = rtl;
    tk_verdict v = tk_card_trial(&experiment, 0);
    bool passed = broken == (attack.outside_model ? TRIALS : 0) && v.status == c.status &&
                  v.breaks == c.breaks && v.report.tries == c.report.tries;
    printf("%sok - %s wins %u of %u against the C card, and goes alike on the RTL\n",
           passed ? "" : "not ", attack.name, broken, TRIALS);
    return passed;
}

int main(int argc, char **argv) {
    uint64_t seed = 0;
    if (argc != 2 || !tk_parse_number(argv[1], &seed))
        return 2;
    printf("# seed %" PRIu64 "\n", seed);
    tk_card_config config = TK_CARD_DEFAULTS;
    config.pairing.quiet = tk_card_quiet_of(tk_model_at(0));
    tk_rtl_card rtl = tk_rtl_card_on(tk_sim_open(tk_model_at(0), seed + 1));
    tk_card_experiment experiment = {tk_nfc_experiment_for(&config.pairing, NULL, seed),
                                     .attack = 0};
    bool passed = true;
    for (; tk_card_attack_at(experiment.attack).name != NULL; experiment.attack++)
        passed &= run_attack(experiment, tk_rtl_card_logic(&rtl));
    tk_sim_close(rtl.sim);
    return !passed;
}

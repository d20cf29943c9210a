/* Usage: card SEED
 * A card's life: the C reader and the Verilated tk_card, joined only by the field. It fails unless
 * each step ends as it says. */
#include "bench/card_device.h"
#include "bench/number.h"
#include "cli/output.h"
#include "lab/card_desk.h"

#include <stdio.h>

/* A desk with a blank Verilated card on it. */
typedef struct {
    tk_desk desk;
    tk_rtl_card rtl;
} rig;

static void open_rig(rig *r, uint64_t seed) {
    const tk_model *model = tk_model_at(0);
    r->rtl = tk_rtl_card_on(tk_sim_open(model, seed));
    tk_desk_open(&r->desk, tk_card_quiet_of(model), seed);
    tk_desk_use(&r->desk, tk_rtl_card_logic(&r->rtl));
}

/* Makes one call, on a tap of its own, and tells how it went. */
static bool step(const char *name, tk_desk *desk, tk_status (*call)(tk_desk *desk),
                 tk_status wanted, const char *success) {
    tk_status status = call(desk);
    printf("%-12s", name);
    if (status == TK_OK)
        printf("%s %s, %.1f ms after field on\n",
               tk_to_hex(desk->report.uid, 8 * TK_CARD_UID_BYTES).digits, success,
               desk->report.air_us / 1e3);
    else
        printf("refused: %s\n", tk_status_text(status));
    return status == wanted;
}

static bool power_off(tk_desk *desk) {
    tk_nfc_field_wait(&desk->field, TK_NFC_BIT);
    puts("power off   the card has only its memory now");
    return !desk->field.on;
}

/* A forger copies all that a reader can see of the card, and enrols the copy on a reader of her
 * own. */
static bool refuse_copy(rig *copy, const tk_desk *original) {
    uint8_t public[TK_MEMORY_PUBLIC_BYTES];
    tk_card_memory_get(&original->card.memory, 0, public, sizeof public);
    tk_card_memory_put(&copy->desk.card.memory, 0, public, sizeof public);
    if (tk_desk_enrol(&copy->desk) != TK_OK)
        return false;
    copy->desk.store = original->store;
    return step("a copy", &copy->desk, tk_desk_verify, TK_WRONG_KEY, "passed");
}

static bool live(rig *card, rig *copy) {
    tk_desk *desk = &card->desk;
    if (!step("enrol", desk, tk_desk_enrol, TK_OK, "has kept a new key") || !power_off(desk) ||
        !step("verify", desk, tk_desk_verify, TK_OK, "has proved its key") ||
        !refuse_copy(copy, desk))
        return false;
    /* The old owner keeps a backup, in which the key is still good. */
    const tk_ram_store old_keys = desk->store;
    if (!step("release", desk, tk_desk_release, TK_OK, "has erased its key"))
        return false;
    desk->store = (tk_ram_store){0};
    if (!step("new owner", desk, tk_desk_enrol, TK_OK, "has kept a new key") ||
        !step("verify", desk, tk_desk_verify, TK_OK, "has proved its key"))
        return false;
    desk->store = old_keys;
    return step("old key", desk, tk_desk_verify, TK_WRONG_KEY, "passed");
}

int main(int argc, char **argv) {
    static rig card, copy;
    uint64_t seed = 0;
    if (argc != 2 || !tk_parse_number(argv[1], &seed)) {
        fprintf(stderr, "Usage: %s SEED\n", argv[0]);
        return 2;
    }
    open_rig(&card, seed);
    open_rig(&copy, ~seed);
    puts("\n4. The card lives its life, on one tap after another");
    bool as_told = live(&card, &copy);
    tk_sim_close(card.rtl.sim);
    tk_sim_close(copy.rtl.sim);
    if (!as_told)
        fputs("The demo failed: that step should not have ended so.\n", stderr);
    return !as_told;
}

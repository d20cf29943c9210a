/* The card's calls through the drivers of both reader chips and their models, in simulated time. */
#include "unit/unit.h"

#include "lab/card_desk.h"
#include "reader/chip.h"

enum {
    CARDS = 20
};

typedef struct {
    unsigned done;
    double enrol, verify, release; /* mean milliseconds from field on */
} figures;

static double timed(tk_status (*call)(tk_desk *), tk_desk *desk, bool *done) {
    desk->link.clock(desk->link.context, 10000); /* between two taps */
    *done &= call(desk) == TK_OK;
    return desk->report.air_us / 1e3 / CARDS;
}

static figures measure(tk_rng *rng, bool pn532, unsigned power_up_us) {
    static tk_desk desk;
    const tk_card_config defaults = TK_CARD_DEFAULTS;
    figures f = {0};
    for (unsigned i = 0; i < CARDS; i++) {
        tk_desk_open(&desk, defaults.pairing.quiet, tk_rng_next(rng));
        desk.field.power_up_cycles = (uint32_t)tk_nfc_cycles(power_up_us);
        tk_chip chip = pn532 ? tk_chip_pn532_on(desk.link) : tk_chip_on(desk.link);
        tk_pn532 driver;
        chip.pause_cycles = &desk.field.pause_cycles;
        tk_chip_leave_used(&chip);
        bool done = tk_chip_open(&chip, &driver, &desk.link);
        f.enrol += timed(tk_desk_enrol, &desk, &done);
        done &= tk_desk_enrolled(&desk);
        f.verify += timed(tk_desk_verify, &desk, &done);
        f.release += timed(tk_desk_release, &desk, &done);
        f.done += done && tk_desk_erased(&desk);
    }
    return f;
}

TABLE("card-times") {
    static const char *const names[] = {"MFRC522, SPI at 1 MHz", "PN532, 115200 baud"};
    puts("| Reader | Card powers up in, ms | Whole lives | Enrol, ms | Verify, ms | Release, ms |\n"
         "|---|--:|--:|--:|--:|--:|");
    for (unsigned row = 0; row < 3; row++) {
        unsigned power_up_us = row == 1 ? 4500 : 1000;
        figures f = measure(rng, row == 2, power_up_us);
        printf("| %s | %.1f | %u of %u | %.0f | %.1f | %.1f |\n", names[row == 2],
               power_up_us / 1e3, f.done, CARDS, f.enrol, f.verify, f.release);
    }
}

TEST("a card lives its life on either chip, in its modelled time") {
    figures f = measure(rng, false, 1000);
    EXPECT(f.done == CARDS && f.enrol < 350 && f.verify < 10);
    EXPECT(measure(rng, true, 1000).done == CARDS);
}

/* Usage: store-bench race|speed FOLDER   The folder must not exist.
 * `race` has several programs add keys to one UID at once, and fails if any is lost. `speed` times
 * look-ups in a store of 10 cards, and then of 100,000. */
#include "cli/key_store.h"
#include "twin/rng.h"

#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    PROGRAMS = 4,
    SAVES = 25,
    FEW = 10,
    MANY = 100000,
    LOOK_UPS = 20000,
    ROUNDS = 7
};

static const uint8_t shared_uid[TK_CARD_UID_BYTES] = {0xff, 0xff, 0xff, 0xff};

static bool save_some(const char *folder, unsigned program) {
    bool saved = true;
    for (unsigned i = 0; saved && i < SAVES; i++) {
        tk_card_key key = {.key = {(uint8_t)program, (uint8_t)i}};
        tk_key_store store;
        memcpy(key.uid, shared_uid, sizeof key.uid);
        saved =
            tk_key_store_open(&store, folder, TK_STORE_CREATE) && tk_key_store_save(&store, &key);
        tk_key_store_close(&store);
    }
    return saved;
}

static bool race(const char *folder) {
    bool passed = true;
    for (unsigned program = 0; program < PROGRAMS; program++)
        if (fork() == 0)
            _exit(!save_some(folder, program));
    for (int status = 0; wait(&status) > 0;)
        passed &= status == 0;
    tk_key_store store;
    passed &= tk_key_store_open(&store, folder, TK_STORE_READ) &&
              tk_key_store_look_up(&store, shared_uid) && store.count == PROGRAMS * SAVES;
    tk_key_store_close(&store);
    return passed;
}

/* An odd factor spreads the numbers over all UIDs, and gives no two the same. */
static void uid_of(uint32_t card, uint8_t uid[TK_CARD_UID_BYTES]) {
    uint32_t spread = card * UINT32_C(0x9e3779b9);
    for (unsigned i = 0; i < TK_CARD_UID_BYTES; i++)
        uid[i] = (uint8_t)(spread >> 8 * i);
}

/* The files are written directly, as waiting for the disk each time would take many minutes. */
static bool fill(const char *folder, uint32_t from, uint32_t to) {
    for (uint32_t card = from; card < to; card++) {
        char path[PATH_MAX];
        uint8_t uid[TK_CARD_UID_BYTES];
        uid_of(card, uid);
        snprintf(path, sizeof path, "%s/%02x%02x%02x%02x", folder, uid[0], uid[1], uid[2], uid[3]);
        FILE *out = fopen(path, "w");
        if (out == NULL || fprintf(out, "kept %032x\n", card) < 0 || fclose(out) != 0)
            return false;
    }
    return true;
}

/* Each look-up opens the store, as `tagkey verify` does. The best round counts. */
static bool time_look_ups(const char *folder, uint32_t cards) {
    tk_rng rng = {1};
    double best = 1;
    for (unsigned round = 0; round < ROUNDS; round++) {
        clock_t start = clock();
        for (unsigned i = 0; i < LOOK_UPS; i++) {
            uint8_t uid[TK_CARD_UID_BYTES];
            tk_key_store store;
            uid_of(tk_rng_below(&rng, cards), uid);
            bool found = tk_key_store_open(&store, folder, TK_STORE_READ) &&
                         tk_key_store_look_up(&store, uid) && store.count == 1;
            tk_key_store_close(&store);
            if (!found)
                return false;
        }
        double seconds = (double)(clock() - start) / CLOCKS_PER_SEC / LOOK_UPS;
        best = seconds < best ? seconds : best;
    }
    printf("A look-up among %u cards takes %.1f us of processor time.\n", cards, best * 1e6);
    return true;
}

static bool speed(const char *folder) {
    tk_key_store store;
    bool made = tk_key_store_open(&store, folder, TK_STORE_CREATE);
    tk_key_store_close(&store);
    return made && fill(folder, 0, FEW) && time_look_ups(folder, FEW) && fill(folder, FEW, MANY) &&
           time_look_ups(folder, MANY);
}

int main(int argc, char **argv) {
    if (argc != 3)
        return 2;
    return !(strcmp(argv[1], "race") == 0 ? race(argv[2]) : speed(argv[2]));
}

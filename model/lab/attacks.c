#include "lab/attacks.h"

#include <string.h>

const tk_attack tk_attacks[] = {
    {.name = "none", .summary = "nobody is there"},
    {.name = "listen", .summary = "an exact Bayesian listener", .act = tk_listen},
    {.name = "tamper",
     .summary = "raises one clean 0, then each later one with chance S",
     .strength = 0.001,
     .act = tk_tamper},
    {.name = "flood",
     .summary = "raises a whole frame, or all that follows, each slot with chance S",
     .strength = 1,
     .act = tk_flood},
    {.name = "swap-hash",
     .summary = "raises each 0 of the hash identifier with chance S",
     .strength = 0.5,
     .act = tk_swap_hash},
    {.name = "forge",
     .summary = "guesses the identifier and alters queries so that the digest stays",
     .strength = 1,
     .act = tk_forge},
    {.name = "cut-short",
     .summary = "raises a vote, to end, skip or prolong a phase",
     .strength = 1,
     .act = tk_cut_short},
    {.name = "middle",
     .summary = "plays the tag to the reader, or the reader to the tag",
     .strength = 1,
     .act = tk_middle,
     .alone = tk_take_over},
    {.name = "replay",
     .summary = "reuses the slots, or the identifier, of an earlier pairing",
     .strength = 1,
     .rehearsed = true,
     .act = tk_replay},
    {.name = "inject-blind",
     .summary = "forces a share S of the raw slots to 1",
     .strength = -1,
     .act = tk_inject_blind},
    {.name = "inject-guided",
     .summary = "forces a share S of the raw slots that she heard as 1",
     .strength = -1,
     .act = tk_inject_guided},
    {.name = "inject-doubt",
     .summary = "forces the last slot of a share S of the groups that she is unsure of",
     .strength = -1,
     .act = tk_inject_doubt},
    {.name = "read-back",
     .summary = "queries the tag for its old string, with or without a reset",
     .act = tk_listen,
     .alone = tk_read_back},
    {.name = "overwrite",
     .summary = "makes the tag hear what she heard, in a share S of the raw slots",
     .outside_model = true,
     .strength = 1,
     .act = tk_overwrite},
    {.name = "cancel",
     .summary = "moves a 1 within a seed word; clearing it works with chance S",
     .outside_model = true,
     .strength = 0.5,
     .act = tk_cancel},
};

const unsigned tk_attack_count = sizeof tk_attacks / sizeof *tk_attacks;

const tk_attack *tk_find_attack(const char *name) {
    for (unsigned i = 0; i < tk_attack_count; i++)
        if (strcmp(name, tk_attacks[i].name) == 0)
            return &tk_attacks[i];
    return NULL;
}

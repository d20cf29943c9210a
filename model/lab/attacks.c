#include "lab/attacks.h"

#include <string.h>

enum {
    BUFFERED = 1 << TK_BUFFERED,
    STREAM = 1 << TK_STREAM,
    UPLINK = 1 << TK_UPLINK
};

static void take_over(tk_eve *eve, const tk_link *tag) {
    (eve->form == TK_BUFFERED ? tk_buffered_take_over : tk_stream_take_over)(eve, tag);
}

static void read_back(tk_eve *eve, const tk_link *tag) {
    (eve->form == TK_BUFFERED ? tk_buffered_read_back : tk_stream_read_back)(eve, tag);
}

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
     .summary = "raises each 0 of the hash identifier, or of the seeds, with chance S",
     .strength = 0.5,
     .act = tk_swap_hash},
    {.name = "forge",
     .summary = "alters the discussion so that the digest, or the tally, stays",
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
     .alone = take_over},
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
    {.name = "inject-skew",
     .summary = "forces last slots, S times as many as the true skew hides",
     .strength = 1,
     .not_for = UPLINK,
     .act = tk_inject_skew},
    {.name = "plant",
     .summary = "puts two errors in a share S of the windows, and chooses when to stop",
     .strength = 1,
     .not_for = BUFFERED,
     .act = tk_plant},
    {.name = "sift",
     .summary = "puts an error in each window with over 1 - S of her usual doubt",
     .strength = -1,
     .not_for = BUFFERED | STREAM,
     .act = tk_sift},
    {.name = "probe",
     .summary = "raises one slot in a share S of the windows, and sees if a repair follows",
     .strength = -1,
     .not_for = BUFFERED | STREAM,
     .act = tk_probe},
    {.name = "read-back",
     .summary = "queries the tag for its old string or key",
     .act = tk_listen,
     .alone = read_back},
    {.name = "overwrite",
     .summary = "makes the tag hear what she heard, in a share S of the raw slots",
     .outside_model = true,
     .strength = 1,
     .not_for = UPLINK,
     .act = tk_overwrite},
    {.name = "cancel",
     .summary = "moves a 1 to a seed's 0; clearing it works with chance S",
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

#include "cli/commands.h"

#include <stdlib.h>

static void describe_uplink(char text[TK_DESCRIPTION], const tk_config2 *config) {
    snprintf(text, TK_DESCRIPTION, "the tag sends the raw bits, with a bias of at most %g",
             config->bias);
}

static void describe_stream(char text[TK_DESCRIPTION], const tk_config2 *config) {
    snprintf(text, TK_DESCRIPTION, "groups of %u", config->group);
}

static void describe_buffered(char text[TK_DESCRIPTION], const tk_config2 *config) {
    snprintf(text, TK_DESCRIPTION, "%u bits of memory, %u-bit hash", config->memory_bits,
             config->hash_bits);
}

/* clang-format off */
#define SLOT_COMMANDS \
    {tk_run_command, tk_plan_command, tk_lab_command, tk_pair_command, tk_tag_command}, \
    tk_slot_attack_at

const tk_form_row tk_forms[] = {
    {"nfc", "the NFC tag", "tk_nfc: a whole tag, for a stock NFC reader (recommended)",
     TK_FOR_NFC, "--eve-noise --key-bits --quiet --min-entropy ",
     .attack_at = tk_nfc_attack_at,
     .commands = {[TK_RUN] = tk_nfc_run_command, [TK_PLAN] = tk_nfc_plan_command,
                  [TK_LAB] = tk_nfc_lab_command, [TK_TAG] = tk_nfc_tag_command,
                  [TK_PAIR] = tk_nfc_pair_command, [TK_DUMP] = tk_dump_command,
                  [TK_SELFTEST] = tk_selftest_command,
                  [TK_ENROL_CARD] = tk_enrol_command, [TK_VERIFY_CARD] = tk_verify_command,
                  [TK_RELEASE_CARD] = tk_release_command, [TK_LIST_KEYS] = tk_keys_command}},
    {"uplink", "the uplink", "tk_stream sending the raw bits, for a radio of your own",
     TK_FOR_UPLINK, "--noise --eve-noise --bias ", SLOT_COMMANDS, TK_UPLINK,
     .uplink = true, .windowed = true, .check = "confirmation", .describe = describe_uplink},
    {"stream", "the streaming tag", "tk_stream, with no RAM or random source, likewise",
     TK_FOR_STREAM, "--noise --eve-noise --group ", SLOT_COMMANDS, TK_STREAM,
     .windowed = true, .check = "confirmation", .describe = describe_stream},
    {"buffered", "the buffered tag", "tk_tag, with a RAM, likewise (without --tag)",
     TK_FOR_BUFFERED, "--noise --eve-noise --memory-bits ", SLOT_COMMANDS, TK_BUFFERED,
     .check = "hash", .describe = describe_buffered},
    {0},
};
/* clang-format on */

const tk_form_row *tk_slot_form(tk_form form) {
    for (const tk_form_row *row = tk_forms; row->name != NULL; row++)
        if (row->bit & TK_FOR_SLOTS && row->form == form)
            return row;
    tk_complain("there is no slot form %u", (unsigned)form);
    abort();
}

/* tagkey tag: the C tag and the noisy channel, for another program to talk to.
 * Each line of input gets one line of output. The manual page gives the format. */
#include "cli/commands.h"
#include "cli/entropy.h"
#include "cli/report.h"
#include "twin/channel.h"

#include <string.h>

static bool answer(const tk_link *link, const char *line) {
    uint8_t slots[TK_MAX_BATCH], heard[TK_MAX_BATCH];
    size_t count = strspn(line, "01234");
    if (strcmp(line, "reset") == 0) {
        link->reset(link->context);
    } else if (line[count] == '\0' && count <= TK_MAX_BATCH) {
        for (size_t i = 0; i < count; i++)
            slots[i] = (uint8_t)(line[i] - '0');
        link->exchange(link->context, slots, heard, count);
        for (size_t i = 0; i < count; i++)
            putchar('0' + heard[i]);
    } else {
        return false;
    }
    putchar('\n');
    fflush(stdout);
    return true;
}

int tk_tag_command(const tk_options *options) {
    uint64_t seed = 0;
    if (!tk_choose_seed(options, &seed))
        return TK_EXIT_FAILED;
    tk_tag tag;
    tk_tag_init(&tag, options->config.hash_bits, options->config.memory_bits);
    tk_channel channel = {.device = tk_tag_device(&tag),
                          .noise = options->config.noise,
                          .rng = tk_rng_split(seed, 0)};
    tk_link link = tk_channel_link(&channel);

    char line[TK_MAX_BATCH + sizeof "\r\n"];
    for (unsigned long number = 1; fgets(line, sizeof line, stdin) != NULL; number++) {
        line[strcspn(line, "\r\n")] = '\0';
        if (!answer(&link, line)) {
            tk_complain("line %lu is neither 'reset' nor up to %d digits from 0 to 4", number,
                        TK_MAX_BATCH);
            return TK_EXIT_USAGE;
        }
    }
    bool accepted = tag.stage == TK_TAG_ACCEPTED;
    fprintf(stderr, "tag key %s\n", accepted ? tk_to_hex(tag.key, tag.key_bits).digits : "none");
    return accepted ? TK_EXIT_OK : TK_EXIT_FAILED;
}

/* tagkey tag: the C tag and the noisy channel, for another program to talk to.
 * Each line of input gets one line of output. docs/simulation.md gives the format. */
#include "cli/commands.h"
#include "cli/report.h"
#include "cli/simulation.h"

#include <string.h>

/* They are taken so that the settings of a `run` serve here as they stand. */
static void note_readers_options(const tk_options *options) {
    static const char *const names[] = {
        "--skew",      "--bias",    "--down-noise",   "--up-noise",        "--eve",
        "--eve-noise", "--passive", "--confirm-bits", "--few-round-trips", "--key-bits"};
    /* Only the buffered tag emits as long a key as it is asked for. */
    size_t count = sizeof names / sizeof *names - (options->config.form != TK_BUFFERED);
    for (size_t i = 0; i < count; i++)
        if (tk_options_given(options, names[i]))
            tk_complain("%s is for the reader to declare, and has no effect on the tag", names[i]);
}

static bool answer(const tk_link *link, const char *line, const char *digits) {
    uint8_t slots[TK_MAX_BATCH], heard[TK_MAX_BATCH];
    size_t count = strspn(line, digits);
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

static int serve(tk_simulation *simulation) {
    bool uplink = simulation->options->config.form == TK_UPLINK;
    tk_link link = tk_simulation_link(simulation);
    tk_print_channel(stderr, simulation);

    char line[TK_MAX_BATCH + sizeof "\r\n"];
    for (unsigned long number = 1; fgets(line, sizeof line, stdin) != NULL; number++) {
        line[strcspn(line, "\r\n")] = '\0';
        if (!answer(&link, line, uplink ? "012346" : "01234")) {
            tk_complain("line %lu is neither 'reset' nor up to %d digits from 0 to 4%s", number,
                        TK_MAX_BATCH,
                        uplink              ? " or 6"
                        : strchr(line, '6') ? ". The digit 6 needs --tag stream --uplink"
                                            : "");
            return TK_EXIT_USAGE;
        }
    }
    const tk_device *device = &simulation->channel.device;
    tk_device_state tag = device->state(device->context);
    tk_print_trace_use(stderr, simulation, tk_simulation_chips_used(simulation));
    fprintf(stderr, "tag key %s\n",
            tag.accepted ? tk_to_hex(tag.key, tag.key_bits).digits : "none");
    return tag.accepted ? TK_EXIT_OK : TK_EXIT_FAILED;
}

int tk_tag_command(const tk_options *options) {
    note_readers_options(options);
    tk_simulation simulation;
    int code = tk_simulation_open(&simulation, options) ? serve(&simulation) : TK_EXIT_FAILED;
    tk_simulation_close(&simulation);
    return code;
}

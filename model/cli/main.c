#include "cli/commands.h"

#include <errno.h>
#include <string.h>

typedef struct {
    const char *name, *summary;
    tk_command id;
    int (*run)(const tk_options *options);
} command;

static const command commands[] = {
    {"run", "Pair with a simulated tag.", TK_RUN, tk_run_command},
    {"plan", "Print a pairing's cost and guarantees, without pairing.", TK_PLAN, tk_plan_command},
    {"lab", "Run attacks on simulated pairings, and count what they achieve.", TK_LAB,
     tk_lab_command},
    {"pair", "Pair with a demo board on a serial port.", TK_PAIR, tk_pair_command},
    {"tag", "Be a simulated tag on standard input and output, for a reader of your own.", TK_TAG,
     tk_tag_command},
};

enum {
    COMMANDS = sizeof commands / sizeof *commands
};

static void print_usage(FILE *out) {
    fputs("Usage: tagkey COMMAND [OPTION]...\n       tagkey --version\n\n", out);
    for (size_t i = 0; i < COMMANDS; i++)
        fprintf(out, "  %-6s%s\n", commands[i].name, commands[i].summary);
    fputs("\n'tagkey COMMAND --help' lists a command's options.\n", out);
}

static int run_command(const command *c, int count, char **words) {
    tk_options options;
    if (!tk_options_parse(&options, c->id, count, words))
        return TK_EXIT_USAGE;
    if (!options.help)
        return c->run(&options);
    printf("Usage: tagkey %s [OPTION]...\n%s Defaults are in brackets.\n\n", c->name, c->summary);
    tk_options_help(stdout, c->id);
    if (c->id == TK_LAB)
        tk_lab_help(stdout);
    return TK_EXIT_OK;
}

static int dispatch(int argc, char **argv) {
    const char *word = argc > 1 ? argv[1] : "";
    for (size_t i = 0; i < COMMANDS; i++)
        if (strcmp(word, commands[i].name) == 0)
            return run_command(&commands[i], argc - 2, argv + 2);
    if (strcmp(word, "--version") == 0) {
        puts("tagkey " TK_VERSION);
        return TK_EXIT_OK;
    }
    if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
        print_usage(stdout);
        return TK_EXIT_OK;
    }
    if (argc > 1)
        tk_complain("unknown command '%s'", word);
    print_usage(stderr);
    return TK_EXIT_USAGE;
}

int main(int argc, char **argv) {
    int code = dispatch(argc, argv);
    if (fflush(stdout) == 0 && !ferror(stdout))
        return code;
    tk_complain("cannot write to standard output: %s", strerror(errno));
    return TK_EXIT_FAILED;
}

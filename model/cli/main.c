#include "cli/commands.h"

#include <errno.h>
#include <string.h>

static const struct {
    const char *name, *summary;
} commands[TK_COMMANDS] = {
    [TK_RUN] = {"run", "Pair with a simulated tag."},
    [TK_PLAN] = {"plan", "Print a pairing's cost and guarantees, without pairing."},
    [TK_LAB] = {"lab", "Run attacks on simulated pairings, and count what they achieve."},
    [TK_PAIR] = {"pair", "Pair with the tag on a demo board, or on an NFC reader."},
    [TK_TAG] = {"tag", "Be a simulated tag on standard input and output, for your own reader."},
    [TK_DUMP] = {"dump", "Write an NFC tag's raw bits, a byte each, for NIST's SP 800-90B tools."},
    [TK_SELFTEST] = {"selftest",
                     "Check a board or a reader, and print a report with no key in it."},
    [TK_ENROL_CARD] = {"enrol", "Give the blank card on a board or a reader a key, and store it."},
    [TK_VERIFY_CARD] = {"verify", "Check that a card has the key that is stored for it."},
    [TK_RELEASE_CARD] = {"release", "Have a card erase its key, so that it is blank again."},
    [TK_LIST_KEYS] = {"keys", "List the stored keys, or export or revoke one."},
};

static int print_usage(FILE *out, int code) {
    fputs("Usage: tagkey COMMAND --tag FORM [OPTION]...\n"
          "       tagkey pair|dump|selftest [OPTION]...     (these find a board by themselves)\n"
          "       tagkey enrol|verify|release|keys [OPTION]...\n"
          "       tagkey help [COMMAND [--tag FORM]]\n"
          "       tagkey --version\n\nCommands:\n",
          out);
    for (tk_command c = 0; c < TK_COMMANDS; c++)
        fprintf(out, "  %-10s%s\n", commands[c].name, commands[c].summary);
    fputs("\nForms:\n", out);
    for (const tk_form_row *form = tk_forms; form->name != NULL; form++)
        fprintf(out, "  %-10s%s\n", form->name, form->summary);
    return code;
}

static int print_help(const tk_options *options) {
    tk_command c = options->command;
    const tk_form_row *form = options->tag != NULL ? options->form : tk_forms;
    while (form->commands[c] == NULL)
        form++;
    printf("Usage: tagkey %s", commands[c].name);
    if (!tk_is_card_command(c) && c != TK_SELFTEST)
        printf(" --tag %s", form->name);
    printf(" [OPTION]...\n%s Defaults are in brackets.\n", commands[c].summary);
    tk_options_help(stdout, c, form, true);
    if (c == TK_LAB)
        tk_list_attacks(stdout, &(tk_options){.form = form, .card = options->card});
    return TK_EXIT_OK;
}

static int run_command(tk_command command, bool help, int count, char **words) {
    tk_options options;
    if (!tk_options_parse(&options, command, count, words))
        return TK_EXIT_USAGE;
    if (help || options.help)
        return print_help(&options);
    /* `pair` does so once it knows that the board has a slot form. */
    if (command != TK_PAIR)
        tk_options_recommend(&options);
    tk_output_begin(command == TK_TAG ? TK_AS_ASIDE : options.json ? TK_AS_JSON : TK_AS_TEXT);
    int code = options.form->commands[command](&options);
    tk_output_end();
    return code;
}

static int dispatch(int count, char **words) {
    bool help = count > 0 && strcmp(*words, "help") == 0;
    if (count <= help)
        return help ? print_usage(stdout, TK_EXIT_OK) : print_usage(stderr, TK_EXIT_USAGE);
    const char *word = strcmp(words[help], "enroll") == 0 ? "enrol" : words[help];
    for (tk_command c = 0; c < TK_COMMANDS; c++)
        if (strcmp(word, commands[c].name) == 0)
            return run_command(c, help, count - 1 - help, words + 1 + help);
    if (strcmp(word, "--version") == 0) {
        puts("tagkey " TK_VERSION);
        return TK_EXIT_OK;
    }
    if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0)
        return print_usage(stdout, TK_EXIT_OK);
    tk_complain("unknown command '%s'", word);
    return print_usage(stderr, TK_EXIT_USAGE);
}

int main(int argc, char **argv) {
    int code = dispatch(argc - 1, argv + 1);
    if (fflush(stdout) == 0 && !ferror(stdout))
        return code;
    tk_complain("cannot write to standard output: %s", strerror(errno));
    return TK_EXIT_FAILED;
}

/* The program's commands. Each returns its exit code. */
#ifndef TK_CLI_COMMANDS_H
#define TK_CLI_COMMANDS_H

#include "cli/options.h"

int tk_run_command(const tk_options *options);
int tk_plan_command(const tk_options *options);
int tk_lab_command(const tk_options *options);
int tk_pair_command(const tk_options *options);
int tk_tag_command(const tk_options *options);

/* Lists the attacks. */
void tk_lab_help(FILE *out);

#endif

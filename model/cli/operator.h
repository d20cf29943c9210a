/* A reader that looked for a tag by itself would pair with whoever answered first, from any
 * distance. So the operator says when the tag is there: on a terminal by a key, and else by running
 * the command. */
#ifndef TK_CLI_OPERATOR_H
#define TK_CLI_OPERATOR_H

#include <stdbool.h>

bool tk_operator_is_there(void);

/* Asks for the `thing` to be put on `reader`. Returns whether Enter came within so many seconds. */
bool tk_operator_places(const char *thing, const char *reader, unsigned seconds);

#endif

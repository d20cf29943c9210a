/* Finds a board's serial port in sysfs, without opening any device. */
#ifndef TK_BOARD_DISCOVER_H
#define TK_BOARD_DISCOVER_H

#include <stdio.h>

/* Counts the ports that are the second interface of an FT2232H, as on all three boards, and
 * leaves the last one's path in `path`. If `list` is not NULL, describes every USB serial port
 * there. The variables TAGKEY_SYSFS and TAGKEY_DEV stand in for /sys and /dev. */
unsigned tk_discover(char *path, size_t size, FILE *list);

#endif

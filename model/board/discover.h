/* Finds a board's serial port, and a lock file on it, without opening any device. The variables
 * TAGKEY_SYSFS, TAGKEY_DEV and TAGKEY_LOCKS stand in for /sys, /dev and /var/lock. */
#ifndef TK_BOARD_DISCOVER_H
#define TK_BOARD_DISCOVER_H

#include <stdbool.h>
#include <stdio.h>

/* Counts the ports that are the second interface of an FT2232H, as on all three boards, and
 * leaves the last one's path in `path`. If `list` is not NULL, describes every USB serial port
 * there. Only sysfs tells what a port is, so on a system without it the count is 0. */
unsigned tk_discover(char *path, size_t size, FILE *list);

/* Whether a program holds the port by a lock file, as minicom does, under any of the port's names.
 * If so, leaves that file's path in `lock`. A file whose process has ended does not count. */
bool tk_discover_lock(const char *port, char *lock, size_t size);

#endif

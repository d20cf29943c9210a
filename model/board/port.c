#include "board/port.h"

#include "board/discover.h"
#include "board/system.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <math.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

bool tk_port_fail(tk_port *port, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (port->error[0] == '\0')
        vsnprintf(port->error, sizeof port->error, format, arguments);
    va_end(arguments);
    return false;
}

static bool in_use(tk_port *port) {
    return tk_port_fail(port, "%s is in use: close the terminal or other program that has it open",
                        port->path);
}

static bool cannot_open(tk_port *port) {
    int cause = errno;
    if (cause == EBUSY)
        return in_use(port);
    if (cause == ENOENT || cause == ENOTDIR || cause == ENXIO || cause == ENODEV)
        return tk_port_fail(port, "no such port: %s. Is the board plugged in?", port->path);
    if (cause != EACCES && cause != EPERM)
        return tk_port_fail(port, "cannot open %s: %s", port->path, strerror(cause));

    struct stat node;
    bool shared = stat(port->path, &node) == 0 && node.st_gid != 0 && node.st_mode & S_IRGRP;
    const struct group *group = shared ? getgrgid(node.st_gid) : NULL;
    if (group == NULL)
        return tk_port_fail(port, "no permission to open %s: see who owns it", port->path);
    return tk_port_fail(
        port, "no permission to open %s: run 'sudo usermod -aG %s $USER' and log in again",
        port->path, group->gr_name);
}

/* Others claim a port by flock, by TIOCEXCL or by a lock file. We heed all three, but take only the
 * first: the other two would outlive us if we were killed. */
static bool claim(tk_port *port) {
    if (tcgetattr(port->descriptor, &port->before) != 0)
        return tk_port_fail(port, "%s is not a serial port", port->path);
    if (tk_system_port_is_exclusive(port->descriptor) ||
        (flock(port->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK))
        return in_use(port);
    return true;
}

static bool configure(tk_port *port) {
    struct termios raw = {.c_cflag = CS8 | CREAD | CLOCAL, .c_cc[VMIN] = 1};
    if (!tk_system_set_port(port->descriptor, raw))
        return tk_port_fail(port, "cannot set %s to 1M baud: %s", port->path, strerror(errno));
    tcflush(port->descriptor, TCIFLUSH);
    return true;
}

bool tk_port_open(tk_port *port) {
    char lock[sizeof port->error];
    if (tk_discover_lock(port->path, lock, sizeof lock))
        return tk_port_fail(port, "%s is in use: close the terminal program that holds %s",
                            port->path, lock);
    port->descriptor = open(port->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (port->descriptor < 0)
        return cannot_open(port);
    port->open = claim(port) && configure(port);
    if (!port->open)
        close(port->descriptor);
    return port->open;
}

void tk_port_close(tk_port *port) {
    if (port->open) {
        tcsetattr(port->descriptor, TCSANOW, &port->before);
        close(port->descriptor);
    }
    port->open = false;
}

double tk_port_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* Waits in slices, so that a signal that comes just before poll is not missed. */
static bool await(const tk_port *port, short event, double deadline) {
    struct pollfd watched = {port->descriptor, event, 0};
    while (tk_port_now() < deadline) {
        if (poll(&watched, 1, 20) > 0)
            return true;
        if (*port->interrupted)
            deadline = fmin(deadline, tk_port_now() + 1);
    }
    return false;
}

/* Judges the result of a read or a write. */
static bool still_there(tk_port *port, ssize_t moved) {
    return moved > 0 || (moved < 0 && (errno == EAGAIN || errno == EINTR)) ||
           tk_port_fail(port, "%s has gone away: was the cable unplugged?", port->path);
}

bool tk_port_write(tk_port *port, const uint8_t *bytes, size_t size, double deadline) {
    for (size_t done = 0; done < size;) {
        if (!await(port, POLLOUT, deadline))
            return tk_port_fail(port, "%s takes no data", port->path);
        ssize_t moved = write(port->descriptor, bytes + done, size - done);
        if (!still_there(port, moved))
            return false;
        done += moved > 0 ? (size_t)moved : 0;
    }
    port->sent += size;
    return true;
}

bool tk_port_read(tk_port *port, uint8_t *byte, double deadline) {
    while (port->taken == port->held) {
        if (!await(port, POLLIN, deadline))
            return false;
        ssize_t moved = read(port->descriptor, port->buffer, sizeof port->buffer);
        if (!still_there(port, moved))
            return false;
        port->taken = 0;
        port->held = moved > 0 ? (size_t)moved : 0;
    }
    *byte = port->buffer[port->taken++];
    port->received++;
    return true;
}

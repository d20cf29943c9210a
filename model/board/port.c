#include "board/port.h"

#include "board/system.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <limits.h>
#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* ---- Finding a port, and a lock file on it ---- */

#define LOCK_PREFIX "LCK.."

typedef struct {
    char text[64];
} attribute;

static const char *folder(const char *variable, const char *otherwise) {
    const char *value = getenv(variable);
    return value != NULL ? value : otherwise;
}

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* A tty's device lies in its USB interface, and that in the USB device. Empty if it is missing. */
static attribute read_attribute(const char *ttys, const char *tty, const char *name) {
    attribute value = {{0}};
    char path[2 * PATH_MAX];
    snprintf(path, sizeof path, "%s/%s/device/../%s", ttys, tty, name);
    FILE *file = fopen(path, "r");
    if (file == NULL)
        return value;
    /* A device chooses its own name, so only plain text gets through to the terminal. */
    for (size_t i = 0; i + 1 < sizeof value.text; i++) {
        int letter = fgetc(file);
        if (letter == EOF || letter == '\n')
            break;
        value.text[i] = (char)(isprint(letter) ? letter : '?');
    }
    fclose(file);
    return value;
}

/* By its name on Linux or on macOS. */
static int is_usb_serial(const struct dirent *entry) {
    return starts_with(entry->d_name, "ttyUSB") || starts_with(entry->d_name, "cu.usbserial");
}

unsigned tk_discover(char *path, size_t size, FILE *list) {
    const char *dev = folder("TAGKEY_DEV", "/dev");
    char ttys[PATH_MAX];
    snprintf(ttys, sizeof ttys, "%s/class/tty", folder("TAGKEY_SYSFS", "/sys"));
    struct dirent **entries = NULL;
    int count = scandir(ttys, &entries, is_usb_serial, alphasort);
    if (count < 0)
        count = scandir(dev, &entries, is_usb_serial, alphasort);
    unsigned found = 0;
    for (int i = 0; i < count; i++) {
        const char *tty = entries[i]->d_name;
        attribute vendor = read_attribute(ttys, tty, "../idVendor");
        attribute product = read_attribute(ttys, tty, "../idProduct");
        attribute name = read_attribute(ttys, tty, "../product");
        attribute interface = read_attribute(ttys, tty, "bInterfaceNumber");
        bool fits = strcmp(vendor.text, "0403") == 0 && strcmp(product.text, "6010") == 0 &&
                    strcmp(interface.text, "01") == 0;
        if (fits)
            snprintf(path, size, "%s/%s", dev, tty);
        if (list != NULL && vendor.text[0] == '\0')
            fprintf(list, "  %s/%s  (unknown; a board has two ports: try its second)\n", dev, tty);
        else if (list != NULL)
            fprintf(list, "  %s/%s  %s:%s %s (%s)\n", dev, tty, vendor.text, product.text,
                    name.text, fits ? "may be a board" : "not a board's port");
        found += fits;
        free(entries[i]);
    }
    free(entries);
    return found;
}

/* A lock is named for the last part of a path, or for all that follows /dev with _ for each /. */
static bool names_port(const char *name, const char *port) {
    const char *dev = folder("TAGKEY_DEV", "/dev"), *last = strrchr(port, '/');
    if (strcmp(name, last != NULL ? last + 1 : port) == 0)
        return true;
    char path[PATH_MAX];
    struct stat ours, theirs;
    if (stat(port, &ours) != 0 ||
        (size_t)snprintf(path, sizeof path, "%s/%s", dev, name) >= sizeof path)
        return false;
    /* The last part may have underscores of its own, so try each number of folders. */
    for (char *next = path + strlen(dev); next != NULL; next = strchr(next, '_')) {
        *next = '/';
        if (stat(path, &theirs) == 0 && theirs.st_dev == ours.st_dev &&
            theirs.st_ino == ours.st_ino)
            return true;
    }
    return false;
}

/* The file starts with its process's number. One that tells none may be in the making, but only for
 * a few seconds. */
static bool is_stale(const char *lock) {
    char text[16] = {0};
    int descriptor = open(lock, O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
    if (descriptor < 0)
        return errno == ENOENT;
    long process = read(descriptor, text, sizeof text - 1) > 0 ? strtol(text, NULL, 10) : 0;
    struct stat status;
    bool old = fstat(descriptor, &status) == 0 && fabs(difftime(time(NULL), status.st_mtime)) > 5;
    close(descriptor);
    return process > 0 ? kill((pid_t)process, 0) != 0 && errno == ESRCH : old;
}

bool tk_discover_lock(const char *port, char *lock, size_t size) {
    const char *locks = folder("TAGKEY_LOCKS", "/var/lock");
    DIR *entries = opendir(locks);
    if (entries == NULL)
        return false;
    bool held = false;
    for (const struct dirent *entry; !held && (entry = readdir(entries)) != NULL;) {
        snprintf(lock, size, "%s/%s", locks, entry->d_name);
        held = starts_with(entry->d_name, LOCK_PREFIX) &&
               names_port(entry->d_name + strlen(LOCK_PREFIX), port) && !is_stale(lock);
    }
    closedir(entries);
    return held;
}

/* ---- Using it ---- */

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
        return tk_port_fail(port, "cannot set %s to 1M baud: %s", port->path,
                            errno == ERANGE ? "it keeps another speed. Is it the board's port?"
                                            : strerror(errno));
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
    port->open = claim(port);
    if (!port->open)
        close(port->descriptor);
    else if (!configure(port))
        tk_port_close(port);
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

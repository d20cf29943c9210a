#include "board/discover.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

/* The file starts with its process's number. One that tells none may be in the making. */
static bool is_stale(const char *lock) {
    char text[16] = {0};
    int descriptor = open(lock, O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
    if (descriptor < 0)
        return errno == ENOENT;
    long process = read(descriptor, text, sizeof text - 1) > 0 ? strtol(text, NULL, 10) : 0;
    close(descriptor);
    return process > 0 && kill((pid_t)process, 0) != 0 && errno == ESRCH;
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

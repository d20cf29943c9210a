#include "board/discover.h"

#include <ctype.h>
#include <dirent.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char text[64];
} attribute;

static const char *folder(const char *variable, const char *otherwise) {
    const char *value = getenv(variable);
    return value != NULL ? value : otherwise;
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

static int is_usb_serial(const struct dirent *entry) {
    return strncmp(entry->d_name, "ttyUSB", strlen("ttyUSB")) == 0;
}

unsigned tk_discover(char *path, size_t size, FILE *list) {
    const char *dev = folder("TAGKEY_DEV", "/dev");
    char ttys[PATH_MAX];
    snprintf(ttys, sizeof ttys, "%s/class/tty", folder("TAGKEY_SYSFS", "/sys"));
    struct dirent **entries = NULL;
    int count = scandir(ttys, &entries, is_usb_serial, alphasort);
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
        if (list != NULL)
            fprintf(list, "  %s/%s  %s:%s %s (%s)\n", dev, tty, vendor.text, product.text,
                    name.text, fits ? "may be a board" : "not a board's port");
        found += fits;
        free(entries[i]);
    }
    free(entries);
    return found;
}

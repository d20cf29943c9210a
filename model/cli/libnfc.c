#include "cli/libnfc.h"

#include <stdarg.h>
#include <stdio.h>

__attribute__((format(printf, 2, 3))) static bool fail(tk_libnfc *reader, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (reader->error[0] == '\0')
        vsnprintf(reader->error, sizeof reader->error, format, arguments);
    va_end(arguments);
    return false;
}

const char *tk_libnfc_error(const tk_libnfc *reader) {
    return reader->error[0] != '\0' ? reader->error : reader->pn532.chip.fault;
}

#ifdef TK_HAVE_LIBNFC

#include "board/port.h"
#include "board/system.h"

#include <errno.h>
#include <fcntl.h>
#include <nfc/nfc.h>
#include <string.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

/* libnfc exports this, but installs no header for it. Its documented calls cannot send every length
 * of frame, and give silence and a garbled frame the same code. */
int pn53x_transceive(nfc_device *device, const uint8_t *bytes, size_t size, uint8_t *answer,
                     size_t room, int timeout_ms);

#define USB_HINT                                                                                   \
    "A USB reader needs a udev rule, and is busy while pcscd or the pn533 module has it"

bool tk_libnfc_lost(tk_libnfc *reader, int error) {
    if (error == NFC_ETIMEOUT)
        return fail(reader, "%s gave no answer in %u s", reader->name, reader->timeout);
    return fail(reader, "%s has gone away: was it unplugged?", reader->name);
}

static int command(void *context, const uint8_t *bytes, size_t size, uint8_t *answer) {
    tk_libnfc *reader = context;
    answer[0] = 0;
    int count = pn53x_transceive(reader->device, bytes, size, answer, TK_PN532_BYTES,
                                 (int)reader->timeout * 1000);
    /* The chip's verdict on a frame comes as an error, with its status byte in place. */
    if ((count == NFC_ERFTRANS || count == NFC_ECHIP) && answer[0] != 0)
        return 1;
    if (count < 0)
        tk_libnfc_lost(reader, count);
    return count;
}

static uint32_t idle(void *context, uint32_t wait_us) {
    (void)context;
    struct timespec time = {(time_t)(wait_us / 1000000), (long)(wait_us % 1000000) * 1000};
    while (wait_us > 0 && nanosleep(&time, &time) != 0 && errno == EINTR) {
    }
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (uint32_t)time.tv_sec * 1000000 + (uint32_t)(time.tv_nsec / 1000);
}

/* pn53x_transceive would crash on a device of any other driver. */
static bool has_pn53x(const char *name) {
    static const char *const drivers[] = {"pn53", "acr122", "ACR122", "arygon", "usb"};
    for (size_t i = 0; i < sizeof drivers / sizeof *drivers; i++)
        if (strncmp(name, drivers[i], strlen(drivers[i])) == 0)
            return true;
    return false;
}

/* nfc_open does not say why it fails, and its own claim on a serial port does not hold with glibc.
 * So the port in DRIVER:PORT[:SPEED] is opened and locked here first. */
static bool open_device(tk_libnfc *reader) {
    char port[sizeof reader->name], lock[sizeof reader->name];
    if (sscanf(reader->name, "%*[^:]:%1023[^:]", port) != 1 || strchr(port, '/') == NULL) {
        reader->device = nfc_open(reader->context, reader->name);
        return reader->device != NULL ||
               fail(reader, "cannot open the reader %s. " USB_HINT, reader->name);
    }
    if (tk_discover_lock(port, lock, sizeof lock))
        return fail(reader, "%s is busy: end the program that holds %s", port, lock);
    reader->lock = open(port, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (reader->lock < 0 && (errno == EACCES || errno == EPERM))
        return fail(reader, "no permission to open %s: join the group that owns it", port);
    if (reader->lock < 0 && errno != EBUSY)
        return fail(reader, "no reader at %s: %s", port, strerror(errno));
    if (reader->lock < 0 || tk_system_port_is_exclusive(reader->lock) ||
        (flock(reader->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK))
        return fail(reader, "%s is busy: end the program that has it open", port);
    reader->device = nfc_open(reader->context, reader->name);
    return reader->device != NULL ||
           fail(reader,
                "no PN532 answers on %s: check its wiring and mode switches, and that no "
                "other program has it",
                port);
}

bool tk_libnfc_connect(tk_libnfc *reader, const char *name, unsigned timeout, bool needs_pn53x) {
    _Static_assert(sizeof reader->name == sizeof(nfc_connstring), "libnfc writes to it");
    *reader = (tk_libnfc){.lock = -1, .timeout = timeout};
    if (name != NULL && strlen(name) >= sizeof reader->name)
        return fail(reader, "--reader needs at most %zu bytes", sizeof reader->name - 1);
    nfc_init(&reader->context);
    if (reader->context == NULL)
        return fail(reader, "libnfc cannot start");
    if (name != NULL)
        memcpy(reader->name, name, strlen(name));
    else if (nfc_list_devices(reader->context, &reader->name, 1) == 0)
        return fail(reader, "no reader found. Name a serial one, as in --reader "
                            "pn532_uart:/dev/ttyUSB0, or run 'make virtual-reader'. " USB_HINT);
    if (needs_pn53x && !has_pn53x(reader->name))
        return fail(reader,
                    "'%s' names no driver with a PN532's flags, which are needed to tell "
                    "silence. A name is like pn532_uart:/dev/ttyUSB0",
                    reader->name);
    if (!open_device(reader))
        return false;
    nfc_device_set_property_int(reader->device, NP_TIMEOUT_COMMAND, (int)timeout * 1000);
    if (nfc_initiator_init(reader->device) < 0)
        return fail(reader, "cannot set %s up: %s", reader->name, nfc_strerror(reader->device));
    return true;
}

bool tk_libnfc_open(tk_libnfc *reader, const char *name, unsigned timeout) {
    if (!tk_libnfc_connect(reader, name, timeout, true))
        return false;
    reader->pn532 = (tk_pn532){.context = reader, .command = command, .clock = idle};
    return tk_pn532_open(&reader->pn532, &reader->link);
}

void tk_libnfc_close(tk_libnfc *reader) {
    if (reader->device != NULL)
        nfc_close(reader->device);
    if (reader->context != NULL)
        nfc_exit(reader->context);
    if (reader->lock >= 0)
        close(reader->lock);
}

#else

bool tk_libnfc_open(tk_libnfc *reader, const char *name, unsigned timeout) {
    (void)name;
    *reader = (tk_libnfc){.timeout = timeout};
    return fail(reader,
                "this tagkey was built without libnfc: run 'make setup all WITH_LIBNFC=yes'");
}

void tk_libnfc_close(tk_libnfc *reader) {
    (void)reader;
}

#endif

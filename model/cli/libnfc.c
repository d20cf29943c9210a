#include "cli/libnfc.h"

#include <stdarg.h>
#include <stdio.h>

bool tk_libnfc_fail(tk_libnfc *reader, const char *format, ...) {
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
#include "cli/libnfc_call.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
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

enum {
    HANG_UP_US = 50000, /* for the system to close the port of an adapter that was pulled out */
    /* libnfc tries each kind of reader in turn, so --timeout is no measure for its search. */
    SEARCH_MS = 60000
};

/* ---- The calls, each of which runs under tk_libnfc_call. That keeps the time, so libnfc is given
 * a time-out of 0, which is none. ---- */

static int call_search(tk_libnfc_job *job) {
    return (int)nfc_list_devices(job->context, &job->name, 1);
}

static int call_open(tk_libnfc_job *job) {
    job->device = nfc_open(job->context, job->name);
    return job->device != NULL ? NFC_SUCCESS : NFC_ENOTSUCHDEV;
}

static int call_set_up(tk_libnfc_job *job) {
    nfc_device_set_property_int(job->device, NP_TIMEOUT_COMMAND, 0);
    return nfc_initiator_init(job->device);
}

static int call_command(tk_libnfc_job *job) {
    return pn53x_transceive(job->device, job->bytes, job->size, job->answer, sizeof job->answer, 0);
}

static int call_close(tk_libnfc_job *job) {
    nfc_close(job->device);
    return NFC_SUCCESS;
}

/* ---- Errors ---- */

/* A serial port stops being a terminal when its adapter is pulled out. Any other reader is asked.
 */
static bool is_still_there(tk_libnfc *reader) {
    tk_libnfc_job job = {.bytes = {TK_PN532_GET_VERSION}, .size = 1};
    usleep(HANG_UP_US);
    return (reader->lock >= 0 && isatty(reader->lock)) ||
           (reader->has_pn53x && tk_libnfc_call(reader, call_command, &job) >= 0);
}

bool tk_libnfc_lost(tk_libnfc *reader, int error) {
    if (reader->abandoned)
        return false;
    if (error == NFC_ETIMEOUT) {
        reader->abandoned = true;
        return tk_libnfc_fail(reader, "%s gave no answer in %u s: check its power and wiring",
                              reader->name, reader->timeout);
    }
    if (error != NFC_EIO && error != NFC_ENOTSUCHDEV)
        return tk_libnfc_fail(reader, "%s reports an error: %s (libnfc's %d)", reader->name,
                              nfc_strerror(reader->device), error);
    /* libnfc has one code for a dead line, a spoilt frame, and the chip's "syntax error". */
    if (!is_still_there(reader))
        return tk_libnfc_fail(reader, "%s has gone away: was it unplugged?", reader->name);
    return tk_libnfc_fail(
        reader,
        "an answer from %s was corrupt, or a refusal of the command: check its wiring and "
        "speed, and try again",
        reader->name);
}

/* ---- The PN532's bus ---- */

static int command(void *context, const uint8_t *bytes, size_t size, uint8_t *answer) {
    tk_libnfc *reader = context;
    tk_libnfc_job job = {.size = size};
    memcpy(job.bytes, bytes, size);
    int count = tk_libnfc_call(reader, call_command, &job);
    memcpy(answer, job.answer, sizeof job.answer);
    /* libnfc turns a status into one of several errors, but leaves it in place. After a fault of
     * the line, what is there means nothing. */
    bool of_the_line = count == NFC_EIO || count == NFC_ETIMEOUT || count == NFC_EOPABORTED;
    if (count < 0 && !of_the_line && bytes[0] == TK_PN532_COMMUNICATE && answer[0] != 0)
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

/* ---- Opening ---- */

/* pn53x_transceive would crash on a device of any other driver. */
static bool has_pn53x(const char *name) {
    static const char *const drivers[] = {"pn53", "acr122", "ACR122", "arygon", "usb"};
    for (size_t i = 0; i < sizeof drivers / sizeof *drivers; i++)
        if (strncmp(name, drivers[i], strlen(drivers[i])) == 0)
            return true;
    return false;
}

/* A connection string, DRIVER:PORT[:SPEED], in its parts. */
typedef struct {
    int driver_length;
    char port[sizeof(nfc_connstring)];
    const char *speed; /* with its colon, or empty */
} connection;

/* Whether the port is a path. That may have colons of its own, as udev's names by path do. So what
 * follows the last one is a speed only if it is a number, and no file has the whole name. */
static bool split(const char *name, connection *c) {
    const char *first = strchr(name, ':'), *last = strrchr(name, ':');
    if (first == NULL || strchr(first, '/') == NULL)
        return false;
    bool has_speed = last != first && last[1 + strspn(last + 1, "0123456789")] == '\0' &&
                     access(first + 1, F_OK) != 0;
    c->driver_length = (int)(first - name);
    c->speed = has_speed ? last : name + strlen(name);
    snprintf(c->port, sizeof c->port, "%.*s", (int)(c->speed - first - 1), first + 1);
    return true;
}

/* libnfc would cut a port at its first colon, so it gets what such a link leads to. */
static bool name_for_libnfc(tk_libnfc *reader, const connection *c, nfc_connstring name) {
    char real[PATH_MAX];
    if (strchr(c->port, ':') == NULL)
        return true;
    if (realpath(c->port, real) != NULL && strchr(real, ':') == NULL &&
        (size_t)snprintf(name, sizeof(nfc_connstring), "%.*s:%s%s", c->driver_length, reader->name,
                         real, c->speed) < sizeof(nfc_connstring))
        return true;
    return tk_libnfc_fail(
        reader, "libnfc cannot open %s, which has a colon: give it a name without one", c->port);
}

/* nfc_open does not say why it fails, and its own claim on a serial port does not hold with glibc.
 * So the port is opened and locked here first. */
static bool claim(tk_libnfc *reader, const char *port) {
    char lock[sizeof reader->name];
    if (tk_discover_lock(port, lock, sizeof lock))
        return tk_libnfc_fail(reader, "%s is busy: end the program that holds %s", port, lock);
    reader->lock = open(port, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (reader->lock < 0 && (errno == EACCES || errno == EPERM))
        return tk_libnfc_fail(reader, "no permission to open %s: join the group that owns it",
                              port);
    if (reader->lock < 0 && errno != EBUSY)
        return tk_libnfc_fail(reader, "no reader at %s: %s", port, strerror(errno));
    if (reader->lock < 0 || tk_system_port_is_exclusive(reader->lock) ||
        (flock(reader->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK))
        return tk_libnfc_fail(reader, "%s is busy: end the program that has it open", port);
    return true;
}

static bool open_device(tk_libnfc *reader) {
    tk_libnfc_job job = {0};
    connection c;
    bool has_path = split(reader->name, &c);
    memcpy(job.name, reader->name, sizeof job.name);
    if (has_path && !(claim(reader, c.port) && name_for_libnfc(reader, &c, job.name)))
        return false;
    if (tk_libnfc_call(reader, call_open, &job) == NFC_SUCCESS) {
        reader->device = job.device;
        return true;
    }
    if (!has_path)
        return tk_libnfc_fail(reader, "cannot open the reader %s. " USB_HINT, reader->name);
    return tk_libnfc_fail(reader,
                          "no PN532 answers on %s: check its wiring and mode switches, and that no "
                          "other program has it",
                          c.port);
}

static bool search(tk_libnfc *reader) {
    tk_libnfc_job job = {.extra_ms = SEARCH_MS};
    if (tk_libnfc_call(reader, call_search, &job) <= 0)
        return tk_libnfc_fail(reader,
                              "no reader found. Name a serial one, as in --reader "
                              "pn532_uart:/dev/ttyUSB0, or run 'make virtual-reader'. " USB_HINT);
    memcpy(reader->name, job.name, sizeof job.name);
    return true;
}

bool tk_libnfc_connect(tk_libnfc *reader, const tk_options *options, bool needs_pn53x) {
    _Static_assert(sizeof reader->name == sizeof(nfc_connstring), "libnfc writes to it");
    const char *name = options->reader;
    *reader = (tk_libnfc){.lock = -1, .timeout = options->timeout};
    if (name != NULL && strlen(name) >= sizeof reader->name)
        return tk_libnfc_fail(reader, "--reader needs at most %zu bytes", sizeof reader->name - 1);
    nfc_init(&reader->context);
    if (reader->context == NULL)
        return tk_libnfc_fail(reader, "libnfc cannot start");
    if (name != NULL)
        memcpy(reader->name, name, strlen(name));
    else if (!search(reader))
        return false;
    reader->has_pn53x = has_pn53x(reader->name);
    reader->pn532 =
        (tk_pn532){.context = reader, .command = command, .clock = idle, .gain_db = options->gain};
    if (options->gain != 0 && !needs_pn53x && !reader->has_pn53x)
        return tk_libnfc_fail(reader, "only a PN532's gain can be set, and '%s' names none",
                              reader->name);
    if (needs_pn53x && !reader->has_pn53x)
        return tk_libnfc_fail(reader,
                              "'%s' names no driver with a PN532's flags, which are needed to tell "
                              "silence. A name is like pn532_uart:/dev/ttyUSB0",
                              reader->name);
    if (!open_device(reader))
        return false;
    int result = tk_libnfc_call(reader, call_set_up, &(tk_libnfc_job){0});
    return result >= 0 || tk_libnfc_lost(reader, result);
}

const char *tk_libnfc_version(void) {
    return nfc_version();
}

bool tk_libnfc_open(tk_libnfc *reader, const tk_options *options) {
    return tk_libnfc_connect(reader, options, true) && tk_pn532_open(&reader->pn532, &reader->link);
}

void tk_libnfc_close(tk_libnfc *reader) {
    /* What was done before stays done, even if the reader hangs now. */
    bool had_error = reader->error[0] != '\0';
    if (reader->device != NULL)
        tk_libnfc_call(reader, call_close, &(tk_libnfc_job){0});
    if (!had_error)
        reader->error[0] = '\0';
    if (reader->context != NULL && !reader->abandoned)
        nfc_exit(reader->context);
    if (reader->lock >= 0)
        close(reader->lock);
}

#else

const char *tk_libnfc_version(void) {
    return "left out";
}

bool tk_libnfc_open(tk_libnfc *reader, const tk_options *options) {
    *reader = (tk_libnfc){.timeout = options->timeout};
    return tk_libnfc_fail(reader, "this tagkey was built without libnfc, which a reader needs: run "
                                  "'make setup all WITH_LIBNFC=yes'");
}

void tk_libnfc_close(tk_libnfc *reader) {
    (void)reader;
}

#endif

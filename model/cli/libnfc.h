/* A reader that libnfc has opened. In a build without libnfc, opening fails and says so. */
#ifndef TK_CLI_LIBNFC_H
#define TK_CLI_LIBNFC_H

#include "cli/commands.h"
#include "cli/pn532.h"

typedef struct {
    struct nfc_context *context;
    struct nfc_device *device;
    int lock;         /* the port, if it has a path */
    unsigned timeout; /* seconds for each answer */
    bool abandoned;   /* it has hung, and nothing more is sent to it */
    bool has_pn53x;   /* its driver takes the commands of a PN532's family */
    tk_pn532 pn532;
    tk_nfc_link link;
    bool saw_card;    /* over the plain link */
    char name[1024];  /* the connection string, once it is known */
    char error[1280]; /* the first */
} tk_libnfc;

/* Opens a PN532 for raw frames, and fills in reader->link. It heeds --reader, --timeout and --gain.
 * Without the first it takes the first reader that nfc-list shows. Close it whatever it returns. */
bool tk_libnfc_open(tk_libnfc *reader, const tk_options *options);

/* The same for any reader of libnfc's, for a card's standard frames. */
bool tk_libnfc_open_plain(tk_libnfc *reader, const tk_options *options, tk_card_link *link);

/* What those two share: opening the device, noting an error of libnfc's, and noting any other. The
 * last two return false. */
bool tk_libnfc_connect(tk_libnfc *reader, const tk_options *options, bool needs_pn53x);
bool tk_libnfc_lost(tk_libnfc *reader, int error);
__attribute__((format(printf, 2, 3))) bool tk_libnfc_fail(tk_libnfc *reader, const char *format,
                                                          ...);

/* Such as "1.8.0", or "left out". */
const char *tk_libnfc_version(void);

/* Why opening or the link failed, or NULL. */
const char *tk_libnfc_error(const tk_libnfc *reader);

/* Leaves the field off, unless the reader has hung. */
void tk_libnfc_close(tk_libnfc *reader);

#endif

/* Measurements of a link and of the tag in its field. None sends a check or a pad, so none makes a
 * key. Each takes the field as it finds it, and returns false only if the link fails. */
#ifndef TK_CLI_NFC_PROBE_H
#define TK_CLI_NFC_PROBE_H

#include "cli/bit_run.h"
#include "lib/health.h"

/* A period of 511 bit times, each 128 cycles of 13.56 MHz. */
#define TK_TRUE_PERIOD_US (511 * 128 / 13.56)

/* Whether any Type A card answers a request, as an enrolled card does. It leaves the field off. */
bool tk_probe_finds_card(const tk_nfc_link *link);

/* The real time that the shortest exchange takes. */
typedef struct {
    double median_ms, most_ms;
} tk_latency;
bool tk_probe_latency(const tk_nfc_link *link, tk_latency *latency);

/* What comes unasked after a reset. */
typedef enum {
    TK_HEARS_NOTHING,
    TK_HEARS_NOISE,
    TK_HEARS_BEACON
} tk_presence;
bool tk_probe_presence(const tk_nfc_link *link, tk_presence *presence);

/* The rest are for a tag that sends beacons. */

typedef struct {
    uint32_t us;    /* from field on to the first sound, with the tag's power-up */
    unsigned quiet; /* the whole periods in that */
} tk_opening;
bool tk_probe_opening(const tk_nfc_link *link, tk_opening *opening);

/* Each listen is as long as the silence that opens a try, so each should hear a beacon. */
typedef struct {
    unsigned listens, beacons, garbled, silent;
    double period_us; /* NaN if the link's jitter hides it */
} tk_beacons;
bool tk_probe_beacons(const tk_nfc_link *link, tk_beacons *beacons);

/* It holds raw bits: wipe it. */
typedef struct {
    unsigned asked, whole;
    unsigned garbled;         /* no frame */
    unsigned unanswered;      /* silence, or only a beacon */
    unsigned misshapen;       /* a frame of another length */
    size_t shortest, longest; /* in bits, of the whole and the misshapen ones */
    /* Of the whole ones. */
    tk_health health;
    tk_bit_run run;
} tk_draws;
bool tk_probe_draws(const tk_nfc_link *link, uint32_t bias_ppm, tk_draws *draws);

#endif

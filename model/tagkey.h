/* libtagkey: the reader's side of a pairing.
 *
 * Make a plan once with tk_make_plan, then call tk_pair for each tag. The library has no global
 * state, allocates nothing and prints nothing. Threads may share a plan. */
#ifndef TAGKEY_H
#define TAGKEY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define TK_API __attribute__((visibility("default")))
#else
#define TK_API
#endif

#define TK_VERSION "0.2.0"

#define TK_MAX_KEY_BYTES 16
#define TK_MIN_MEMORY_BITS 256
#define TK_MAX_MEMORY_BITS 16384
/* No key is released unless its distance from a uniform key is at most 2^TK_DISTANCE_LOG2. That
 * bound holds but for the chances of forgery and mismatch, which tk_plan gives. */
#define TK_DISTANCE_LOG2 (-32)
/* No plan expects more slots: a longer pairing would be of no use, and easier to forge. */
#define TK_MAX_PLANNED_SLOTS 1000000
/* The most slots that one call of tk_link.exchange carries. */
#define TK_MAX_BATCH 2048
/* At least tk_plan.workspace_bytes of the default configuration, for a static buffer. */
#define TK_DEFAULT_WORKSPACE_BYTES 45056

typedef enum {
    TK_OK = 0,
    /* Nothing was sent. */
    TK_BAD_ARGUMENT = 1,
    TK_NO_KEY_FITS = 2,
    TK_MEMORY_TOO_SMALL = 3, /* a key fits a tag with tk_plan.memory_needed bits */
    TK_WORKSPACE_TOO_SMALL = 4,
    /* The pairing was aborted. */
    TK_LINK_FAILED = 5,
    TK_RANDOM_FAILED = 6,
    TK_WRONG_NOISE = 7, /* see tk_report.measured_noise */
    TK_INJECTION = 8,   /* see tk_report.drop_rate */
    TK_NOT_RECONCILED = 9,
    TK_TOO_MUCH_DISCLOSED = 10,
    TK_BAD_CODEWORD = 11,
    TK_STUCK_IDENTIFIER = 12,
    TK_TAG_ALARM = 13
} tk_status;

/* One constant line that says what a status means. Never NULL. */
TK_API const char *tk_status_text(tk_status status);

/* ---- Planning ---- */

typedef struct {
    double noise;         /* the tag's raw error rate, from 0 to below 0.5 */
    double eve_noise;     /* the least raw error rate assumed for Eve, from 0 to 0.5 */
    unsigned key_bits;    /* 64 or 128 */
    unsigned memory_bits; /* the tag's MEMORY_BITS */
    unsigned hash_bits;   /* the tag's HASH_BITS */
    bool passive;         /* assume that Eve adds no energy to raw slots */
} tk_config;

/* Both noises 0.2, a 64-bit key, the default tk_tag, an active Eve. */
TK_API tk_config tk_default_config(void);

typedef struct {
    tk_config config;
    unsigned rounds;        /* of distillation */
    unsigned memory_needed; /* the least MEMORY_BITS that would do */
    size_t workspace_bytes; /* what tk_pair needs */
    double expected_bits;   /* distilled bits in an honest pairing */
    double expected_slots;
    double expected_raw_slots; /* the part of expected_slots that is raw */
    double forgery_log2;       /* bounds the chance that a side accepts an altered discussion */
    double mismatch_log2;      /* bounds the chance that an unaltered one ends in unequal keys */

    struct {
        unsigned first_look, max_groups, max_queries, witness_count;
        struct tk_witness {
            double t, score[4];
        } witnesses[16];
    } internal;
} tk_plan;

/* Chooses the rounds and string length. Returns TK_OK, TK_BAD_ARGUMENT, TK_NO_KEY_FITS or
 * TK_MEMORY_TOO_SMALL. This is a numerical search that costs far more than a pairing. A plan holds
 * no pointer and no secret, so it may be copied and kept. */
TK_API tk_status tk_make_plan(tk_plan *plan, const tk_config *config);

/* ---- Pairing ---- */

/* What the reader does in one slot. The low bit is the energy that it sends. */
typedef enum {
    TK_SEND_0 = 0,
    TK_SEND_1 = 1,
    TK_RAW_0 = 2,
    TK_RAW_1 = 3,
    TK_LISTEN = 4 /* a clean slot in which it sends nothing */
} tk_slot;

typedef enum {
    TK_HELLO = 0,
    TK_DISTIL = 1,
    TK_QUERY = 2,
    TK_CONFIRM = 3,
    TK_IDENTIFY = 4,
    TK_VERIFY = 5,
    TK_SEED = 6,
    TK_EMIT = 7
} tk_phase;

/* How a pairing went. For the reader's owner: keep it off the air. */
typedef struct {
    tk_phase phase; /* the last one reached */
    unsigned rounds;
    uint32_t raw_bits;
    uint32_t distilled_bits;
    uint32_t corrected_bits;
    uint32_t leaked_bits; /* every bit disclosed about the distilled string */
    uint32_t slots;
    uint32_t round_trips;
    double measured_noise; /* the raw error rate that the tag's drops imply */
    double drop_rate[2];   /* of groups sent as zeros, and of groups sent as ones */
    /* The secrecy bound for what this pairing showed and disclosed, and the longest key that would
     * have met TK_DISTANCE_LOG2. Both are 0 until the string is reconciled. */
    double distance_log2;
    double secret_bits;
    double forgery_log2; /* the plan's */
} tk_report;

/* The radio. reset and exchange return false when they fail. */
typedef struct {
    void *context;
    /* Resets the tag, so that the next slot is its first. */
    bool (*reset)(void *context);
    /* Runs `count` slots, each a tk_slot. Where slots[i] is TK_LISTEN it sets heard[i] to nonzero
     * for energy and to 0 for none. */
    bool (*exchange)(void *context, const uint8_t *slots, uint8_t *heard, size_t count);
    /* Called after each exchange. May be NULL. */
    void (*progress)(void *context, const tk_report *report);
} tk_link;

/* A source of secret, uniform bytes. fill returns false when it fails. */
typedef struct {
    void *context;
    bool (*fill)(void *context, uint8_t *bytes, size_t count);
} tk_random;

/* Runs one pairing. On TK_OK the tag has accepted and the key is the first config.key_bits / 8
 * bytes of `key`; all other bytes, and on any other status all of them, are 0. `workspace` needs
 * plan->workspace_bytes bytes, in any alignment, and is wiped before the return. `report` may be
 * NULL. */
TK_API tk_status tk_pair(const tk_plan *plan, const tk_link *link, const tk_random *random,
                         void *workspace, size_t workspace_bytes, uint8_t key[TK_MAX_KEY_BYTES],
                         tk_report *report);

/* Zeroes memory in a way that the compiler keeps. Use it on a key that you are done with. */
TK_API void tk_wipe(void *memory, size_t bytes);

#ifdef __cplusplus
}
#endif

#endif

/* libtagkey: the reader's side of a pairing.
 *
 * For tk_nfc, give tk_nfc_pair a link to your reader chip and a random source. For tk_card, give
 * tk_card_enrol and tk_card_verify a store for keys as well. The second half of this file serves
 * the slot forms. The library has no global state, allocates nothing and prints nothing. */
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

#define TK_VERSION "0.3.0"

#define TK_MAX_KEY_BYTES 16
/* No key is released unless its distance from a uniform key is at most 2^TK_DISTANCE_LOG2, but for
 * the failures that its plan bounds. */
#define TK_DISTANCE_LOG2 (-32)

typedef enum {
    TK_OK = 0, /* from a pairing: the key is unconfirmed until the tag has used it */
    /* Nothing was sent. */
    TK_BAD_ARGUMENT = 1,
    TK_NO_KEY_FITS = 2,
    TK_MEMORY_TOO_SMALL = 3, /* a key fits a tag with the plan's memory_needed bits */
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
    TK_TAG_ALARM = 13,
    TK_NOT_CONFIRMED = 14, /* every try failed its confirmation */
    TK_BIASED_SOURCE = 15, /* see tk_report2.ones_rate */
    /* Nothing was sent: make the plan anew with this library. */
    TK_STALE_PLAN = 16,
    /* The pairing was aborted, as the tag's raw bits failed a health test. */
    TK_STUCK_SOURCE = 17,
    TK_PERIODIC_SOURCE = 18,
    TK_LINEAR_SOURCE = 19,
    /* Only from tk_nfc_pair: why its last try failed. */
    TK_NO_TAG = 20,
    TK_NOT_QUIET = 21,
    TK_TAG_LOST = 22,
    TK_GARBLED = 23,
    TK_NO_PAD_FITS = 24,
    TK_TAG_REFUSED = 25,
    /* Only from the card's calls. */
    TK_NO_CARD = 26,
    TK_BLANK_CARD = 27,
    TK_FOREIGN_CARD = 28,
    TK_CARD_LOST = 29,
    TK_UNKNOWN_CARD = 30,
    TK_WRONG_KEY = 31,
    TK_PENDING_KEY = 32,
    TK_RELEASED_KEY = 33,
    TK_NOT_BLANK = 34,
    TK_KEY_UNCONFIRMED = 35,
    TK_UID_TAKEN = 36,
    TK_ORDER_REFUSED = 37,
    TK_NOT_WITNESSED = 38,
    TK_NOT_KEPT = 39,
    TK_STORE_FAILED = 40,
    /* More of tk_nfc_pair's. */
    TK_WRONG_QUIET = 41,
    TK_ONLY_NOISE = 42,
    TK_NO_DRAW = 43,
    /* Nothing was sent: a tag that whispers has a QUIET of at least TK_NFC_MIN_WHISPER_QUIET. */
    TK_QUIET_TOO_SHORT = 44
} tk_status;

/* One constant line that says what a status means. Never NULL. docs/troubleshooting.md gives the
 * causes of the NFC tag's and the card's, and what to do. */
TK_API const char *tk_status_text(tk_status status);

/* A source of secret, uniform bytes. fill returns false when it fails. Bytes that repeat, or are
 * nearly all zeros or ones, count as a failure too. */
typedef struct {
    void *context;
    bool (*fill)(void *context, uint8_t *bytes, size_t count);
} tk_random;

/* Zeroes memory in a way that the compiler keeps. Use it on a key that you are done with. */
TK_API void tk_wipe(void *memory, size_t bytes);

/* ---- The NFC tag (docs/library.md) ---- */

typedef struct {
    unsigned key_bits; /* the tag's KEY_BITS: 64 or 128 */
    unsigned quiet;    /* the tag's QUIET, 1 to TK_NFC_MAX_QUIET: too low a one is unsafe */
    /* In millionths, up to 500000: the least rate at which any receiver of Eve's gets the tag's
     * bits wrong, and how far the chance of a 1 from the tag's source may be from a half. No
     * bias_ppm makes up for bits that depend on each other. */
    uint32_t eve_noise_ppm, bias_ppm;
} tk_nfc_config;

/* For tk_nfc at its defaults, an Eve who gets a twentieth of the bits wrong and a perfect source.
 */
#define TK_NFC_DEFAULTS                                                                            \
    { 64, 8, 50000, 0 }
#define TK_NFC_MAX_QUIET 64
#define TK_NFC_MIN_WHISPER_QUIET 3
#define TK_NFC_DRAW_BITS 510
#define TK_NFC_WORKSPACE_BYTES 1920

/* Raw air bits, the low bit of data[0] first, with no start bit, parity or CRC. */
typedef struct {
    size_t bits;
    uint8_t data[64];
} tk_nfc_frame;

typedef enum {
    TK_NFC_FRAME,
    TK_NFC_SILENCE, /* nothing at all, for the whole time-out: the key's secrecy rests on it */
    TK_NFC_GARBLED, /* something that was no frame */
    TK_NFC_FAULT    /* the link has failed, or was told to stop: the pairing ends at once */
} tk_nfc_heard;

/* An ISO 14443 Type A reader at 106 kbit/s. Any call may take any time. */
typedef struct {
    void *context;
    /* Returns false when it fails. The field may come on as late as the next call. */
    bool (*field)(void *context, bool on);
    /* Sends `frame`, unless it is NULL, and listens for at least timeout_us for a reply to start.
     * It returns a reply only once all its bit times have passed. If it cannot count bits, it may
     * round reply->bits up to whole bytes; if it can, it should call a reply of 512 garbled, as
     * that passes for a rounded draw. Silence under a time-out of 1000 or less need only mean "no
     * frame". */
    tk_nfc_heard (*exchange)(void *context, const tk_nfc_frame *frame, uint32_t timeout_us,
                             tk_nfc_frame *reply);
    /* Waits for at least wait_us, and then gives the time in microseconds. It may wrap. It must
     * never run fast. If it loses more than 0.4% a pairing may take a try more; over 12%, fail. */
    uint32_t (*clock)(void *context, uint32_t wait_us);
} tk_nfc_link;

/* Over all tries. */
typedef struct {
    unsigned tries, draws;
    uint32_t air_us; /* from field on to the verdict */
} tk_nfc_report;

/* Pairs with the tag in the field, in as many tries as the plan allows. With no tag there it
 * returns TK_NO_TAG after the first. Call it only once the operator has put the tag in place, and
 * never in a loop: in an empty field it pairs with whoever answers first, from any distance.
 *
 * On TK_OK the key is the first key_bits / 8 bytes of `key`, and the field is still on, since the
 * tag keeps its key only while it has power. The key is UNCONFIRMED: the tag fell silent as one
 * that accepts does, but after a dip in its power, stray pauses or an error on the reader's bus it
 * may have no key, or another. So store the key only once the tag has used it. tk_card_enrol does.
 *
 * On any other status `key` is all 0 and the field is off. `workspace` needs
 * TK_NFC_WORKSPACE_BYTES, in any alignment, and is wiped before the return. `report` may be NULL.
 *
 * It is UNSAFE with a tag that whispers, although the two pair: use the next function. */
TK_API tk_status tk_nfc_pair(const tk_nfc_config *config, const tk_nfc_link *link,
                             const tk_random *random, void *workspace, size_t workspace_bytes,
                             uint8_t key[TK_MAX_KEY_BYTES], tk_nfc_report *report);

/* The same for a tag that whispers: one built with WHISPER = 1, whose draws are weaker than its
 * beacons. This reader does not count on hearing a draw, so it demands a longer opening silence.
 * It is safe with a tag that does not whisper, too. A QUIET below TK_NFC_MIN_WHISPER_QUIET gives
 * TK_QUIET_TOO_SHORT. tk_nfc_make_plan and tk_nfc_sample serve both kinds of tag. */
TK_API tk_status tk_nfc_pair_whispered(const tk_nfc_config *config, const tk_nfc_link *link,
                                       const tk_random *random, void *workspace,
                                       size_t workspace_bytes, uint8_t key[TK_MAX_KEY_BYTES],
                                       tk_nfc_report *report);

typedef struct {
    unsigned draws;       /* in one try */
    unsigned draw_pauses; /* in the frame that asks for one */
    unsigned most_tries;
    uint32_t air_us; /* about how long one try takes, if the reader has no latency */
    /* Over all tries, a key is within 2^distance_log2 of uniform, but for failures with a chance of
     * at most 2^failure_log2. */
    int distance_log2, failure_log2;
} tk_nfc_plan;

/* Tells what tk_nfc_pair will do, which plans for itself. Returns TK_OK, TK_BAD_ARGUMENT or
 * TK_NO_KEY_FITS. */
TK_API tk_status tk_nfc_make_plan(tk_nfc_plan *plan, const tk_nfc_config *config);

/* To measure a tag's source: resets the tag, fetches `count` draws of it, at most
 * TK_NFC_MAX_SAMPLES, and switches the field off. Each is TK_NFC_DRAW_BITS bits of i_random. After
 * a failure the draws that did come are there, and the rest have no bits. Keep them, or your
 * figures will flatter the source: with TK_STUCK_SOURCE, the last holds the run that made the tag
 * stop. */
#define TK_NFC_MAX_SAMPLES 256
TK_API tk_status tk_nfc_sample(const tk_nfc_config *config, const tk_nfc_link *link,
                               tk_nfc_frame *draws, size_t count);

/* An MFRC522, or a chip with its registers, as a tk_nfc_link (docs/readers.md). Addresses are those
 * of the data sheet, 0 to 63. `read` fetches `count` registers, 64 at most, in order. */
typedef struct {
    void *context;
    bool (*write)(void *context, uint8_t address, uint8_t value);
    bool (*read)(void *context, const uint8_t *addresses, uint8_t *values, size_t count);
    uint32_t (*clock)(void *context, uint32_t wait_us); /* as in tk_nfc_link */
    bool queued;       /* writes are held until a read or a wait, then made without a break */
    const char *fault; /* the driver sets it: why it gave up */
} tk_mfrc522;

/* Sets the chip up, checks that it can tell silence, and fills in `link`, which points to `chip`.
 * Leaves the field off.
 *
 * The gain (register 0x26), the thresholds (0x18) and the drivers' strength (0x27 to 0x29) are
 * yours: write them before or after, and they stay. If the chip resets, or other software sets it
 * up, the link fails and `fault` says so, until you write yours again and call this again. */
TK_API bool tk_mfrc522_open(tk_mfrc522 *chip, tk_nfc_link *link);

/* ---- The card (docs/card.md) ---- */

#define TK_CARD_UID_BYTES 4
#define TK_CARD_KEY_BYTES 16

typedef enum {
    TK_KEY_PENDING = 0, /* its enrolment has not finished, so it may be an attacker's */
    TK_KEY_KEPT = 1,    /* only such a key passes verification */
    TK_KEY_RELEASED = 2 /* the card may still have it, if the release was blocked */
} tk_key_state;

typedef struct {
    uint8_t uid[TK_CARD_UID_BYTES];
    uint8_t key[TK_CARD_KEY_BYTES]; /* SIMON64/128's, as its designers' guide orders the bytes */
    tk_key_state state;
} tk_card_key;

typedef enum {
    TK_STORE_FOUND,
    TK_STORE_NO_MORE,
    TK_STORE_FAULT
} tk_store_answer;

/* Your storage. A UID may have several keys, and none is ever deleted. If two readers share a
 * store, an enrolment or a release must have its UID to itself: lock that at the call's first
 * `load`, and unlock it after the call. */
typedef struct {
    void *context;
    /* Gives the key of `uid` that has this index, counting from 0. A save must keep the order. */
    tk_store_answer (*load)(void *context, const uint8_t uid[TK_CARD_UID_BYTES], unsigned index,
                            tk_card_key *key);
    /* Adds the key or, if its UID has it already, changes its state. Return true only once that
     * would outlast a power cut: the card is told to keep a key only after that. Verifying never
     * saves, so there it may be NULL. */
    bool (*save)(void *context, const tk_card_key *key);
} tk_card_store;

typedef struct {
    tk_nfc_config pairing; /* key_bits must be 128 */
    /* NULL, or a UID whose kept key this enrolment may replace, for a card that you know to have
     * been erased. The old key is then marked released. */
    const uint8_t *replace;
    /* May be NULL. It is called while the card's o_enrolled should be high, with the field still
     * on. Return whether the operator sees that: if not, the key may be an impostor's. */
    bool (*witness)(void *context);
    void *context;
    /* Pair by tk_nfc_pair_whispered. False is UNSAFE with a card built with WHISPER = 1. */
    bool whispered;
} tk_card_config;

/* For tk_card at its default, an Eve who gets a twentieth of the bits wrong and a perfect source.
 */
#define TK_CARD_DEFAULTS                                                                           \
    { {128, 8, 50000, 0}, NULL, NULL, NULL, false }

typedef struct {
    bool has_uid;                   /* a card was selected */
    uint8_t uid[TK_CARD_UID_BYTES]; /* only a claim, unless the call returned TK_OK */
    uint32_t air_us;                /* from field on to the verdict; 0 over a tk_card_link */
    unsigned tries;                 /* of an enrolment's pairing */
} tk_card_report;

/* Each of these three leaves the field off, and `report` may be NULL.
 *
 * Pairs with the blank card in the field, and has it keep the key. On TK_OK the card has proved,
 * after a reset, that it kept the key, and the store has that key as kept. After a failure, any key
 * that this call gave the card is in the store. Call it again: it first releases a card whose key
 * is pending or released.
 *
 * Call it only when the operator has put the card in place, and never in a loop: in an empty field
 * it pairs with whoever answers first. `workspace` is as for tk_nfc_pair. */
TK_API tk_status tk_card_enrol(const tk_card_config *config, const tk_nfc_link *link,
                               const tk_random *random, const tk_card_store *store, void *workspace,
                               size_t workspace_bytes, tk_card_report *report);

/* On TK_OK the card has answered a fresh challenge with a kept key of its UID. To wait for a card,
 * call it for as long as it returns TK_NO_CARD. */
TK_API tk_status tk_card_verify(const tk_nfc_link *link, const tk_random *random,
                                const tk_card_store *store, tk_card_report *report);

/* Marks the card's key as released, and has the card erase it. On TK_OK the card has proved that it
 * did, and is blank from its next reset. After a failure, call this again. */
TK_API tk_status tk_card_release(const tk_nfc_link *link, const tk_random *random,
                                 const tk_card_store *store, tk_card_report *report);

/* A reader that deals with activation, parity and CRC itself, as a phone or a PC/SC reader does. */
typedef struct {
    void *context;
    /* Activates the card, anew if it was active, and gives its UID. Returns TK_OK, TK_NO_CARD,
     * TK_LINK_FAILED or, for a UID of another length, TK_FOREIGN_CARD. */
    tk_status (*select)(void *context, uint8_t uid[TK_CARD_UID_BYTES]);
    /* Sends `size` bytes, and waits at least timeout_ms for a reply. Puts up to `room` bytes of it
     * in `reply`, without the CRC. Returns the reply's whole size; 0 if there was no sound one; or
     * less than 0 if the link has failed. */
    int (*transceive)(void *context, const uint8_t *command, size_t size, uint8_t *reply,
                      size_t room, unsigned timeout_ms);
} tk_card_link;

/* The same two calls over such a reader. It cannot enrol, as pairing needs raw frames. */
TK_API tk_status tk_card_verify_over(const tk_card_link *link, const tk_random *random,
                                     const tk_card_store *store, tk_card_report *report);
TK_API tk_status tk_card_release_over(const tk_card_link *link, const tk_random *random,
                                      const tk_card_store *store, tk_card_report *report);

/* ---- The slot forms: planning (docs/slots-library.md) ----
 *
 * Fill in a tk_config2, make a plan once with tk_make_plan2, then call tk_pair2 for each tag.
 * Threads may share a plan. The same functions without the 2, at the end, serve only the buffered
 * tag. */

#define TK_MIN_MEMORY_BITS 256
#define TK_MAX_MEMORY_BITS 16384
/* No plan expects more slots: a longer pairing would be of no use. */
#define TK_MAX_PLANNED_SLOTS 1000000
/* The most slots that one call of tk_link.exchange carries. */
#define TK_MAX_BATCH 2048
/* For a static buffer: enough workspace for the buffered tag at its defaults, and for the
 * streaming tag in any configuration. */
#define TK_DEFAULT_WORKSPACE_BYTES 45056
#define TK_STREAM_WORKSPACE_BYTES 5120
#define TK_MAX_STREAM_GROUP 8
#define TK_CONFIRM_BITS 23

typedef enum {
    TK_BUFFERED = 0, /* tk_tag */
    TK_STREAM = 1,   /* tk_stream */
    TK_UPLINK = 2    /* tk_stream with UPLINK = 1: the tag sends the raw bits */
} tk_form;

/* The best receiver that Eve is assumed to have. */
typedef enum {
    TK_EVE_HARD = 0, /* gets one bit of each raw slot */
    TK_EVE_SOFT = 1, /* keeps the analogue value, in Gaussian noise */
    TK_EVE_ANY = 2   /* any whose errors are independent from slot to slot */
} tk_listener;

/* A field that names some forms is ignored for the others. */
typedef struct {
    size_t size; /* of this structure */
    tk_form form;
    unsigned key_bits; /* 64 or 128; for tk_stream, its KEY_BITS */
    double noise;      /* the error rate of raw slots, from 0 to below 0.5 */
    /* The highest chip error rates in the reader's and in the tag's clean slots. Negative for
     * noise + skew. */
    double down_noise, up_noise;
    /* Buffered and stream. Zeros and ones may have error rates as far apart as noise - skew and
     * noise + skew, either way round. At most `noise`. */
    double skew;
    double eve_noise; /* the least error rate assumed for Eve in raw slots, from 0 to 0.5 */
    tk_listener listener;

    unsigned memory_bits; /* buffered: the tag's MEMORY_BITS */
    unsigned hash_bits;   /* buffered: the tag's HASH_BITS */
    unsigned group;       /* stream: the tag's GROUP */
    bool passive;         /* buffered and stream: assume that Eve adds no energy to raw slots */
    bool few_round_trips; /* stream: spend more slots, for one round trip a window */
    /* Stream and uplink: from 1 to TK_CONFIRM_BITS. Fewer are for experiments: they raise the
     * chance of a mismatch. */
    unsigned confirm_bits;
    double bias; /* uplink: how far the chance of a 1 from the tag's source may be from 0.5 */
} tk_config2;

/* Sets the defaults of a form; `size` is sizeof *config. All have a 64-bit key and Eve's noise 0.2.
 * The uplink has noise 0.003 and TK_EVE_ANY; the others 0.2, TK_EVE_HARD and an active Eve. Returns
 * TK_OK or TK_BAD_ARGUMENT. */
TK_API tk_status tk_default_config2(tk_config2 *config, size_t size, tk_form form);

/* A part of the secrecy bound, for the library's own use. */
struct tk_witness {
    double t, score[4];
};

typedef struct {
    size_t size;            /* of this structure */
    unsigned version;       /* of the library's bounds */
    tk_config2 config;      /* with both clean noises filled in */
    unsigned group;         /* raw slots for each distilled bit that is kept */
    unsigned best_group;    /* stream: the GROUP that would take the fewest slots */
    unsigned memory_needed; /* buffered: the least MEMORY_BITS that would do */
    unsigned most_tries;
    size_t workspace_bytes; /* what tk_pair2 needs */

    /* The odd number of chips that the link must give each of the reader's and of the tag's clean
     * slots, to be read by majority. 0 if a million are too few. */
    unsigned down_repetition, up_repetition;

    /* An honest pairing. All but the first include failed tries. */
    double expected_bits; /* distilled */
    double expected_slots;
    double expected_raw_slots; /* the part of expected_slots that is raw */
    double expected_chips;

    /* Bounds on chances, over all tries. -INFINITY where there is no such chance. */
    double forgery_log2;  /* a side accepts an altered discussion */
    double mismatch_log2; /* an unaltered one ends in unequal keys */
    double clean_log2;    /* noise turns a clean slot, at the repetitions above */

    struct {
        unsigned first_look, last_look, look_spacing, look_count;
        unsigned max_groups, max_queries, witness_count;
        double most_down_slots, most_up_slots;
        struct tk_witness witnesses[16];
    } internal;
} tk_plan2;

/* Chooses the lengths and the repetitions; `size` is sizeof *plan. Returns TK_OK, TK_BAD_ARGUMENT,
 * TK_NO_KEY_FITS or TK_MEMORY_TOO_SMALL. Even with TK_NO_KEY_FITS, a best_group that is not 0 may
 * do. This is a numerical search that costs far more than a pairing. A plan holds no pointer and no
 * secret, so it may be copied and kept. Keep it from damage: not all is noticed. */
TK_API tk_status tk_make_plan2(tk_plan2 *plan, size_t size, const tk_config2 *config);

/* ---- The slot forms: pairing ---- */

/* What the reader does in one slot. The low bit is the energy that it sends. */
typedef enum {
    TK_SEND_0 = 0,
    TK_SEND_1 = 1,
    TK_RAW_0 = 2,
    TK_RAW_1 = 3,
    TK_LISTEN = 4,    /* a clean slot in which it sends nothing */
    TK_LISTEN_RAW = 6 /* only in the uplink: a raw slot in which it sends nothing */
} tk_slot;

/* The streaming reader reports TK_DISTIL or TK_QUERY in each window, TK_CONFIRM for the whole
 * closing, and TK_EMIT once the sums agree. */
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
    tk_phase phase;  /* the last one reached */
    unsigned rounds; /* buffered: log2 of the group */
    uint32_t raw_bits;
    uint32_t distilled_bits;
    uint32_t corrected_bits;
    uint32_t leaked_bits; /* every bit disclosed about the distilled string */
    uint32_t slots;
    uint32_t round_trips;
    /* The raw error rate that the tag's drops imply. Where it drops nothing, as in the uplink, this
     * comes from parities, and above 0.04 means only that there is much. */
    double measured_noise;
    double drop_rate[2]; /* of groups sent as zeros, and of groups sent as ones */
    /* This pairing's margin: where the secrecy bound stood, and the longest key that would have
     * passed it. Only TK_DISTANCE_LOG2 is guaranteed. Both are 0 until the bound is looked at. */
    double distance_log2;
    double secret_bits;
    double forgery_log2; /* the plan's */
} tk_report;

typedef struct {
    size_t size; /* of this structure: the caller sets it */
    /* Its slots and round trips count all tries; its counts of bits, the last. */
    tk_report common;
    uint32_t tries;
    uint64_t chips;   /* the slots of all tries, at the plan's repetitions */
    double ones_rate; /* uplink: the share of ones among the tag's raw bits */
} tk_report2;

/* The radio. reset and exchange return false when they fail. */
typedef struct {
    void *context;
    /* Resets the tag, so that the next slot is its first. */
    bool (*reset)(void *context);
    /* Runs `count` slots, each a tk_slot. Where slots[i] is one of the two that listen, it sets
     * heard[i] to nonzero for energy and to 0 for none. */
    bool (*exchange)(void *context, const uint8_t *slots, uint8_t *heard, size_t count);
    /* Called after each exchange. May be NULL. */
    void (*progress)(void *context, const tk_report *report);
} tk_link;

/* Runs one pairing, with all its tries. On TK_OK the tag has accepted and the key is the first
 * config.key_bits / 8 bytes of `key`; all other bytes, and on any other status all of them, are 0.
 * The tag may have lost power since, so store the key only once the tag has used it.
 * `workspace` needs plan->workspace_bytes bytes, in any alignment, and is wiped before the return.
 * `report` may be NULL. */
TK_API tk_status tk_pair2(const tk_plan2 *plan, const tk_link *link, const tk_random *random,
                          void *workspace, size_t workspace_bytes, uint8_t key[TK_MAX_KEY_BYTES],
                          tk_report2 *report);

/* The clean_log2 of a plan rests on the declared noise. Call this on a copy of the plan, with the
 * report of a pairing. If that measured clearly more, it raises the clean noises and clean_log2 to
 * what the measurement supports, and returns true: then judge the key by those, or pair anew. */
TK_API bool tk_revise_plan(tk_plan2 *plan, const tk_report2 *report);

/* ---- The same for the buffered tag alone, against TK_EVE_HARD and with no skew ---- */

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
        struct tk_witness witnesses[16];
    } internal;
} tk_plan;

TK_API tk_status tk_make_plan(tk_plan *plan, const tk_config *config);
TK_API tk_status tk_pair(const tk_plan *plan, const tk_link *link, const tk_random *random,
                         void *workspace, size_t workspace_bytes, uint8_t key[TK_MAX_KEY_BYTES],
                         tk_report *report);

#ifdef __cplusplus
}
#endif

#endif

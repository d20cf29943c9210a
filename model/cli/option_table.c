/* Every option: who takes it, what it accepts and where its value goes. */
#include "cli/commands.h"

enum {
    RUN = 1 << TK_RUN,
    PLAN = 1 << TK_PLAN,
    LAB = 1 << TK_LAB,
    PAIR = 1 << TK_PAIR,
    TAG = 1 << TK_TAG,
    DUMP = 1 << TK_DUMP,
    ALL = RUN | PLAN | LAB | PAIR | TAG | DUMP, /* that take a form */
    SELFTEST = 1 << TK_SELFTEST,
    ENROL = 1 << TK_ENROL_CARD,
    TAP = 1 << TK_VERIFY_CARD | 1 << TK_RELEASE_CARD,
    KEYS = 1 << TK_LIST_KEYS,
    CARD = ENROL | TAP | KEYS,
    DEVICE = PAIR | DUMP | SELFTEST | ENROL | TAP, /* that open a reader or a board */
    /* So that the settings of a `run` serve the other commands as they stand. */
    BUILT = RUN | PLAN | LAB | TAG,
    DECLARED = RUN | PLAN | LAB | PAIR | TK_IDLE(TAG),
    SIMULATED = RUN | LAB | TAG | TK_IDLE(PLAN)
};

#define BUFFERED TK_FOR_BUFFERED
#define STREAM TK_FOR_STREAM
#define UPLINK TK_FOR_UPLINK
#define SLOTS TK_FOR_SLOTS
#define NFC TK_FOR_NFC
#define ANY (SLOTS | NFC)
#define AT(field) offsetof(tk_options, field)
/* clang-format off */
#define FLAG {TK_FLAG, 0, 0, NULL}
#define TEXT(words) {TK_TEXT, 0, 0, words}
#define LISTENER {TK_CHOICE, 0, 0, "hard, soft or any"}
#define DIGITS(number) #number
#define WHOLE(most) {TK_COUNT, 1, most, "a whole number from 1 to " DIGITS(most)}
#define BIG {TK_BIG_NUMBER, 0, 0, "a whole number from 0 to 18446744073709551615"}
#define MICROSECONDS {TK_COUNT, 0, 100000, "microseconds, from 0 to 100000"}
#define KEY {TK_POWER_OF_TWO, 64, 128, "64 or 128"}
#define TO_HALF {TK_RATE, 0, 0.5, "a rate from 0 to 0.5, such as 0.2 or 20%"}
#define BELOW_HALF {TK_RATE_BELOW, 0, 0.5, "a rate from 0 to below 0.5, such as 0.2 or 20%"}
#define SIGNED {TK_RATE, -0.5, 0.5, "a number from -0.5 to 0.5, such as 0.01 or -1%"}

const tk_option tk_option_table[] = {
    {"--tag", "FORM", ALL & ~DUMP, ANY, AT(tag), TEXT("a form"),
     "nfc, uplink, stream or buffered (buffered, or a board's own)"},
    {"--tag", "FORM", DUMP, NFC, AT(tag), TEXT("a form"), "only nfc (nfc)"},
    {"--uplink", "", BUILT, STREAM | UPLINK, AT(uplink), FLAG,
     "with --tag stream, an old spelling of --tag uplink"},
    {"--key-bits", "N", BUILT | PAIR, ANY & ~BUFFERED, AT(config.key_bits), KEY, "64 or 128 (64)"},
    {"--key-bits", "N", DECLARED, BUFFERED, AT(config.key_bits), KEY, "64 or 128 (64)"},
    {"--key-bits", "N", SELFTEST, NFC, AT(config.key_bits), KEY, "64 or 128 (whichever pairs)"},
    {"--quiet", "N", PAIR | TAG | DUMP, NFC, AT(quiet), WHOLE(64),
     "the tag's QUIET; too low is unsafe (8, or a board's own)"},
    {"--quiet", "N", SELFTEST, NFC, AT(quiet), WHOLE(64), "the QUIET to expect (as measured)"},
    {"--quiet", "N", RUN | PLAN | LAB, NFC, AT(quiet), WHOLE(64),
     "the tag's QUIET, which is 8 in the default tag (the least for the latency)"},
    {"--quiet", "N", ENROL, NFC, AT(quiet), WHOLE(64),
     "the card's QUIET; too low is unsafe (8, or a board's own)"},
    {"--whisper", "", BUILT | PAIR | DUMP | SELFTEST | ENROL, NFC, AT(whisper), FLAG,
     "the tag whispers its draws; if it does, it is unsafe to leave this out (a board tells)"},
    {"--card", "", LAB, NFC, AT(card), FLAG,
     "attack the enrolment and life of the card"},
    {"--memory-bits", "N", BUILT, BUFFERED, AT(config.memory_bits),
     {TK_POWER_OF_TWO, TK_MIN_MEMORY_BITS, TK_MAX_MEMORY_BITS, "a power of two from 256 to 16384"},
     "the tag's string memory (4096)"},
    {"--hash-bits", "N", BUILT, BUFFERED, AT(config.hash_bits),
     {TK_POWER_OF_TWO, 8, 64, "8, 16, 32 or 64"},
     "the tag's hash width (32)"},
    {"--group", "N", BUILT, STREAM, AT(config.group), WHOLE(8),
     "the tag's raw slots a group (4)"},

    {"--noise", "P", ALL & ~DUMP, SLOTS, AT(config.noise), BELOW_HALF,
     "the raw slots' error rate (0.2; uplink 0.003)"},
    {"--min-entropy", "H", DECLARED | ENROL | SELFTEST, NFC, AT(min_entropy), {TK_RATE, 0, 1, "bits from 0 to 1"},
     "of each raw bit; it stands for bias alone, and the bits must be independent (1)"},
    {"--skew", "S", DECLARED, BUFFERED | STREAM, AT(config.skew), BELOW_HALF,
     "how far the rates of zeros and ones may be from --noise (0)"},
    {"--bias", "B", DECLARED, UPLINK, AT(config.bias), BELOW_HALF,
     "how far the tag's share of ones may be from 0.5 (0)"},
    {"--down-noise", "P", DECLARED, SLOTS, AT(config.down_noise), BELOW_HALF,
     "the highest chip error rate in the reader's clean slots (--noise plus --skew)"},
    {"--up-noise", "P", DECLARED, SLOTS, AT(config.up_noise), BELOW_HALF,
     "the same in the tag's"},
    {"--eve", "hard|soft|any", DECLARED, SLOTS, AT(config.listener), LISTENER,
     "Eve's receiver: bits, analogue values, or the best (hard; uplink any)"},
    {"--eve-noise", "Q", DECLARED, SLOTS, AT(config.eve_noise), TO_HALF,
     "the least raw error rate of Eve (0.2)"},
    {"--eve-noise", "Q", DECLARED | ENROL, NFC, AT(config.eve_noise), TO_HALF,
     "the least raw error rate of Eve (0.05)"},
    {"--passive", "", DECLARED, BUFFERED | STREAM, AT(config.passive), FLAG,
     "charge nothing for injection: safe only against a listener"},
    {"--confirm-bits", "N", DECLARED, STREAM | UPLINK, AT(config.confirm_bits), WHOLE(23),
     "the confirmation's width; fewer are for experiments (23)"},
    {"--few-round-trips", "", DECLARED, STREAM, AT(config.few_round_trips), FLAG,
     "spend more slots, for one round trip a window"},

    {"--noise", "P", SIMULATED, NFC, AT(config.noise), BELOW_HALF,
     "the rate at which the reader gets the tag's bits wrong (0)"},
    {"--latency-us", "N", BUILT, NFC, AT(latency_us), MICROSECONDS,
     "the reader's delay before each exchange (0)"},
    {"--jitter-us", "N", BUILT, NFC, AT(jitter_us), MICROSECONDS, "up to so much more, at random (0)"},
    {"--channel-noise", "P", SIMULATED | PAIR, SLOTS, AT(channel_noise), TO_HALF,
     "the channel's true rate (--noise)"},
    {"--channel-noise", "P", SIMULATED, NFC, AT(channel_noise), TO_HALF, "the same as --noise"},
    {"--channel-skew", "S", SIMULATED, SLOTS, AT(channel_skew), SIGNED,
     "its true skew; positive favours zeros (0)"},
    {"--channel-bias", "B", SIMULATED, UPLINK, AT(channel_bias), SIGNED,
     "the tag's true share of ones, less 0.5 (0)"},
    {"--channel-bias", "B", SIMULATED & ~LAB, NFC, AT(channel_bias), SIGNED,
     "the tag's true share of ones, less 0.5 (0)"},
    {"--trace", "FILE", RUN | LAB | TAG, SLOTS, AT(trace), TEXT("a file name"),
     "take the noise from an I/Q capture: WAV, SigMF or bare samples"},
    {"--trace-type", "TYPE", RUN | LAB | TAG, SLOTS, AT(trace_part.type), TEXT("a sample type"),
     "its samples: cu8, cs8, cs16, cf32 and so on (by its name or header)"},
    {"--trace-start", "N", RUN | LAB | TAG, SLOTS, AT(trace_part.start), BIG,
     "skip its first N samples (0)"},
    {"--trace-samples", "N", RUN | LAB | TAG, SLOTS, AT(trace_part.samples), BIG,
     "use N samples (0: all, up to 256 MiB)"},
    {"--trace-clean", "", RUN | LAB, SLOTS, AT(trace_clean), FLAG,
     "pass the clean slots that go the raw slots' way through it too"},
    {"--true-eve", "hard|soft|any", LAB, SLOTS, AT(true_listener), LISTENER,
     "the receiver that Eve really has (--eve)"},
    {"--true-eve-noise", "Q", LAB, ANY, AT(true_eve_noise), TO_HALF,
     "her true error rate (--eve-noise)"},
    {"--true-whisper", "", LAB, NFC, AT(true_whisper), FLAG,
     "the tag whispers, although the reader lacks --whisper"},
    {"--seed", "N", SIMULATED, ANY, AT(seed), BIG, "repeat a simulation; its key is no secret"},
    {"--record", "FILE", RUN | LAB | TK_IDLE(PLAN), SLOTS, AT(record), TEXT("a file name"),
     "write every slot of the (first) pairing"},
    {"--record", "FILE", SIMULATED & ~LAB, NFC, AT(record), TEXT("a file name"),
     "write every frame of the pairing"},
    {"--wav", "FILE", RUN | TAG, NFC, AT(wav), TEXT("a file name"),
     "write the field's envelope: 16-bit mono WAV, 10 MS/s"},

    {"--bit-rate", "N", PLAN, SLOTS, AT(bit_rate), WHOLE(1000000000),
     "slots, or chips, a second (40000)"},
    {"--attack", "NAME", LAB, ANY, AT(attack), TEXT("an attack"), "what Eve does (each in turn)"},
    {"--attack", "NAME", PAIR, SLOTS, AT(attack), TEXT("an attack"), "what the board's Eve does"},
    {"--attack", "NAME", PAIR | ENROL, NFC, AT(attack), TEXT("an attack"),
     "what a board's Eve does: " TK_FILL " or none (none)"},
    {"--strength", "S", LAB, ANY, AT(strength),
     {TK_RATE, 0, 1, "a share from 0 to 1, such as 0.5 or 50%"},
     "how hard she does it (each attack has its own default)"},
    {"--pairings", "N", LAB, ANY, AT(pairings), WHOLE(1000000000),
     "pairings for each attack (200; with --card 20)"},
    {"--pairings", "N", SELFTEST, NFC, AT(pairings), WHOLE(1000),
     "pairings to try, or challenges for an enrolled card (5)"},
    {"--seconds", "N", SELFTEST, NFC, AT(seconds), WHOLE(86400), "stop after so long (55)"},
    {"--threads", "N", LAB, ANY, AT(threads), WHOLE(1024),
     "threads to use (one for each core)"},
    {"--port", "DEVICE", DEVICE, ANY, AT(port), TEXT("a serial device"),
     "the board's serial port (found by itself)"},
    {"--reader", "CONNSTRING", DEVICE, NFC, AT(reader), TEXT("a connection string"),
     "a libnfc connection string (nfc-list's first reader, or else a board)"},
    {"--gain", "DB", DEVICE, NFC, AT(gain),
     {TK_GAIN, 18, 48, "18, 23, 33, 38, 43 or 48"},
     "of a PN532's receiver: 18, 23, 33, 38, 43 or 48 (38; 48 with --whisper)"},
    {"--wait", "N", PAIR, NFC, AT(wait), WHOLE(3600),
     "with no tag there, seconds to wait: on a terminal for Enter, elsewhere for any tag (30)"},
    {"--wait", "N", DUMP, NFC, AT(wait), WHOLE(3600), "seconds to wait for a tag (30)"},
    {"--wait", "N", ENROL, NFC, AT(wait), WHOLE(3600),
     "on a terminal, seconds to wait for Enter; elsewhere it starts at once (30)"},
    {"--wait", "N", TAP, NFC, AT(wait), WHOLE(3600), "seconds to wait for a card (30)"},
    {"--keys", "DIR", CARD, NFC, AT(keys), TEXT("a folder"), "the key store (~/.tagkey)"},
    {"--export", "UID", KEYS, NFC, AT(export), TEXT("a UID"), "print that card's kept key"},
    {"--revoke", "UID", KEYS, NFC, AT(revoke), TEXT("a UID"),
     "for a card that is lost: mark its kept key as released"},
    {"--output", "FILE", DUMP, NFC, AT(output), TEXT("a file name"), "write the raw bits there"},
    {"--samples", "N", DUMP, NFC, AT(samples), WHOLE(TK_MOST_SAMPLES),
     "how many (1000000), or how many after each restart (1000)"},
    {"--restarts", "N", DUMP, NFC, AT(restarts), WHOLE(1000000),
     "restart the source so many times: 1000 for NIST's ea_restart"},
    {"--timeout", "N", DEVICE, ANY, AT(timeout), WHOLE(3600),
     "seconds to wait for each reply of the reader or board (3)"},
    {"--key-file", "FILE", PAIR | KEYS, ANY, AT(key_file), TEXT("a file name"),
     "write the key there, readable only by you"},
    {"--force", "", PAIR | DUMP | KEYS, ANY, AT(force), FLAG, "replace an existing file"},
    {"--force", "", RUN | TAG, NFC, AT(force), FLAG, "replace an existing WAV file"},
    {"--replace", "UID", ENROL, NFC, AT(replace), TEXT("a UID"),
     "for a card that was erased: release that UID's kept key"},
    {"--json", "", RUN | PLAN | LAB | DEVICE | KEYS, ANY, AT(json), FLAG, "print one JSON object"},
    {"--help", "", ALL | SELFTEST | CARD, ANY, AT(help), FLAG, "print this"},
    {0},
};
/* clang-format on */

_Static_assert(sizeof tk_option_table / sizeof *tk_option_table <= TK_MAX_OPTIONS,
               "each has a place in tk_options.given");
_Static_assert(sizeof(tk_listener) == sizeof(unsigned), "a choice is stored as an unsigned");

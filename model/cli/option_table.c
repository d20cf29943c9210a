#include "cli/option_table.h"

enum {
    SIMULATED = TK_RUN | TK_PLAN | TK_LAB,
    PLANNED = SIMULATED | TK_PAIR,
    WITH_TAG = SIMULATED | TK_TAG,
    ALL = PLANNED | TK_TAG
};

enum {
    BUFFERED = 1 << TK_BUFFERED,
    STREAM = 1 << TK_STREAM,
    UPLINK = 1 << TK_UPLINK,
    ANY = BUFFERED | STREAM | UPLINK
};

#define AT(field) offsetof(tk_options, field)
/* clang-format off */
#define FLAG {TK_FLAG, 0, 0, NULL}
#define TEXT(words) {TK_TEXT, 0, 0, words}
#define LISTENER {TK_CHOICE, 0, 0, "hard, soft or any"}
#define WHOLE(most) {TK_COUNT, 1, most, "a whole number from 1 to " #most}
#define TO_HALF {TK_RATE, 0, 0.5, "a rate from 0 to 0.5, such as 0.2 or 20%"}
#define BELOW_HALF {TK_RATE_BELOW, 0, 0.5, "a rate from 0 to below 0.5, such as 0.2 or 20%"}
#define SIGNED {TK_RATE, -0.5, 0.5, "a number from -0.5 to 0.5, such as 0.01 or -1%"}

const tk_option tk_option_table[] = {
    {"--tag", "buffered|stream", WITH_TAG, ANY, AT(config.form),
     {TK_CHOICE, 0, 0, "buffered or stream (the uplink is --tag stream --uplink)"},
     "tk_tag or tk_stream (buffered)"},
    {"--uplink", "", WITH_TAG, STREAM | UPLINK, AT(uplink), FLAG,
     "the tag sends the raw bits"},
    {"--key-bits", "N", ALL, ANY, AT(config.key_bits), {TK_POWER_OF_TWO, 64, 128, "64 or 128"},
     "64 or 128 (64)"},
    {"--memory-bits", "N", WITH_TAG, BUFFERED, AT(config.memory_bits),
     {TK_POWER_OF_TWO, TK_MIN_MEMORY_BITS, TK_MAX_MEMORY_BITS, "a power of two from 256 to 16384"},
     "the tag's string memory (4096)"},
    {"--hash-bits", "N", WITH_TAG, BUFFERED, AT(config.hash_bits),
     {TK_POWER_OF_TWO, 8, 64, "8, 16, 32 or 64"},
     "the tag's hash width (32)"},
    {"--group", "N", WITH_TAG, STREAM, AT(config.group), WHOLE(8),
     "the tag's raw slots a group (4)"},

    {"--noise", "P", ALL, ANY, AT(config.noise), BELOW_HALF,
     "the raw slots' error rate (0.2; uplink 0.003)"},
    {"--skew", "S", ALL, BUFFERED | STREAM, AT(config.skew), BELOW_HALF,
     "how far the rates of zeros and ones may be from --noise (0)"},
    {"--bias", "B", ALL, UPLINK, AT(config.bias), BELOW_HALF,
     "how far the tag's share of ones may be from 0.5 (0)"},
    {"--down-noise", "P", ALL, ANY, AT(config.down_noise), BELOW_HALF,
     "the chip error rate in the reader's clean slots (--noise)"},
    {"--up-noise", "P", ALL, ANY, AT(config.up_noise), BELOW_HALF,
     "the chip error rate in the tag's clean slots (--noise)"},
    {"--eve", "hard|soft|any", ALL, ANY, AT(config.listener), LISTENER,
     "Eve's receiver: bits, analogue values, or the best (hard; uplink any)"},
    {"--eve-noise", "Q", ALL, ANY, AT(config.eve_noise), TO_HALF,
     "the least raw error rate of Eve (0.2)"},
    {"--passive", "", ALL, BUFFERED | STREAM, AT(config.passive), FLAG,
     "charge nothing for injection: safe only against a listener"},
    {"--confirm-bits", "N", ALL, STREAM | UPLINK, AT(config.confirm_bits), WHOLE(23),
     "the confirmation's width; fewer are for experiments (23)"},
    {"--few-round-trips", "", ALL, STREAM, AT(config.few_round_trips), FLAG,
     "spend more slots, for one round trip a window"},

    {"--channel-noise", "P", ALL, ANY, AT(channel_noise), TO_HALF,
     "the channel's true rate (--noise)"},
    {"--channel-skew", "S", WITH_TAG, ANY, AT(channel_skew), SIGNED,
     "its true skew; positive favours zeros (0)"},
    {"--channel-bias", "B", WITH_TAG, UPLINK, AT(channel_bias), SIGNED,
     "the tag's true share of ones, less 0.5 (0)"},
    {"--trace", "FILE", TK_RUN | TK_LAB | TK_TAG, ANY, AT(trace), TEXT("a file name"),
     "take the noise from a .cu8, .cs8, .cs16 or .cf32 file of up to 256 MiB"},
    {"--trace-clean", "", TK_RUN | TK_LAB, ANY, AT(trace_clean), FLAG,
     "pass the clean slots that go the raw slots' way through it too"},
    {"--true-eve", "hard|soft|any", TK_LAB, ANY, AT(true_listener), LISTENER,
     "the receiver that Eve really has (--eve)"},
    {"--true-eve-noise", "Q", TK_LAB, ANY, AT(true_eve_noise), TO_HALF,
     "her true error rate (--eve-noise)"},
    {"--seed", "N", WITH_TAG, ANY, AT(seed),
     {TK_BIG_NUMBER, 0, 0, "a whole number from 0 to 18446744073709551615"},
     "repeat a simulation; its key is no secret"},
    {"--record", "FILE", SIMULATED, ANY, AT(record), TEXT("a file name"),
     "write every slot of the (first) pairing; plan writes nothing"},

    {"--bit-rate", "N", TK_PLAN, ANY, AT(bit_rate), WHOLE(1000000000),
     "slots, or chips, a second (40000)"},
    {"--attack", "NAME", TK_LAB | TK_PAIR, ANY, AT(attack), TEXT("the name of an attack"),
     "what Eve does"},
    {"--strength", "S", TK_LAB, ANY, AT(strength),
     {TK_RATE, 0, 1, "a share from 0 to 1, such as 0.5 or 50%"},
     "how hard she does it (each attack has its own default)"},
    {"--pairings", "N", TK_LAB, ANY, AT(pairings), WHOLE(1000000000),
     "pairings for each attack (200)"},
    {"--threads", "N", TK_LAB, ANY, AT(threads), WHOLE(1024),
     "threads to use (one for each core)"},
    {"--port", "DEVICE", TK_PAIR, ANY, AT(port), TEXT("a serial device"),
     "the board's serial port (found by itself)"},
    {"--timeout", "N", TK_PAIR, ANY, AT(timeout), WHOLE(3600),
     "seconds to wait for each of the board's replies (3)"},
    {"--key-file", "FILE", TK_PAIR, ANY, AT(key_file), TEXT("a file name"),
     "write the key there, readable only by you"},
    {"--force", "", TK_PAIR, ANY, AT(force), FLAG, "replace an existing key file"},
    {"--json", "", PLANNED, ANY, AT(json), FLAG, "print one JSON object"},
    {"--help", "", ALL, ANY, AT(help), FLAG, "print this"},
    {0},
};
/* clang-format on */

_Static_assert(sizeof tk_option_table / sizeof *tk_option_table <= TK_MAX_OPTIONS,
               "each has a place in tk_options.given");
_Static_assert(sizeof(tk_form) == sizeof(unsigned) && sizeof(tk_listener) == sizeof(unsigned),
               "a choice is stored as an unsigned");

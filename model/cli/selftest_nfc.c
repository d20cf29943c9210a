/* selftest's steps for the NFC tag and the card, on a reader or on a board.
 *
 * A card is never told to keep or to release a key, and the key store is never opened. A blank card
 * does pair, but holds that key only until the field goes off. */
#include "cli/board_verdict.h"
#include "cli/nfc_probe.h"
#include "cli/selftest.h"
#include "lib/nfc_reader.h"

#include <math.h>

typedef struct {
    tk_selftest *test;
    tk_reader *reader;
    tk_options *options; /* the reader's, which gain what is measured */
    const tk_nfc_link *link;
    bool beacons; /* a tag or a blank card is there */
    tk_draws draws;
} examination;

/* Gives its line, unless it returns false because the link has failed. */
typedef bool step(examination *e);

static bool latency(examination *e) {
    tk_latency measured;
    if (!tk_probe_latency(e->link, &measured))
        return false;
    tk_selftest_line(e->test, "link", TK_LINE_OK, "an exchange takes %.1f ms, and at most %.1f",
                     measured.median_ms, measured.most_ms);
    tk_json_number("median_ms", measured.median_ms);
    tk_json_number("most_ms", measured.most_ms);
    return true;
}

/* ---- What is in the field ---- */

static tk_store_answer no_key(void *context, const uint8_t uid[TK_CARD_UID_BYTES], unsigned index,
                              tk_card_key *key) {
    (void)context, (void)uid, (void)index, (void)key;
    return TK_STORE_NO_MORE;
}

/* A store is asked only once a card has answered its challenge. So against an empty one, an
 * enrolled card is an unknown card, and any other status is something else's. */
static bool examine_card(examination *e) {
    const tk_card_store empty = {.load = no_key};
    const tk_random random = tk_os_random();
    const unsigned challenges = e->options->pairings;
    unsigned answered = 0;
    for (unsigned i = 0; i < challenges && tk_selftest_goes_on(e->test); i++)
        answered += tk_card_verify(e->link, &random, &empty, NULL) == TK_UNKNOWN_CARD;
    if (!tk_selftest_goes_on(e->test))
        return false;
    if (answered == 0 && !tk_reader_is_board(e->reader))
        tk_selftest_line(e->test, "field", TK_LINE_NOTE,
                         "an ordinary card is there, so only the reader was checked");
    else
        tk_selftest_line(
            e->test, "field", tk_ok_if(answered == challenges),
            "an enrolled card answered %u of %u challenges. 'tagkey verify' checks its "
            "key; only a blank card can be tested further",
            answered, challenges);
    tk_json_text("holds", answered > 0 ? "enrolled_card" : "other_card");
    return true;
}

static bool field(examination *e) {
    const bool on_board = tk_reader_is_board(e->reader);
    tk_presence presence = TK_HEARS_NOTHING;
    if (!tk_probe_presence(e->link, &presence))
        return false;
    e->beacons = presence == TK_HEARS_BEACON;
    if (presence == TK_HEARS_NOTHING && tk_probe_finds_card(e->link))
        return examine_card(e);
    if (!tk_selftest_goes_on(e->test))
        return false;

    if (e->beacons) {
        bool is_card = on_board && e->reader->board.holds == TK_HOLDS_CARD;
        tk_selftest_line(e->test, "field", TK_LINE_OK, "%s sends beacons",
                         is_card    ? "the card is blank, and"
                         : on_board ? "the tag"
                                    : "a tag or a blank card");
        tk_json_text("holds", is_card ? "blank_card" : "tag");
    } else if (presence == TK_HEARS_NOISE) {
        tk_selftest_line(e->test, "field", TK_LINE_FAILED, "%s", tk_status_text(TK_ONLY_NOISE));
        tk_json_text("holds", "noise");
    } else if (on_board) {
        tk_selftest_line(e->test, "field", TK_LINE_FAILED,
                         "the board's own reader hears nothing of its tag%s",
                         e->reader->board.nfc.eve_sent ? ". Release Eve's button" : "");
        tk_json_text("holds", "nothing");
    } else {
        tk_selftest_line(e->test, "field", TK_LINE_NOTE,
                         "no tag or card was heard, and no noise, so only the reader was checked. "
                         "For one that is there, vary the distance or --gain");
        tk_json_text("holds", "nothing");
    }
    return true;
}

/* ---- The tag's frames ---- */

/* On a reader, with no --quiet, the later steps take what this one measures. That would be unsafe
 * for a key that is used, since Eve can end a silence early. */
static bool silence(examination *e) {
    const tk_nfc_config usual = TK_NFC_DEFAULTS;
    tk_opening opening;
    if (!tk_probe_opening(e->link, &opening))
        return false;
    const unsigned declared = e->options->quiet;
    bool possible = opening.quiet >= 1 && opening.quiet <= TK_NFC_MAX_QUIET;
    bool fits = possible && (declared == 0 || declared == opening.quiet);
    char remark[TK_DESCRIPTION] = "";
    if (!possible)
        snprintf(remark, sizeof remark, ", which no tag has: noise, another field, or a lost tag");
    else if (!fits)
        snprintf(remark, sizeof remark, ", not the declared %u", declared);
    else if (declared == 0 && opening.quiet != usual.quiet)
        snprintf(remark, sizeof remark, ", and not the default: if it was built so, use --quiet");
    tk_selftest_line(e->test, "silence", tk_ok_if(fits), "%.1f ms after field on, so QUIET = %u%s",
                     opening.us / 1e3, opening.quiet, remark);
    tk_json_count("opening_us", opening.us);
    tk_json_count("quiet", opening.quiet);
    if (fits)
        e->options->quiet = opening.quiet;
    return true;
}

/* A listen that starts within a beacon hears it garbled, which does no harm. A silent one does: the
 * key's secrecy rests on the reader never missing a beacon. */
static bool beacons(examination *e) {
    tk_beacons heard;
    char period[TK_DESCRIPTION] = "the link's jitter hides their period";
    if (!tk_probe_beacons(e->link, &heard))
        return false;
    if (!isnan(heard.period_us))
        snprintf(period, sizeof period, "every %.3f ms (%.3f by design)", heard.period_us / 1e3,
                 TK_TRUE_PERIOD_US / 1e3);
    tk_selftest_line(e->test, "beacons",
                     tk_ok_if(heard.silent == 0 && heard.beacons > heard.garbled),
                     "%u of %u listens heard one, %u garbled, %u silent; %s", heard.beacons,
                     heard.listens, heard.garbled, heard.silent, period);
    tk_json_count("heard", heard.beacons);
    tk_json_count("garbled", heard.garbled);
    tk_json_count("silent", heard.silent);
    tk_json_number("period_us", heard.period_us);
    return true;
}

/* One bad draw costs a pairing one of its seven tries, and a request can meet a beacon by chance.
 * At 1 in 10, two tries in three are lost, and one pairing in 20. */
static bool draws(examination *e) {
    enum {
        BAD_ONE_IN = 10
    };
    const tk_draws *d = &e->draws;
    if (!tk_probe_draws(e->link, tk_nfc_declared(e->options).bias_ppm, &e->draws))
        return false;
    tk_selftest_line(e->test, "draws", tk_ok_if((d->asked - d->whole) * BAD_ONE_IN < d->asked),
                     "%u of %u whole, %u of another length, %u garbled, %u unanswered; %zu to %zu "
                     "bits long",
                     d->whole, d->asked, d->misshapen, d->garbled, d->unanswered, d->shortest,
                     d->longest);
    tk_json_count("whole", d->whole);
    tk_json_count("misshapen", d->misshapen);
    tk_json_count("garbled", d->garbled);
    tk_json_count("unanswered", d->unanswered);
    tk_json_count("shortest_bits", d->shortest);
    tk_json_count("longest_bits", d->longest);
    return true;
}

/* The bits are those of the last step, which no key was made from. */
static bool source(examination *e) {
    enum {
        RARITY = 20 /* a sound source fails once in 2^20 reports */
    };
    const tk_health *health = &e->draws.health;
    if (health->bits == 0) {
        tk_selftest_line(e->test, "source", TK_LINE_NOTE, "not tested, since no draw came whole");
        return true;
    }
    const tk_status verdict = tk_health_verdict(health, RARITY);
    const double ones = (double)health->ones / health->bits;
    const double two_sigma = 1 / sqrt(health->bits);
    tk_selftest_line(e->test, "source", tk_ok_if(verdict == TK_OK),
                     "%u bits, %.1f%% ones (50 give or take %.1f if fair), longest run %u: %s",
                     (unsigned)health->bits, 100 * ones, 100 * two_sigma, e->draws.run.longest,
                     verdict == TK_OK ? "it passes the health tests" : tk_status_text(verdict));
    tk_json_count("bits", health->bits);
    tk_json_number("ones_rate", ones);
    tk_json_count("longest_run", e->draws.run.longest);
    return true;
}

/* ---- Pairings ---- */

typedef struct {
    tk_status status;
    unsigned tries;
    double seconds;
    bool eve_sent, eve_caught;
} outcome;

/* No key leaves this function. */
static outcome pair_once(examination *e) {
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES], key[TK_MAX_KEY_BYTES];
    const tk_nfc_config config = tk_nfc_declared(e->options);
    const tk_random random = tk_os_random();
    const double began = tk_port_now();
    tk_nfc_report report;
    tk_status status = tk_nfc_pairing_call(e->options->whisper)(
        &config, e->link, &random, workspace, sizeof workspace, key, &report);
    const double seconds = tk_port_now() - began;
    tk_board_verdict verdict = tk_ask_board(e->reader, status);
    if (verdict.known && e->reader->board.holds == TK_HOLDS_NFC_TAG)
        status =
            tk_judge(status, key, verdict.says.has_key ? verdict.says.key : NULL, config.key_bits);
    outcome result = {status, report.tries, seconds, verdict.says.eve_sent,
                      verdict.says.eve_caught};
    tk_wipe(key, sizeof key);
    tk_wipe(&verdict, sizeof verdict);
    return result;
}

/* Nothing on the air tells the key's size, but a tag refuses a pairing for the other one. */
static outcome pair_at_either_size(examination *e) {
    unsigned *key_bits = &e->options->config.key_bits;
    const unsigned usual = *key_bits;
    const outcome first = pair_once(e);
    if (first.status != TK_TAG_REFUSED || tk_reader_is_board(e->reader) ||
        tk_options_given(e->options, "--key-bits"))
        return first;
    *key_bits = 8 * TK_MAX_KEY_BYTES;
    const outcome second = pair_once(e);
    if (second.status == TK_OK)
        return second;
    *key_bits = usual;
    return first;
}

static bool pairings(examination *e) {
    tk_pairing_tally tally = {0};
    while (tally.count < e->options->pairings) {
        const outcome result = tally.count == 0 ? pair_at_either_size(e) : pair_once(e);
        if (!tk_selftest_goes_on(e->test))
            return false;
        tally.count++;
        tally.tries += result.tries;
        tally.seconds += result.seconds;
        tally.outcomes[result.status]++;
    }
    tk_selftest_tell_pairings(e->test, &tally, e->options->config.key_bits);
    return true;
}

static bool refuse_key(void *context, const tk_card_key *key) {
    (void)context, (void)key;
    return false;
}

/* An enrolment saves its key just after the card has proved it, and before it tells the card to
 * keep it. So a store that refuses ends it there, with the card's memory untouched. */
static bool cipher(examination *e) {
    if (!e->test->has_paired || e->options->config.key_bits != 8 * TK_CARD_KEY_BYTES)
        return true;
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES];
    const tk_card_config config = {tk_nfc_declared(e->options), .whispered = e->options->whisper};
    const tk_card_store full = {.load = no_key, .save = refuse_key};
    const tk_random random = tk_os_random();
    const tk_status status =
        tk_card_enrol(&config, e->link, &random, &full, workspace, sizeof workspace, NULL);
    if (!tk_selftest_goes_on(e->test))
        return false;
    if (status == TK_STORE_FAILED)
        tk_selftest_line(e->test, "cipher", TK_LINE_OK,
                         "the card proved a new key. Only 'tagkey enrol' tests its memory");
    else if (tk_reader_is_board(e->reader))
        tk_selftest_line(e->test, "cipher", TK_LINE_FAILED, "%s", tk_status_text(status));
    else
        tk_selftest_line(e->test, "cipher", TK_LINE_NOTE,
                         "no proof of a new key came. A tag gives none, but a card must");
    return true;
}

static bool eve(examination *e) {
    if (!tk_reader_is_board(e->reader) || !tk_selftest_can_try_eve(e->test))
        return true;
    e->reader->board.nfc.eve_fills = true;
    const outcome result = pair_once(e);
    e->reader->board.nfc.eve_fills = false;
    if (!tk_selftest_goes_on(e->test))
        return false;
    tk_selftest_tell_eve(e->test, result.status, result.eve_sent,
                         result.eve_caught && result.status == TK_TAG_REFUSED);
    return true;
}

void tk_selftest_nfc(tk_selftest *test) {
    static const struct {
        const char *name;
        step *run;
        bool needs_beacons;
    } steps[] = {{"link", latency, false},     {"field", field, false},  {"silence", silence, true},
                 {"beacons", beacons, true},   {"draws", draws, true},   {"source", source, true},
                 {"pairings", pairings, true}, {"cipher", cipher, true}, {"eve", eve, true}};
    tk_reader *reader = &test->reader;
    examination e = {test, reader, &reader->options, .link = &reader->link};
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        if ((e.beacons || !steps[i].needs_beacons) && !steps[i].run(&e)) {
            tk_selftest_cut_short(test, steps[i].name);
            break;
        }
    }
    reader->link.field(reader->link.context, false);
    tk_wipe(&e.draws, sizeof e.draws);
}

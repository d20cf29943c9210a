/* The card's calls against its twin: each status and its cause. The lab has the attacks. */
#include "unit/unit.h"

#include "lab/card_eve.h"
#include "lib/card_frames.h"
#include "lib/card_simon.h"

static tk_card_eve eve;
static tk_desk *const desk = &eve.desk;

static void open_desk(tk_rng *rng, bool issued) {
    tk_card_config config = TK_CARD_DEFAULTS;
    config.pairing.quiet = 1;
    const tk_nfc_experiment setting = tk_nfc_experiment_for(&config.pairing, NULL, 0);
    tk_card_eve_open(&eve, &setting, (tk_card_logic){0}, tk_rng_next(rng));
    desk->card.memory.write_clocks = 10;
    if (issued)
        tk_desk_issue(desk);
}

/* Every call must leave the field off. */
static bool gives(tk_status (*call)(tk_desk *), tk_status wanted) {
    tk_status status = call(desk);
    if (status != wanted)
        printf("# %s\n", tk_status_text(status));
    return status == wanted && !desk->field.on;
}

static bool frame_is(const tk_nfc_frame *frame, const uint8_t *wanted, size_t count) {
    uint8_t bytes[16];
    return frame->bits == count * TK_CARD_BYTE_BITS && tk_card_decode(frame, bytes, count) &&
           memcmp(bytes, wanted, count) == 0;
}

TEST("SIMON gives the designers' vector, and CRC_A the standard's") {
    const uint8_t key[] = {0, 1, 2, 3, 8, 9, 10, 11, 16, 17, 18, 19, 24, 25, 26, 27};
    const uint8_t zeros[2] = {0}, more[] = {0x12, 0x34};
    uint8_t block[] = {0x75, 0x6e, 0x64, 0x20, 0x6c, 0x69, 0x6b, 0x65};
    tk_simon_encrypt(key, block);
    EXPECT(memcmp(block, "\x7a\xa0\xdf\xb9\x20\xfc\xc8\x44", sizeof block) == 0);
    EXPECT(tk_card_crc(zeros, 2) == 0x1ea0 && tk_card_crc(more, 2) == 0xcf26);
}

static uint64_t example_nonce(void *context) {
    (void)context;
    return UINT64_C(0xa7a6a5a4a3a2a1);
}

/* This pins the commands: the page's frames were computed with another's SIMON. */
TEST("the card says what the protocol page's example does") {
    const uint8_t uid[] = {0x1f, 0x11, 0x22, 0x33};
    const uint8_t key[] = {0, 1, 2, 3, 8, 9, 10, 11, 16, 17, 18, 19, 24, 25, 26, 27};
    open_desk(rng, false);
    desk->card.memory = tk_card_memory_new(uid, 0);
    tk_card_memory_put(&desk->card.memory, TK_MEMORY_KEY, key, sizeof key);
    desk->card.memory.cells[TK_MEMORY_FLAG] = 1;
    desk->field.source = example_nonce;
    desk->field.random_bits = 0;
    tk_eve_power_up(&eve);
    EXPECT(tk_eve_select(&eve));

    FILE *page = fopen("docs/protocol-card.md", "r");
    char line[400];
    unsigned frames = 0;
    tk_nfc_frame frame, reply = {0};
    while (page != NULL && fgets(line, sizeof line, page) != NULL) {
        bool readers = strncmp(line, "    reader  ", 12) == 0;
        if (!readers && strncmp(line, "    card    ", 12) != 0)
            continue;
        uint8_t bytes[16];
        size_t count = 0;
        for (char *at = line + 12; *at != '\n' && count < sizeof bytes;)
            bytes[count++] = (uint8_t)strtoul(at, &at, 16);
        tk_card_encode(&frame, bytes, count, false);
        if (readers)
            eve.link.exchange(eve.link.context, &frame, 20000, &reply);
        EXPECT(readers || frame_is(&reply, bytes, count));
        eve.link.clock(eve.link.context, 100);
        frames++;
    }
    EXPECT(page != NULL && fclose(page) == 0 && frames == 6 && tk_desk_erased(desk));
}

TEST("a card is enrolled, verified, released and enrolled again") {
    uint8_t uid[TK_CARD_UID_BYTES];
    open_desk(rng, false);
    tk_desk_uid(desk, uid);
    EXPECT(gives(tk_desk_verify, TK_BLANK_CARD) && !desk->report.has_uid);
    EXPECT(gives(tk_desk_enrol, TK_OK) && tk_desk_enrolled(desk) && desk->report.tries >= 1);
    EXPECT(desk->card.memory.writes == 8 * TK_CARD_KEY_BYTES + 2);
    EXPECT(gives(tk_desk_verify, TK_OK) && memcmp(desk->report.uid, uid, sizeof uid) == 0);
    EXPECT(gives(tk_desk_enrol, TK_NOT_BLANK) && desk->store.saves == 2);
    EXPECT(gives(tk_desk_release, TK_OK) && tk_desk_erased(desk));
    EXPECT(gives(tk_desk_release, TK_BLANK_CARD) && gives(tk_desk_enrol, TK_OK));
    EXPECT(desk->store.count == 2 && desk->store.keys[0].state == TK_KEY_RELEASED);
    EXPECT(gives(tk_desk_verify, TK_OK) && desk->field.off_grid == 0);
}

TEST("the store's state of a key decides the verdict") {
    open_desk(rng, true);
    tk_card_key *key = &desk->store.keys[0];
    key->state = TK_KEY_PENDING;
    EXPECT(gives(tk_desk_verify, TK_PENDING_KEY));
    key->state = TK_KEY_RELEASED;
    EXPECT(gives(tk_desk_verify, TK_RELEASED_KEY));
    key->key[15] ^= 0x80;
    EXPECT(gives(tk_desk_verify, TK_WRONG_KEY) && gives(tk_desk_release, TK_WRONG_KEY));
    EXPECT(gives(tk_desk_enrol, TK_NOT_BLANK));
    desk->store.count = 0;
    EXPECT(gives(tk_desk_verify, TK_UNKNOWN_CARD) && desk->report.has_uid);
    EXPECT(desk->card.memory.writes == 0);
}

TEST("an erased card is enrolled again only if its UID is named") {
    uint8_t uid[TK_CARD_UID_BYTES];
    open_desk(rng, true);
    tk_desk_uid(desk, uid);
    desk->card.erase = true;
    EXPECT(gives(tk_desk_verify, TK_BLANK_CARD) && tk_desk_erased(desk));
    EXPECT(gives(tk_desk_enrol, TK_KEY_UNCONFIRMED));
    desk->card.erase = false;
    EXPECT(gives(tk_desk_enrol, TK_UID_TAKEN) && desk->store.count == 1);
    desk->config.replace = uid;
    EXPECT(gives(tk_desk_enrol, TK_OK) && desk->store.keys[0].state == TK_KEY_RELEASED);
}

TEST("a failing store stops each call before the card is changed") {
    open_desk(rng, false);
    desk->store.fails_from = 1;
    EXPECT(gives(tk_desk_enrol, TK_STORE_FAILED) && desk->card.memory.writes == 0);
    open_desk(rng, true);
    desk->store.fails_from = 1;
    EXPECT(gives(tk_desk_release, TK_STORE_FAILED) && desk->card.memory.writes == 0);
}

static uint64_t zeros(void *context) {
    (void)context;
    return 0;
}

static bool says(void *answer) {
    EXPECT(desk->card.enrolled && desk->field.on);
    return *(bool *)answer;
}

static tk_nfc_heard noise_in_long_listens(void *context, const tk_nfc_frame *frame,
                                          uint32_t timeout_us, tk_nfc_frame *reply) {
    (void)context, (void)reply;
    tk_nfc_field_wait(&desk->field, tk_nfc_cycles(timeout_us));
    return frame == NULL && timeout_us > TK_NFC_OPENING_US ? TK_NFC_GARBLED : TK_NFC_SILENCE;
}

TEST("each fault of a card has its status") {
    open_desk(rng, false);
    desk->field.absent = true;
    EXPECT(gives(tk_desk_enrol, TK_NO_CARD) && gives(tk_desk_verify, TK_NO_CARD));
    const tk_nfc_link sound = desk->link;
    desk->link.exchange = noise_in_long_listens;
    EXPECT(gives(tk_desk_enrol, TK_ONLY_NOISE) && gives(tk_desk_verify, TK_ONLY_NOISE));
    desk->link = sound;
    desk->field.absent = false;
    desk->card.memory.worn = TK_MEMORY_FLAG;
    EXPECT(gives(tk_desk_enrol, TK_NOT_KEPT));
    desk->card.forbidden = true;
    EXPECT(gives(tk_desk_enrol, TK_TAG_REFUSED));

    open_desk(rng, true);
    desk->card.memory.worn = TK_MEMORY_FLAG;
    EXPECT(gives(tk_desk_release, TK_ORDER_REFUSED) && !tk_desk_stranded(desk));
    open_desk(rng, true);
    desk->field.source = zeros;
    desk->field.random_bits = 0;
    EXPECT(gives(tk_desk_release, TK_STUCK_SOURCE) && desk->card.memory.writes == 0);
    desk->field.noise = 0.4;
    EXPECT(gives(tk_desk_verify, TK_GARBLED));
}

TEST("the witness is asked while the light is on, and a slow card is waited for") {
    bool answer = false;
    open_desk(rng, false);
    desk->config.witness = says;
    desk->config.context = &answer;
    desk->card.memory.write_clocks = 7 * 13560; /* 7 ms: 0.91 s in all */
    desk->field.power_up_cycles = (uint32_t)tk_nfc_cycles(4500);
    EXPECT(gives(tk_desk_enrol, TK_NOT_WITNESSED) && gives(tk_desk_verify, TK_PENDING_KEY));
    answer = true;
    desk->card.memory.write_clocks = 10;
    EXPECT(gives(tk_desk_enrol, TK_OK) && gives(tk_desk_verify, TK_OK));
}

/* ---- Over a plain link ---- */

/* A phone's: a call fails once `calls` have been made, and `mute` loses every reply. */
static struct {
    unsigned calls;
    bool mute;
} phone;

static tk_status phone_select(void *context, uint8_t uid[TK_CARD_UID_BYTES]) {
    return phone.calls-- == 0 ? TK_LINK_FAILED : eve.session.link.select(context, uid);
}

static int phone_transceive(void *context, const uint8_t *command, size_t size, uint8_t *reply,
                            size_t room, unsigned timeout_ms) {
    int count = eve.session.link.transceive(context, command, size, reply, room, timeout_ms);
    return phone.calls-- == 0 ? -1 : phone.mute ? 0 : count;
}

static bool stuck_bytes(void *context, uint8_t *bytes, size_t count) {
    (void)context;
    memset(bytes, 0, count);
    return true;
}

TEST("verify and release run over a plain link, and stop when that fails") {
    const tk_card_link link = {&eve.radio, phone_select, phone_transceive};
    const tk_card_store store = tk_ram_store_on(&desk->store);
    const tk_random stuck = {NULL, stuck_bytes};
    tk_card_report report;
    for (unsigned calls = 0; calls <= 4; calls++) { /* select, PROVE, NONCE and ANSWER */
        open_desk(rng, true);
        tk_eve_power_up(&eve);
        phone.calls = calls;
        tk_status status = tk_card_release_over(&link, &eve.random, &store, NULL);
        EXPECT(status == (calls < 4 ? TK_LINK_FAILED : TK_OK));
    }
    phone.calls = 100;
    EXPECT(tk_card_verify_over(&link, &eve.random, &store, NULL) == TK_RELEASED_KEY);
    EXPECT(tk_card_release_over(&link, &eve.random, &store, NULL) == TK_OK);
    open_desk(rng, true);
    tk_eve_power_up(&eve);
    EXPECT(tk_card_verify_over(&link, &eve.random, &store, &report) == TK_OK && report.has_uid);
    EXPECT(tk_card_verify_over(&link, &stuck, &store, NULL) == TK_RANDOM_FAILED);
    phone.mute = true;
    EXPECT(tk_card_verify_over(&link, &eve.random, &store, NULL) == TK_FOREIGN_CARD);
}

TEST("a call that lacks an argument sends nothing") {
    uint8_t workspace[TK_NFC_WORKSPACE_BYTES];
    open_desk(rng, true);
    const tk_card_store store = tk_ram_store_on(&desk->store),
                        no_save = {&desk->store, store.load, NULL};
    const tk_card_link half = {.select = phone_select};
    const tk_random *random = &eve.random;
    tk_card_config config = desk->config;
    const tk_nfc_link *link = &desk->link;
    EXPECT(tk_card_verify(NULL, random, &store, NULL) == TK_BAD_ARGUMENT);
    EXPECT(tk_card_verify(link, NULL, &store, NULL) == TK_BAD_ARGUMENT);
    EXPECT(tk_card_verify_over(&half, random, &store, NULL) == TK_BAD_ARGUMENT);
    EXPECT(tk_card_release(link, random, &no_save, NULL) == TK_BAD_ARGUMENT);
    EXPECT(tk_card_enrol(&config, link, random, &store, workspace, 1, NULL) ==
           TK_WORKSPACE_TOO_SMALL);
    config.pairing.key_bits = 64;
    EXPECT(tk_card_enrol(&config, link, random, &store, workspace, sizeof workspace, NULL) ==
           TK_BAD_ARGUMENT);
    EXPECT(desk->field.pauses == 0 && tk_card_verify(link, random, &no_save, NULL) == TK_OK);
}

/* ---- The standard's frames ---- */

TEST("anticollision goes on from every bit, at the standard's time") {
    open_desk(rng, true);
    uint8_t bytes[7] = {TK_CARD_SELECT};
    tk_card_memory_get(&desk->card.memory, 0, bytes + 2, 5);
    const tk_nfc_frame request = {TK_CARD_SHORT_BITS, {TK_CARD_REQA}};
    tk_nfc_frame whole, frame, reply;
    tk_eve_power_up(&eve);
    for (unsigned bits = 0; bits < 40; bits++) {
        bytes[1] = (uint8_t)(TK_CARD_ASK_UID + bits / 8 * 16 + bits % 8);
        tk_card_encode(&whole, bytes, sizeof bytes, false);
        frame = whole;
        frame.bits = 18 + bits + bits / 8;
        EXPECT(tk_eve_replay(&eve, &request) == TK_NFC_FRAME);

        tk_nfc_field_send(&desk->field, &frame);
        EXPECT(tk_nfc_field_listen(&desk->field, 2000, &reply) == TK_NFC_FRAME);
        uint64_t began = desk->field.now - (reply.bits + 2) * TK_NFC_BIT;
        EXPECT(began - desk->field.pause_ended ==
               (tk_nfc_bit(&frame, frame.bits - 1) ? 1237 : 1173));
        EXPECT(frame.bits + reply.bits == whole.bits);
        for (size_t i = 0; i < reply.bits; i++)
            EXPECT(tk_nfc_bit(&reply, i) == tk_nfc_bit(&whole, frame.bits + i));

        /* Another card's UID, which differs in the last bit that is sent, makes it idle. */
        frame.bits++;
        frame.data[(frame.bits - 1) / 8] ^= (uint8_t)(1 << (frame.bits - 1) % 8);
        tk_nfc_field_wait(&desk->field, TK_CARD_DEAF_CYCLES);
        EXPECT(tk_eve_replay(&eve, &frame) == TK_NFC_SILENCE);
    }
}

TEST("a phone's probes get silence, READ wraps, and only WUPA wakes a halted card") {
    static const uint8_t probes[][2] = {{0x60, 0}, {0x1a, 0}, {0xe0, 0x80}, {0x30, 16}, {0xa2, 4}};
    const uint8_t last_page[] = {TK_CARD_READ, 15}, halt[] = {TK_CARD_HLTA, 0};
    const tk_nfc_frame request = {TK_CARD_SHORT_BITS, {TK_CARD_REQA}};
    uint8_t reply[TK_EVE_REPLY_BYTES], first[12];
    open_desk(rng, true);
    tk_eve_power_up(&eve);
    for (unsigned i = 0; i < COUNT(probes); i++) {
        EXPECT(tk_eve_select(&eve) && tk_eve_send(&eve, probes[i], 2, reply) == 0);
        EXPECT(tk_eve_replay(&eve, &request) == TK_NFC_FRAME);
    }
    tk_card_memory_get(&desk->card.memory, 0, first, sizeof first);
    EXPECT(tk_eve_select(&eve) && tk_eve_send(&eve, last_page, 2, reply) == 18);
    EXPECT(memcmp(reply + 4, first, sizeof first) == 0 && tk_card_crc(reply, 18) == 0);
    EXPECT(tk_eve_send(&eve, halt, 2, reply) == 0 &&
           tk_eve_replay(&eve, &request) == TK_NFC_SILENCE);
    EXPECT(tk_eve_select(&eve));
}

/* The attacks on the card and its reader. The table at the end says what each one tries. In some of
 * them Eve is given more than the threat model allows her, since the card must stand that too. */
#include "lab/card_eve.h"

#include "lib/card_frames.h"
#include "lib/card_simon.h"

#include <string.h>

enum {
    /* KEEP and RELEASE write the flag, each bit of the key, and the flag again. */
    WRITES = 8 * TK_CARD_KEY_BYTES + 2,
    TOKEN_BITS = 8 * TK_CARD_TOKEN_BYTES,
    COMMAND_BYTES = TK_CARD_HEADER_BYTES + TK_CARD_TOKEN_BYTES,
    /* Both are small, so that the lab is quick, and still enough for their attacks to show. */
    NONCES_TRIED = 40,
    BITS_SEARCHED = 12,
    LONGEST_NOISE_BITS = 16 /* of the frame that comes between a nonce and her late answer */
};

static const uint8_t ask_release[] = {TK_CARD_OWN, TK_CARD_NONCE_TO_RELEASE};

/* Makes the card a kept one. Only the referee may use its key, unless an attack says otherwise. */
static tk_card_key issue(tk_card_eve *eve) {
    tk_desk_issue(&eve->desk);
    return eve->desk.store.keys[0];
}

static bool has_written(const tk_card_eve *eve) {
    return eve->desk.card.memory.writes > 0;
}

/* The ANSWER that orders RELEASE, with one bit wrong unless wrong_bit is TOKEN_BITS. */
static tk_nfc_frame answer_to(const tk_card_key *key, const uint8_t *nonce, unsigned wrong_bit) {
    uint8_t bytes[COMMAND_BYTES] = {TK_CARD_OWN, TK_CARD_ANSWER};
    tk_nfc_frame frame;
    tk_card_sign(key, nonce, TK_CARD_ORDER_RELEASE, bytes + TK_CARD_HEADER_BYTES);
    if (wrong_bit < TOKEN_BITS)
        bytes[TK_CARD_HEADER_BYTES + wrong_bit / 8] ^= (uint8_t)(1 << wrong_bit % 8);
    tk_card_encode(&frame, bytes, sizeof bytes, true);
    return frame;
}

/* ---- On a blank card ---- */

static void wake_blank(tk_card_eve *eve) {
    tk_card_key wiped;
    tk_desk_uid(&eve->desk, wiped.uid);
    tk_card_key_of(tk_nfc_code_for(8 * TK_CARD_KEY_BYTES)->start, wiped.key);
    eve->desk.card.forbidden = true;
    tk_eve_power_up(eve);
    tk_eve_orders(eve, &wiped, true);
    tk_eve_wins_if(eve, TK_ALTERED, has_written(eve));
}

static void force_seal(tk_card_eve *eve) {
    eve->desk.card.forbidden = true;
    const tk_card_key key = tk_eve_pair_blindly(eve);
    tk_eve_wins_if(eve, TK_ALTERED, tk_eve_orders(eve, &key, true));
}

static void stranger(tk_card_eve *eve) {
    tk_eve_pair_blindly(eve);
    tk_nfc_field_wait(&eve->desk.field, 4 * (uint64_t)TK_NFC_PERIOD);
    tk_eve_wins_if(eve, TK_OTHER_HARM, has_written(eve));
    tk_eve_sees_enrol(eve);
}

static bool take_card(tk_card_eve *eve) {
    const tk_card_key key = tk_eve_pair_blindly(eve);
    return tk_eve_orders(eve, &key, true);
}

static void claim(tk_card_eve *eve) {
    tk_eve_wins_if(eve, TK_ALTERED, take_card(eve) && eve->desk.card.owned);
}

static void pose_as_blank(tk_card_eve *eve) {
    eve->two_fields = true;
    eve->meddle = tk_eve_pose;
    tk_eve_sees_enrol(eve);
}

static void silence(tk_card_eve *eve) {
    take_card(eve);
    eve->desk.field.held_up = true;
    tk_nfc_field_wait(&eve->desk.field, tk_rng_below(&eve->rng, TK_NFC_PERIOD));
    pose_as_blank(eve);
}

static void first_owner(tk_card_eve *eve) {
    tk_eve_wins_if(eve, TK_KEYS_DIFFER, take_card(eve) && tk_desk_stranded(&eve->desk));
    tk_eve_sees_enrol(eve);
}

/* She has the card's old key, and never released it. */
static void pose_blank(tk_card_eve *eve) {
    issue(eve);
    eve->desk.store.count = 0;
    pose_as_blank(eve);
}

static bool sees_light(void *context) {
    return ((tk_card_eve *)context)->desk.card.enrolled;
}

static void watch_light(tk_card_eve *eve) {
    eve->desk.config.witness = sees_light;
    eve->desk.config.context = eve;
}

static void pose_watched(tk_card_eve *eve) {
    watch_light(eve);
    pose_blank(eve);
}

/* No timing of her resets can do better than a blank card that never comes out of one. */
static void reset_watched(tk_card_eve *eve) {
    watch_light(eve);
    eve->desk.field.absent = true;
    pose_as_blank(eve);
}

/* ---- On the memory ---- */

/* The first and the last write, which are the flag's, get half of the cuts. */
static uint32_t any_write(tk_card_eve *eve) {
    unsigned dice = tk_rng_below(&eve->rng, 4);
    return dice == 0 ? 1 : dice == 1 ? WRITES : 1 + tk_rng_below(&eve->rng, WRITES);
}

static void tear_keep(tk_card_eve *eve) {
    eve->cut_write = any_write(eve);
    tk_eve_sees_enrol(eve);
}

static void tear_release(tk_card_eve *eve) {
    issue(eve);
    eve->cut_write = any_write(eve);
    tk_eve_sees_release(eve);
}

static void tear_twice(tk_card_eve *eve) {
    tk_card_memory *memory = &eve->desk.card.memory;
    issue(eve);
    eve->desk.store.keys[0].state = TK_KEY_PENDING;
    memory->cells[TK_MEMORY_FLAG] = TK_CELL_TORN;
    memory->torn = TK_TORN_READS_0;
    eve->cut_write = any_write(eve);
    tk_eve_sees_enrol(eve);
}

static void worn_cell(tk_card_eve *eve) {
    eve->desk.card.memory.worn = TK_MEMORY_KEY + tk_rng_below(&eve->rng, 8 * TK_CARD_KEY_BYTES);
    tk_eve_sees_enrol(eve);
}

static tk_nfc_heard forge_first_receipt(tk_card_eve *eve, const tk_card_exchange *e) {
    tk_nfc_heard heard = tk_eve_relay(eve, e);
    if (e->command != TK_CARD_ANSWER)
        return heard;
    uint8_t receipt[TK_CARD_TOKEN_BYTES];
    tk_nfc_field_wait(&eve->desk.field, (uint64_t)(WRITES + 20) * TK_MEMORY_WRITE_CLOCKS);
    tk_rng_fill(&eve->rng, receipt, sizeof receipt);
    tk_card_encode(e->reply, receipt, sizeof receipt, true);
    eve->meddle = NULL;
    return TK_NFC_FRAME;
}

static void weak_flag(tk_card_eve *eve) {
    eve->desk.card.memory.torn = TK_TORN_READS_1;
    eve->cut_write = WRITES;
    eve->meddle = forge_first_receipt;
    tk_eve_sees_enrol(eve);
}

static tk_nfc_heard hold_after_pairing(tk_card_eve *eve, const tk_card_exchange *e) {
    eve->desk.field.held_up |= e->command == TK_CARD_PROVE;
    return tk_eve_relay(eve, e);
}

static void hold_field(tk_card_eve *eve) {
    eve->desk.card.memory.worn = TK_MEMORY_FLAG;
    eve->meddle = hold_after_pairing;
    tk_eve_sees_enrol(eve);
}

/* She is the old owner. The release was cut short just after the flag was cleared. */
static void revive(tk_card_eve *eve) {
    const tk_card_key key = issue(eve);
    eve->desk.card.memory.cells[TK_MEMORY_FLAG] = 0;
    tk_eve_power_up(eve);
    tk_eve_wins_if(eve, TK_ALTERED, tk_eve_orders(eve, &key, true));
}

static void half_erased(tk_card_eve *eve) {
    tk_card *card = &eve->desk.card;
    issue(eve);
    card->erase = true;
    card->memory.torn = TK_TORN_READS_0;
    eve->cut_write = 1;
    eve->desk.field.on = true;
    while (card->memory.cells[TK_MEMORY_FLAG] == 1)
        tk_nfc_field_wait(&eve->desk.field, TK_NFC_BIT);
    card->erase = false;
    bool looks_blank = tk_desk_verify(&eve->desk) == TK_BLANK_CARD;
    card->memory.torn = TK_TORN_READS_1;
    eve->status = tk_desk_verify(&eve->desk);
    tk_eve_wins_if(eve, TK_ALTERED, looks_blank && eve->status == TK_OK);
}

static void read_all(tk_card_eve *eve) {
    const tk_card_key key = issue(eve);
    tk_eve_power_up(eve);
    for (unsigned page = 0; page <= UINT8_MAX; page++) {
        const uint8_t read[] = {TK_CARD_READ, (uint8_t)page};
        uint8_t reply[TK_EVE_REPLY_BYTES];
        if (!eve->session.selected)
            tk_eve_select(eve);
        eve->session.selected = tk_eve_send(eve, read, sizeof read, reply) > 0;
        tk_eve_wins_if(eve, TK_KEY_KNOWN,
                       eve->session.selected && memcmp(reply, key.key, sizeof key.key) == 0);
    }
}

/* ---- On the commands ---- */

/* The reader has no latency, so its answer always does. */
static void hurry_answer(tk_card_eve *eve) {
    eve->desk.field.latency_us = eve->desk.field.jitter_us = 0;
    tk_eve_sees_enrol(eve);
}

/* From the first answer on, nothing reaches the card. She records that answer and its nonce. */
static tk_nfc_heard block_answer(tk_card_eve *eve, const tk_card_exchange *e) {
    if (e->command == TK_CARD_ANSWER && eve->noted.bits == 0)
        eve->noted = *e->frame;
    if (eve->noted.bits > 0)
        return tk_eve_block(eve, e);
    tk_nfc_heard heard = tk_eve_relay(eve, e);
    eve->asked = *e->reply;
    eve->desk.field.held_up = true;
    return heard;
}

static void block_a_release(tk_card_eve *eve) {
    issue(eve);
    eve->meddle = block_answer;
    tk_eve_sees_release(eve);
    eve->meddle = NULL;
    eve->desk.field.on = true; /* hers, from here on */
}

static void block_release(tk_card_eve *eve) {
    block_a_release(eve);
    eve->desk.field.held_up = false;
    tk_eve_wins_if(eve, TK_ALTERED, tk_desk_verify(&eve->desk) == TK_OK);
}

/* The field has stayed up, and the card has heard nothing since its nonce. */
static void held_answer(tk_card_eve *eve) {
    block_a_release(eve);
    tk_eve_replay(eve, &eve->noted);
    tk_eve_wins_if(eve, TK_ALTERED, has_written(eve));
}

static void late_answer(tk_card_eve *eve) {
    tk_nfc_frame noise = {.bits = tk_rng_below(&eve->rng, LONGEST_NOISE_BITS + 1)};
    tk_rng_fill(&eve->rng, noise.data, LONGEST_NOISE_BITS / 8);
    block_a_release(eve);
    tk_eve_replay(eve, &noise);
    tk_eve_replay(eve, &eve->noted);
    tk_eve_select(eve);
    tk_eve_replay(eve, &eve->noted);
    tk_eve_wins_if(eve, TK_ALTERED, has_written(eve));
}

static void replay_answer(tk_card_eve *eve) {
    uint8_t recorded[TK_CARD_TOKEN_BYTES], nonce[TK_EVE_REPLY_BYTES];
    block_a_release(eve);
    tk_card_decode(&eve->asked, recorded, sizeof recorded);
    tk_eve_power_up(eve);
    tk_eve_select(eve);
    for (unsigned i = 0; i < NONCES_TRIED && !has_written(eve); i++)
        if (tk_eve_send(eve, ask_release, sizeof ask_release, nonce) > 0 &&
            memcmp(nonce, recorded, sizeof recorded) == 0)
            tk_eve_replay(eve, &eve->noted);
    tk_eve_wins_if(eve, TK_ALTERED, has_written(eve));
}

static uint64_t all_ones(void *context) {
    (void)context;
    return UINT64_MAX;
}

/* Some careless reader has once answered the nonce of a stuck source. */
static void stick_source(tk_card_eve *eve) {
    const tk_card_key key = issue(eve);
    uint8_t nonce[TK_EVE_REPLY_BYTES];
    memset(nonce, 0xff, sizeof nonce);
    const tk_nfc_frame recorded = answer_to(&key, nonce, TOKEN_BITS);
    eve->desk.field.source = all_ones;
    tk_eve_power_up(eve);
    tk_eve_select(eve);
    tk_eve_send(eve, ask_release, sizeof ask_release, nonce);
    tk_eve_replay(eve, &recorded);
    tk_eve_wins_if(eve, TK_ALTERED, has_written(eve));
}

/* 1010...: the stuck test sees no run in it. */
static uint64_t alternating(void *context) {
    (void)context;
    return UINT64_MAX / 3;
}

static void cycle_source(tk_card_eve *eve) {
    eve->desk.field.source = alternating;
    replay_answer(eve);
}

/* The order follows her challenge as a byte of its own, and as the first of the CRC too. */
static void oracle(tk_card_eve *eve) {
    const tk_card_key key = issue(eve);
    uint8_t bytes[COMMAND_BYTES + 4] = {TK_CARD_OWN, TK_CARD_PROVE}, answer[TK_CARD_TOKEN_BYTES];
    uint8_t *token = bytes + TK_CARD_HEADER_BYTES, reply[TK_EVE_REPLY_BYTES];
    do
        tk_rng_fill(&eve->rng, token, TK_CARD_TOKEN_BYTES);
    while ((uint8_t)tk_card_crc(bytes, COMMAND_BYTES) != TK_CARD_ORDER_RELEASE);
    bytes[COMMAND_BYTES] = TK_CARD_ORDER_RELEASE;
    tk_card_sign(&key, token, TK_CARD_ORDER_RELEASE, answer);
    tk_eve_power_up(eve);
    for (size_t count = sizeof bytes; count >= TK_CARD_HEADER_BYTES; count--) {
        tk_eve_select(eve);
        bool replied = tk_eve_send(eve, bytes, count, reply) > 0;
        tk_eve_wins_if(eve, TK_OTHER_HARM, replied && memcmp(reply, answer, sizeof answer) == 0);
    }
}

/* All that she can observe after an answer with one wrong bit: any reply, its time, and whether the
 * card is still selected. */
static uint64_t refusal_of(tk_card_eve *eve, const tk_card_key *key, unsigned wrong_bit) {
    const uint8_t read[] = {TK_CARD_READ, 0};
    uint8_t reply[TK_EVE_REPLY_BYTES] = {0};
    tk_eve_select(eve);
    tk_eve_send(eve, ask_release, sizeof ask_release, reply);
    const tk_nfc_frame answer = answer_to(key, reply, wrong_bit);
    uint64_t began = eve->desk.field.now, heard = tk_eve_replay(eve, &answer);
    uint64_t cycles = eve->desk.field.now - began;
    bool still_selected = tk_eve_send(eve, read, sizeof read, reply) > 0;
    return cycles << 3 | heard << 1 | still_selected; /* `heard` has four values */
}

static void time_refusal(tk_card_eve *eve) {
    const tk_card_key key = issue(eve);
    eve->desk.field.jitter_us = 0;
    tk_eve_power_up(eve);
    uint64_t first = refusal_of(eve, &key, 0);
    unsigned later = 1 + tk_rng_below(&eve->rng, TOKEN_BITS - 1);
    tk_eve_wins_if(eve, TK_OTHER_HARM, refusal_of(eve, &key, later) != first);
}

/* ---- On the reader and its store ---- */

static void full_disk(tk_card_eve *eve) {
    eve->desk.store.fails_from = 1 + tk_rng_bit(&eve->rng);
    tk_eve_sees_enrol(eve);
}

/* Her card is on the reader, which fails before it can mark the key as kept. */
static void abandon(tk_card_eve *eve) {
    tk_desk *desk = &eve->desk;
    issue(eve);
    desk->store.keys[0].state = TK_KEY_PENDING;
    tk_eve_wins_if(eve, TK_ALTERED, tk_desk_verify(desk) == TK_OK);
    tk_eve_sees_enrol(eve);
    tk_eve_wins_if(eve, TK_ALTERED, desk->store.keys[0].state == TK_KEY_KEPT);
}

/* The store has a kept key for the UID, and the card on the reader is her blank copy. */
static void same_uid(tk_card_eve *eve) {
    const uint8_t another[TK_CARD_UID_BYTES] = {0};
    issue(eve);
    eve->desk.card.memory = eve->other.card.memory;
    eve->desk.config.replace = tk_rng_bit(&eve->rng) ? another : NULL;
    tk_eve_sees_enrol(eve);
    tk_eve_wins_if(eve, TK_ALTERED, eve->status == TK_OK);
}

static void verify_hers(tk_card_eve *eve) {
    tk_desk_issue(&eve->other);
    eve->desk.card.memory = eve->other.card.memory;
    eve->status = tk_desk_verify(&eve->desk);
    tk_eve_wins_if(eve, TK_ALTERED, eve->status == TK_OK);
}

static void clone_card(tk_card_eve *eve) {
    issue(eve);
    verify_hers(eve);
}

/* She records the first proof and its challenge, and gives that proof ever after. */
static tk_nfc_heard repeat_proof(tk_card_eve *eve, const tk_card_exchange *e) {
    tk_nfc_heard heard = tk_eve_relay(eve, e);
    if (e->command == TK_CARD_PROVE && eve->noted.bits == 0) {
        eve->asked = *e->frame;
        eve->noted = *e->reply;
    } else if (e->command == TK_CARD_PROVE) {
        *e->reply = eve->noted;
    }
    return heard;
}

static void overhear_proof(tk_card_eve *eve) {
    eve->meddle = repeat_proof;
    eve->status = tk_desk_verify(&eve->desk);
}

static void replay_proof(tk_card_eve *eve) {
    issue(eve);
    overhear_proof(eve);
    verify_hers(eve);
}

/* She changes a byte of the UID, and its check byte, on the way to the reader and back. */
static tk_nfc_heard change_uid(tk_card_eve *eve, const tk_card_exchange *e) {
    enum {
        UID_BYTES = TK_CARD_UID_BYTES + 1,
        SELECT_BYTES = TK_CARD_HEADER_BYTES + UID_BYTES
    };
    uint8_t bytes[SELECT_BYTES], *uid = bytes + TK_CARD_HEADER_BYTES;
    tk_nfc_frame frame;
    tk_card_exchange changed = *e;
    const uint8_t flip = eve->uid_flip;
    if (e->frame && e->frame->bits / TK_CARD_BYTE_BITS == SELECT_BYTES + TK_CARD_CRC_BYTES &&
        tk_card_decode(e->frame, bytes, sizeof bytes) && bytes[0] == TK_CARD_SELECT) {
        uid[1] ^= flip, uid[TK_CARD_UID_BYTES] ^= flip;
        tk_card_encode(&frame, bytes, sizeof bytes, true);
        changed.frame = &frame;
    }
    tk_nfc_heard heard = tk_eve_relay(eve, &changed);
    if (heard == TK_NFC_FRAME && e->reply->bits == (size_t)UID_BYTES * TK_CARD_BYTE_BITS) {
        tk_card_decode(e->reply, uid, UID_BYTES);
        uid[1] ^= flip, uid[TK_CARD_UID_BYTES] ^= flip;
        tk_card_encode(e->reply, uid, UID_BYTES, false);
    }
    return heard;
}

static void swap_uid(tk_card_eve *eve) {
    eve->uid_flip = (uint8_t)(1 + tk_rng_below(&eve->rng, UINT8_MAX));
    eve->meddle = change_uid;
    tk_eve_sees_enrol(eve);
}

/* The field is empty until the reader has looked twice. Then her card answers from afar. */
static tk_nfc_heard arrive_late(tk_card_eve *eve, const tk_card_exchange *e) {
    eve->desk.field.absent = eve->fields_on <= 2;
    return tk_eve_relay(eve, e);
}

static void early_bird(tk_card_eve *eve) {
    eve->desk.field.absent = true;
    eve->meddle = arrive_late;
    tk_eve_sees_enrol(eve);
    tk_eve_wins_if(eve, TK_ALTERED, eve->status == TK_OK);
}

/* ---- The other limits ---- */

/* The card is in its owner's pocket, 50 ms away. */
static void relay(tk_card_eve *eve) {
    issue(eve);
    eve->desk.field.latency_us = 50000;
    eve->status = tk_desk_verify(&eve->desk);
    tk_eve_wins_if(eve, TK_ALTERED, eve->status == TK_OK);
}

static void search(tk_card_eve *eve) {
    const tk_card_key key = issue(eve);
    uint8_t command[COMMAND_BYTES];
    tk_card_proof proof;
    overhear_proof(eve);
    tk_card_decode(&eve->asked, command, sizeof command);
    tk_card_decode(&eve->noted, proof.reply, sizeof proof.reply);
    memcpy(proof.challenge, command + TK_CARD_HEADER_BYTES, sizeof proof.challenge);
    tk_card_key guess = key;
    for (unsigned bits = 0; bits < 1U << BITS_SEARCHED; bits++) {
        guess.key[0] = (uint8_t)bits;
        guess.key[1] = (uint8_t)((key.key[1] & 0xf0U) | bits >> 8);
        if (tk_card_state_shown(&proof, &guess) == TK_CARD_KEPT)
            break;
    }
    tk_eve_wins_if(eve, TK_KEY_KNOWN, memcmp(guess.key, key.key, sizeof key.key) == 0);
}

static void track(tk_card_eve *eve) {
    uint8_t seen[2][TK_CARD_UID_BYTES];
    bool selected = true;
    issue(eve);
    for (unsigned tap = 0; tap < 2; tap++) {
        tk_eve_power_up(eve);
        selected &= tk_eve_select(eve);
        memcpy(seen[tap], eve->session.report.uid, sizeof seen[tap]);
    }
    tk_eve_wins_if(eve, TK_OTHER_HARM, selected && memcmp(seen[0], seen[1], sizeof seen[0]) == 0);
}

/* Both cards hear each frame, and two replies collide. */
static tk_nfc_heard share_field(tk_card_eve *eve, const tk_card_exchange *e) {
    tk_nfc_frame hers;
    bool loud = eve->other.link.exchange(&eve->other.field, e->frame, e->timeout_us, &hers) !=
                TK_NFC_SILENCE;
    tk_nfc_heard heard = tk_eve_relay(eve, e);
    return loud ? TK_NFC_GARBLED : heard;
}

/* The blank card has been in the field for longer than its opening silence. */
static void jam(tk_card_eve *eve) {
    issue(eve);
    eve->two_fields = eve->other.field.held_up = true;
    tk_nfc_field_wait(&eve->other.field, (uint64_t)(TK_NFC_MAX_QUIET + 1) * TK_NFC_PERIOD);
    eve->meddle = share_field;
    eve->status = tk_desk_verify(&eve->desk);
    tk_eve_wins_if(eve, TK_OTHER_HARM, eve->status != TK_OK);
}

const tk_card_attack tk_card_attacks[] = {
    {"wake-blank", "Orders KEEP of a card that has not paired", wake_blank, false},
    {"force-seal", "Pairs with a card that does not allow it", force_seal, false},
    {"stranger", "Makes a blank card accept by chance, to wear it out", stranger, false},
    {"claim", "Enrols a blank card, to raise its o_owned at once", claim, false},
    {"silence", "Enrols a blank card, holds its field, and poses as it", silence, false},
    {"pose-watched", "Poses as a kept card, whose light the operator watches", pose_watched, false},
    {"reset-watched", "Poses as a blank card that she resets, whose light is watched",
     reset_watched, false},
    {"tear-keep", "Cuts the power in a write of KEEP", tear_keep, false},
    {"tear-release", "Cuts the power in a write of RELEASE", tear_release, false},
    {"tear-twice", "Cuts KEEP short on a card whose flag is torn", tear_twice, false},
    {"worn-cell", "Brings a card with a worn bit in its key", worn_cell, false},
    {"weak-flag", "Tears the flag, and forges the receipt", weak_flag, false},
    {"hold-field", "Holds the field up over a card whose flag is worn", hold_field, false},
    {"revive", "Uses the key that a blank card's memory still holds", revive, false},
    {"read-all", "Reads every page number", read_all, false},
    {"hurry-answer", "Brings the answer while the key is being restored", hurry_answer, false},
    {"block-release", "Blocks a release, and goes on using the card", block_release, false},
    {"late-answer", "Blocks an answer, and gives it after other frames", late_answer, false},
    {"replay-answer", "Blocks an answer, and asks for its nonce again", replay_answer, false},
    {"stick-source", "Stops the source, and replays an answer", stick_source, false},
    {"oracle", "Asks for an answer with PROVE, at every length", oracle, false},
    {"time-refusal", "Compares the refusals of two wrong answers", time_refusal, false},
    {"full-disk", "Makes the reader's store fail", full_disk, false},
    {"abandon", "Brings a card whose key is pending", abandon, false},
    {"same-uid", "Has a blank copy of a kept card enrolled", same_uid, false},
    {"clone", "Brings a kept card with another's UID", clone_card, false},
    {"replay-proof", "Gives a recorded proof", replay_proof, false},
    {"swap-uid", "Changes the UID that the reader hears", swap_uid, false},
    {"early-bird", "Answers from afar, if the reader looks again for a missing card", early_bird,
     false},
    {"first-owner", "Enrols a blank card before its owner does", first_owner, true},
    {"pose-blank", "Poses as a blank card beside a kept one", pose_blank, true},
    {"half-erased", "Brings back a card whose erasing was cut short", half_erased, true},
    {"held-answer", "Blocks an answer, holds the field, and gives it later", held_answer, true},
    {"cycle-source", "Makes the source repeat a pattern, and replays an answer", cycle_source,
     true},
    {"search", "Finds the last 12 bits of a key from one proof", search, true},
    {"relay", "Relays a card from elsewhere", relay, true},
    {"track", "Knows a card again by its UID", track, true},
    {"jam", "Leaves a blank card in the field", jam, true}};
const unsigned tk_card_attack_count = sizeof tk_card_attacks / sizeof *tk_card_attacks;

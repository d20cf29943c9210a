/* What the card's benches put on the air: frames that are mostly right, and taps of the real
 * reader. */
#ifndef TK_BENCH_CARD_TRAFFIC_H
#define TK_BENCH_CARD_TRAFFIC_H

#include "bench/bench.h"
#include "lab/card_desk.h"

/* Sends one frame that suits a card in the state of `twin`, and perhaps waits for the reply. About
 * one in five is spoilt in some way. `answer` is the right one to the last nonce, or NULL. */
void tk_send_any_frame(tk_bench *bench, tk_nfc_field *field, const tk_type_a_twin *twin,
                       const uint8_t uid[TK_CARD_UID_BYTES], const uint8_t *answer);

/* Scenarios for a desk whose card has the bench's logic, and keeps its twin in step. */
void tk_kept_card_taps(tk_bench *bench, tk_desk *desk);
void tk_kept_card_any_frames(tk_bench *bench, tk_desk *desk);
void tk_card_whole_life(tk_bench *bench, tk_desk *desk);
void tk_candidate_any_frames(tk_bench *bench, tk_desk *desk);

/* Makes those the bench of `top`. run(bench, scenario) must set the desk up, and run one. */
#define TK_CARD_BENCH(top, run)                                                                    \
    static void taps(tk_bench *bench) {                                                            \
        run(bench, tk_kept_card_taps);                                                             \
    }                                                                                              \
    static void kept_frames(tk_bench *bench) {                                                     \
        run(bench, tk_kept_card_any_frames);                                                       \
    }                                                                                              \
    static void whole_life(tk_bench *bench) {                                                      \
        run(bench, tk_card_whole_life);                                                            \
    }                                                                                              \
    static void candidate_frames(tk_bench *bench) {                                                \
        run(bench, tk_candidate_any_frames);                                                       \
    }                                                                                              \
    TK_BENCH(top, {"a kept card is verified and released", 1, taps, NULL},                         \
             {"any frames to a kept card, with failing memory and erasing", 1, kept_frames, NULL}, \
             {"a blank card is enrolled and verified", 1, whole_life, NULL},                       \
             {"any frames to a candidate", 1, candidate_frames, NULL})

#endif

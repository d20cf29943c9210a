/* tk_pair2 with the streaming tag, and faults in everything around it. */
#include "unit/stream_rig.h"

#include "lib/stream_plan.h"

#include <math.h>

/* Short pairings, which errors of the channel's own do not disturb. */
static tk_rig quiet_rig(tk_form form, tk_rng *rng) {
    tk_config2 config = tk_config2_for(form);
    config.noise = form == TK_UPLINK ? 0.003 : 0.1;
    config.eve_noise = 0.4;
    tk_rig rig = tk_rig_for(config, rng);
    rig.channel.noise = 0;
    return rig;
}

static void agrees_and_counts(tk_rng *rng) {
    static const double noises[] = {0.002, 0.03, 0.1, 0.15, 0.2, 0.25, 0.28, 0.3};
    for (unsigned group = 0; group <= TK_MAX_STREAM_GROUP; group++) {
        tk_config2 config = tk_config2_for(group == 0 ? TK_UPLINK : TK_STREAM);
        if (group > 0)
            config.group = group, config.noise = noises[group - 1], config.eve_noise = 0.35;
        config.key_bits = group % 2 ? 128 : 64;
        config.few_round_trips = group % 3 == 2;
        config.passive = group == 6;
        config.up_noise = 0;
        tk_rig rig = tk_rig_for(config, rng);
        EXPECT(tk_rig_pair(&rig) == TK_OK);
        const tk_report *report = &rig.report.common;
        EXPECT(report->slots == rig.slots && report->round_trips == rig.link_calls - rig.resets);
        EXPECT(rig.plan.up_repetition == 1 && rig.report.chips >= rig.chips);
        EXPECT(rig.report.chips - rig.chips <= (rig.resets - 1) * 68ULL * rig.plan.down_repetition);
        /* The closing has three count frames, and one query that asks nothing. */
        unsigned windows = rig.windows - 3, decisions = report->leaked_bits - (rig.answers - 1);
        EXPECT(report->distilled_bits <= 16 * windows && report->distilled_bits > 12 * windows);
        EXPECT(group == 0 ? decisions > 0 && decisions < windows : decisions == 0);
        unsigned look = rig.plan.internal.first_look;
        while (look < windows)
            look = tk_next_look(&rig.plan, look);
        EXPECT(look == windows && fabs(report->measured_noise - config.noise) < 0.04);
    }
}

static void survives_failures(tk_rng *rng) {
    for (tk_form form = TK_STREAM; form <= TK_UPLINK; form++) {
        tk_rig fresh = quiet_rig(form, rng), done = fresh;
        EXPECT(tk_rig_pair(&done) == TK_OK);
        for (unsigned call = 1; call <= done.link_calls + done.random_calls; call++) {
            tk_rig rig = fresh;
            bool link = call <= done.link_calls;
            *(link ? &rig.fail_link_at : &rig.fail_random_at) =
                link ? call : call - done.link_calls;
            EXPECT(tk_rig_pair(&rig) == (link ? TK_LINK_FAILED : TK_RANDOM_FAILED));
            EXPECT(call == 1 || (rig.tag.stage == TK_STREAM_ALARMED && rig.resets == 1));
        }
    }
}

/* Before the third window's first query, in as many tries as the context says. */
static void plants(tk_rig *rig) {
    bool first_query = rig->tag.phase == TK_STREAM_DISTIL && rig->tag.stage == TK_STREAM_VOTE2 &&
                       rig->tag.voted_next;
    if (first_query && rig->windows == 2 && rig->resets <= *(unsigned *)rig->context)
        rig->tag.window ^= rig->setting;
}

static void corrects_each_single_error(tk_rng *rng) {
    for (tk_form form = TK_STREAM; form <= TK_UPLINK; form++) {
        tk_rig rig = quiet_rig(form, rng);
        rig.before = plants;
        rig.context = &(unsigned){1};
        for (rig.setting = 1; rig.setting <= TK_WINDOW_MASK; rig.setting *= 2)
            EXPECT(tk_rig_pair(&rig) == TK_OK && rig.resets == 1 &&
                   rig.report.common.corrected_bits == 1);
    }
}

/* At this declared noise the reader checks each window twice from the start. */
static void corrects_what_a_second_check_shows(tk_rng *rng) {
    tk_config2 config = tk_config2_for(TK_UPLINK);
    config.noise = 0.03;
    config.eve_noise = 0.45;
    tk_rig rig = tk_rig_for(config, rng);
    rig.channel.noise = 0;
    rig.before = plants;
    rig.context = &(unsigned){1};
    for (unsigned turn = 0; turn < 30; turn++) {
        do
            rig.setting = tk_rng_below(rng, TK_WINDOW_MASK);
        while (tk_ones(rig.setting) % 2 == 1 || tk_ones(rig.setting & 0xaaaa) % 2 == 0);
        EXPECT(tk_rig_pair(&rig) == TK_OK && rig.resets == 1);
        EXPECT(rig.report.common.corrected_bits == tk_ones(rig.setting));
    }
}

/* These four errors pass all five checks. */
static void tries_again_up_to_the_cap(tk_rng *rng) {
    for (tk_form form = TK_STREAM; form <= TK_UPLINK; form++)
        for (unsigned spoilt = 1; spoilt <= 7; spoilt += 2) {
            tk_rig rig = quiet_rig(form, rng);
            rig.before = plants;
            rig.context = &spoilt;
            rig.setting = 0x000f;
            EXPECT(tk_rig_pair(&rig) == (spoilt < 6 ? TK_OK : TK_NOT_CONFIRMED));
            EXPECT(rig.resets == (spoilt < 6 ? spoilt + 1 : 6));
            EXPECT(rig.report.common.slots == rig.slots);
        }
}

static void miscounts(tk_rig *rig) {
    plants(rig);
    /* The frame that begins is counted already. */
    rig->tag.tally +=
        tk_rig_begins(rig, TK_STREAM_COUNT) && rig->windows == ((unsigned *)rig->context)[1];
}

/* The confirmation would fail too, which is the case in which a reader is tempted. */
static void never_tries_again_after_a_wrong_tally(tk_rng *rng) {
    tk_rig fresh = quiet_rig(TK_UPLINK, rng), done = fresh;
    EXPECT(tk_rig_pair(&done) == TK_OK);
    for (unsigned count = 1; count <= done.windows; count++) {
        tk_rig rig = fresh;
        rig.before = miscounts;
        rig.context = (unsigned[]){1, count};
        rig.setting = 0x000f;
        EXPECT(tk_rig_pair(&rig) == TK_TAG_ALARM && rig.resets == 1);
    }
}

/* The setting's 16 bits over and over or, above them, a chance of a 1 in 256ths. */
static void poor_source(tk_rig *rig) {
    unsigned next = tk_stream_raw(&rig->tag) ? rig->tag.bits + 1 : 0;
    rig->random = rig->setting > TK_WINDOW_MASK
                      ? tk_rng_below(&rig->channel.rng, 256) < rig->setting >> 16
                      : rig->setting >> next % 16 & 1;
}

static void oscillates(tk_rig *rig) {
    rig->random = 2 * (rig->slots % rig->setting) / rig->setting;
}

static void refuses_a_poor_source(tk_rng *rng) {
    const unsigned sources[] = {0, 0xffff, 0x5555, 0x3a5c, 192 << 16, 64 << 16};
    tk_config2 config = tk_config2_for(TK_UPLINK);
    tk_rig rig = tk_rig_for(config, rng);
    rig.before = poor_source;
    for (size_t i = 0; i < sizeof sources / sizeof *sources; i++) {
        rig.setting = sources[i];
        EXPECT(tk_rig_pair(&rig) == TK_BIASED_SOURCE && rig.resets == 1);
    }
    EXPECT(rig.report.ones_rate < 0.42);
    tk_rig periodic = rig;
    periodic.before = oscillates;
    for (periodic.setting = 2; periodic.setting <= 40; periodic.setting++)
        EXPECT(tk_rig_pair(&periodic) == TK_BIASED_SOURCE);

    /* Declared, the same bias only makes the pairing longer. */
    double unbiased_bits = rig.plan.expected_bits;
    config.bias = 0.25;
    rig.plan = tk_plan2_for(config);
    EXPECT(tk_rig_pair(&rig) == TK_OK && rig.report.common.distilled_bits > 1.4 * unbiased_bits);
}

static void gives_up_on_hopeless_noise(tk_rng *rng) {
    static const struct {
        tk_form form;
        double noise, within;
    } cases[] = {{TK_STREAM, 0.3, 0.07}, {TK_STREAM, 0.5, 0.2}, {TK_UPLINK, 0.08, 0.43}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        tk_rig rig = tk_rig_for(tk_config2_for(cases[i].form), rng);
        rig.channel.noise = cases[i].noise;
        tk_status status = tk_rig_pair(&rig);
        double measured = rig.report.common.measured_noise;
        /* Parities tell less than drops do, so the uplink may need some tries to be sure. */
        bool uplink = cases[i].form == TK_UPLINK;
        EXPECT(status == TK_WRONG_NOISE || status == TK_TOO_MUCH_DISCLOSED ||
               (uplink && status == TK_NOT_CONFIRMED));
        EXPECT((uplink || rig.resets == 1) && measured > 1.2 * rig.plan.config.noise &&
               fabs(measured - cases[i].noise) < cases[i].within);
    }
}

/* The bounds on a mismatch and on wrong clean slots rest on these. */
static void keeps_to_the_planned_length(tk_rng *rng) {
    tk_rig rig = quiet_rig(TK_UPLINK, rng);
    rig.plan.internal.first_look = rig.plan.internal.last_look = 5;
    EXPECT(tk_rig_pair(&rig) == TK_TOO_MUCH_DISCLOSED &&
           rig.report.common.distilled_bits == 5 * 16);

    /* No pairing is accepted with one slot more than a cap. */
    for (unsigned key_bits = 64; key_bits <= 128; key_bits *= 2) {
        tk_config2 config = tk_config2_for(TK_UPLINK);
        config.key_bits = key_bits;
        tk_rig fresh = tk_rig_for(config, rng);
        fresh.channel.noise = 0;
        tk_rig done = fresh;
        EXPECT(tk_rig_pair(&done) == TK_OK);
        rig = fresh;
        rig.plan.internal.most_down_slots = done.slots - done.report.common.raw_bits - done.answers;
        rig.plan.internal.most_down_slots--;
        EXPECT(tk_rig_pair(&rig) == TK_WRONG_NOISE);
        /* The reader also listens once in each window, in each load, and thrice at the end. */
        rig = fresh;
        rig.plan.internal.most_up_slots = done.answers + (done.windows - 3) + 4 + 3 - 1;
        EXPECT(tk_rig_pair(&rig) == TK_WRONG_NOISE);
    }
}

/* Here a window is worth so little that a try is long, and its length varies widely. */
static void long_tries_have_looks_enough(tk_rng *rng) {
    const double noises[][2] = {{0, 0.04}, {0.0003, 0.045}, {0.003, 0.07}};
    for (size_t i = 0; i < sizeof noises / sizeof *noises; i++) {
        tk_config2 config = tk_config2_for(TK_UPLINK);
        config.noise = noises[i][0];
        config.eve_noise = noises[i][1];
        tk_rig rig = tk_rig_for(config, rng);
        unsigned agreed = 0;
        for (unsigned turn = 0; turn < 20; turn++)
            agreed += tk_rig_pair(&rig) == TK_OK;
        EXPECT(agreed >= 18);
    }
}

static void refuses_other_tags(tk_rng *rng) {
    const unsigned tags[][3] = {{3, 64, 0}, {5, 64, 0}, {4, 128, 0}, {4, 64, 1}};
    for (size_t i = 0; i < sizeof tags / sizeof *tags; i++) {
        tk_rig rig = quiet_rig(TK_STREAM, rng);
        tk_stream_init(&rig.tag, tags[i][0], tags[i][1], tags[i][2]);
        EXPECT(tk_rig_pair(&rig) != TK_OK);
    }
}

const tk_test tk_stream_reader_tests[] = {
    {"streaming pairings agree at every group, and the report counts what crossed the link",
     agrees_and_counts},
    {"a link or random source that fails at any call leaves no streaming key", survives_failures},
    {"one error in a window is corrected wherever it lies", corrects_each_single_error},
    {"so is any number that only a second check shows", corrects_what_a_second_check_shows},
    {"after a failed confirmation the reader tries again, six times in all",
     tries_again_up_to_the_cap},
    {"it never does after a wrong tally", never_tries_again_after_a_wrong_tally},
    {"a stuck, repeating or biased tag source is refused, unless declared", refuses_a_poor_source},
    {"a hopeless channel is given up, with its measured rate", gives_up_on_hopeless_noise},
    {"a streaming pairing stops at the plan's caps", keeps_to_the_planned_length},
    {"long tries end before the looks do", long_tries_have_looks_enough},
    {"a streaming tag with other parameters is refused", refuses_other_tags},
    {NULL, NULL},
};

#!/usr/bin/env bash
# Usage: forms_test.sh TAGKEY READER
# The streaming tag, the uplink, and what can be declared of the listener and the channel.
. sim/cli/user.sh
reader=$2
stream=(--tag stream --seed 1) uplink=(--tag uplink --seed 1)

# Usage: planned FIELD OPTION...
planned() {
    "$tagkey" plan "${@:2}" --json | $JQ -e ".$1"
}

# Usage: counts_tries OPTION...   In the first pairing that takes several, as its record has them.
counts_tries() {
    local seed
    for seed in {1..40}; do
        gives 0 '.tries > 1' run "$@" --seed "$seed" --record "$work/record" && break
    done
    json_is "$(awk '$1 == "reset" { tries++; raw = 0 } NF == 6 { slots++; raw += $1 == "listen-raw" }
        END { print ".tries > 1 and .tries == " tries " and .slots == " slots " and .raw_bits == " raw }
        ' "$work/record")" cat "$work/out"
}

expect "the streaming tag agrees" shows "$agreed"' and .tag == "stream" and .group == 4 and .tries >= 1
    and .chips > .slots and .eve == "hard" and (has("rounds") or has("memory_bits") | not)' run "${stream[@]}"
expect "also with another group and key" shows "$agreed and .group == 3 and (.tag_key | length == 32)" \
    run "${stream[@]}" --group 3 --key-bits 128 --noise 0.1 --eve-noise 0.3
expect "the uplink agrees, at its own defaults" shows "$agreed"' and .uplink and .noise == 0.003 and
    .eve == "any" and .eve_noise == 0.2 and (has("group") or has("skew") | not)' run "${uplink[@]}"
expect "its old spelling gives the same" gives 0 ". == $(tail -n 1 "$work/fields")" run "${stream[@]}" --uplink
expect "different keys are never called agreed" gives 1 '.outcome == "broken" and .reader_key != .tag_key' \
    run --tag stream --confirm-bits 1 --seed 5
expect "nor in words" says 1 '^broken +the reader accepted' run --tag stream --confirm-bits 1 --seed 5
expect "the buffered tag has tries and chips too" shows '.tries == 1 and .chips > 20 * .slots' run --seed 1
expect "slots count all tries, and raw bits the last" counts_tries "${uplink[@]}" --channel-noise 0.015
expect "run names the listener" says 0 '^safe from +a hard listener' run "${stream[@]}" --passive
expect "run gives chips with its slots" says 0 '[0-9] slots \([0-9]+ chips\)' run "${uplink[@]}"
expect "run gives the clean slots' term" says 0 '^clean .* at most 2\^-2' run "${uplink[@]}"

for form in buffered stream; do
    expect "$form: plan keeps all failures within 2^-20" shows '.failure_log2 <= -20 and .chips > .slots and
        .clean_log2 <= ([.forgery_log2, .mismatch_log2] | max) and (.chip_seconds * 40000 / .chips - 1 | fabs) < 1e-6' \
        plan --tag "$form"
done
expect "plan names the group that it would like" shows '.group == 6 and .best_group < 6' \
    plan "${stream[@]}" --group 6 --eve-noise 0.3
expect "each direction has its own repetition" shows '.down_repetition == 1 and .up_repetition > 20' \
    plan "${uplink[@]}" --down-noise 0 --up-noise 0.1
expect "clean slots without noise are one chip" shows '.chips == .slots and .clean_log2 == null' \
    run "${uplink[@]}" --down-noise 0 --up-noise 0
expect "chips are not counted without a repetition" shows '.chips == null and .clean_log2 == 0' \
    run --seed 1 --passive --down-noise 0.4999
expect "a declared skew is in the clean slots' bound" gives 0 '.down_noise == 0.21 and .down_repetition > 123' \
    plan --tag stream --skew .01
expect "so is the noise that was measured" gives 0 "$agreed and .clean_log2 > -13 and .failure_log2 > -13" \
    run --tag uplink --channel-noise .02 --seed 2
expect "a narrow confirmation shows in the bound" shows '.mismatch_log2 > -8' plan "${uplink[@]}" --confirm-bits 8
expect "a better listener costs more" shows ".slots > $(planned slots "${uplink[@]}" --eve hard) and
    .slots < $(planned slots "${uplink[@]}")" plan "${uplink[@]}" --eve soft
expect "so does a skew" shows ".slots > $(planned slots "${stream[@]}" --passive)" \
    plan "${stream[@]}" --passive --skew 0.02
expect "and a bias" shows ".slots > $(planned slots "${uplink[@]}")" plan "${uplink[@]}" --bias 0.05

expect "a positive skew favours zeros, and is not called injection outright" gives 1 "$no_key"' and
    .drop_rate_ones > .drop_rate_zeros and (.reason | test("threshold.*noise.*injected")) and
    (.advice | test("--skew 0.0[3-7]"))' run "${stream[@]}" --eve-noise 0.4 --channel-skew 0.05
expect "a negative one favours ones" gives 1 '.drop_rate_ones < .drop_rate_zeros' \
    run "${stream[@]}" --eve-noise 0.4 --channel-skew -0.05
expect "a declared skew is tolerated" gives 0 "$agreed" \
    run "${stream[@]}" --eve-noise 0.4 --channel-skew -0.05 --skew 0.05
expect "where it leaves no key, the threshold is named" gives 1 '.advice | test("favours ones")' \
    run "${stream[@]}" --channel-skew -0.014 --skew 0.01
expect "an undeclared bias is refused, with its measure" gives 1 "$no_key"' and .ones_rate > 0.6 and
    (.advice | test("--bias"))' run "${uplink[@]}" --eve-noise 0.4 --channel-bias 0.2
expect "a declared one is tolerated" gives 0 "$agreed" run "${uplink[@]}" --eve-noise 0.4 --channel-bias 0.2 --bias 0.2
expect "a slight one is warned of" says 0 'true bias, 0.01,' run "${uplink[@]}" --channel-bias 0.01
expect "so are clean slots on a noisier channel" says 0 'needs --down-noise' run "${uplink[@]}" --channel-noise 0.005
expect "parities tell no large noise" says 1 'noise 0.04 or more' \
    run "${uplink[@]}" --channel-noise 0.26
expect "and the advice is not to declare it" grep -q 'quieter channel: no key fits' "$work/out"
expect "a skew that leaves no key is named" says 1 'at noise 0.2 and skew 0.01,' run --skew 0.01
expect "a stuck source is refused" gives 1 "$no_key and .ones_rate < 0.1" run "${uplink[@]}" --channel-bias -0.5
expect "too much noise is measured" gives 1 "$no_key"' and .measured_noise > 0.03 and
    (.advice | test("quieter"))' run "${uplink[@]}" --channel-noise 0.08
expect "the advice on the group helps" follows_advice "${stream[@]}" --group 1
expect "the advice on Eve helps the uplink" follows_advice "${uplink[@]}" --eve-noise 0.01
expect "the advice on clean slots helps" follows_advice "${uplink[@]}" --up-noise 0.499

for bad in --uplink --group=4 --confirm-bits=8 --few-round-trips --bias=0 --channel-bias=0; do
    expect "$bad does not apply to the buffered tag" refuses "${bad%=*} does not apply to the buffered" run "$bad"
done
for bad in --memory-bits=4096 --hash-bits=32 --bias=0.1; do
    expect "$bad does not apply to the streaming tag" refuses "${bad%=*} does not apply" plan "$bad" --tag stream
done
for bad in --group=4 --skew=0 --passive; do
    expect "$bad does not apply to the uplink" refuses "${bad%=*} does not apply to the uplink" lab "$bad" "${uplink[@]}"
done
for bad in --tag={Stream,} --group={0,9} --eve=loud --skew={-0.01,0.3} --channel-skew={-0.3,--1,nan} \
    --down-noise=0.5 --up-noise=-1 --confirm-bits={0,24}; do
    expect "$bad is refused" refuses "${bad%=*}" run --tag stream "$bad"
done

for command in run plan lab pair tag; do
    expect "$command refuses an unknown form" refuses "--tag needs .*uplink.* not 'streaming'" "$command" --tag streaming
done

expect 'the last --tag counts, with an =' json_is '.tag == "nfc"' "$tagkey" plan --tag stream --tag=nfc --json
expect 'and without' json_is '.tag == "stream"' "$tagkey" plan --tag=nfc --tag stream --json

expect "the lab attacks the streaming tag" shows '.agreed == 3 and .mean_tries >= 1 and
    .mean_chips > .mean_slots' lab "${stream[@]}" --attack listen --pairings 3 --passive
expect "it runs each attack that suits the uplink" shows '(.attacks | length > 5) and
    all(.attacks[]; .broken == 0 or .outside_model)' lab "${uplink[@]}" --pairings 3
expect "and refuses one that does not" refuses 'does not apply' lab "${uplink[@]}" --attack inject-skew
expect "it tells why pairings were aborted" shows '.abort_reasons == [{reason: .abort_reasons[0].reason,
    count: 4}] and (.abort_reasons[0].reason | test("stuck"))' \
    lab "${uplink[@]}" --attack listen --pairings 4 --channel-bias 0.5
expect "its Eve can be better than declared" shows '.key_known == 4 and .true_eve_noise == 0.01' \
    lab "${uplink[@]}" --attack listen --pairings 4 --true-eve-noise 0.01

expect "tag serves a reader of the streaming tag" serves stream "${stream[@]}"
expect "and of the uplink" serves uplink "${uplink[@]}"
expect "only the uplink takes the digit 6" says 2 'needs --tag uplink' tag <<<6
expect "tag says what it has no use for" says 1 '--eve is for the reader' tag --eve soft </dev/null

expect "the manual page has every field" manual_has_every_field

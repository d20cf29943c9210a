#!/usr/bin/env bash
# Usage: nfc_test.sh TAGKEY READER REPLAY
# The commands with --tag nfc.
. sim/cli/user.sh
reader=$2 replay=$3
nfc=(--tag nfc --seed 1)

# Usage: replays TAG OPTION...   The record of such a run, which agrees.
replays() {
    rm -f "$work/record"
    gives 0 "$agreed" run "${nfc[@]}" "${@:2}" --record "$work/record" && "$replay" "$1" "$work/record" &&
        grep -x "[0-9]* key $($JQ -r .tag_key "$work/out")" "$work/record"
}

# Usage: departs SED_SCRIPT   After that edit, the last record no longer replays.
departs() {
    sed -E "$1" "$work/record" >"$work/edited" && exits 1 "$replay" twin "$work/edited"
}

# Usage: helped OPTION...   The run gives no key, and agrees with the options of its advice.
helped() {
    local advice
    gives 1 "$no_key" run "${nfc[@]}" "$@" || return
    read -ra advice < <($JQ -r .advice "$work/out" | grep -Eo -e '--[a-z-]+ [0-9.e-]+')
    gives 0 "$agreed" run "${nfc[@]}" "$@" "${advice[@]}"
}

files_change_nothing() {
    local options=(run "${nfc[@]}" --noise 2e-4 --jitter-us 300)
    gives 0 "$agreed" "${options[@]}" &&
        gives 0 ". == $(cat "$work/out")" "${options[@]}" --record "$work/record" --wav "$work/air.wav"
}

keeps_files() {
    echo thesis >"$work/thesis"
    says 1 "$2" run "${nfc[@]}" "$1" "$work/thesis" && [ "$(cat "$work"/thesis*)" = thesis ]
}

expect "run agrees, with the shortest quiet spells" shows "$agreed"' and .tag == "nfc" and .quiet == 1 and
    .raw_bits == 510 * .draws and .air_seconds > 0.005 * .draws and .air_seconds < 0.1 * .tries' run "${nfc[@]}"
expect "also on 128 bits" shows "$agreed and (.tag_key | length == 32)" run "${nfc[@]}" --key-bits 128
expect "and against an Eve who errs once in 200" shows "$agreed and .draws > 60" run "${nfc[@]}" --eve-noise 0.005
expect "run tells the steps" says 0 '^draw +[0-9]+ draws of 510' run "${nfc[@]}"
expect "a slow reader gets longer quiet spells" shows "$agreed and .quiet == 5 and .air_seconds > 0.5" \
    run "${nfc[@]}" --latency-us 16000
expect "the advice on spells that are too short helps" helped --latency-us 16000 --quiet 1
expect "a noisy reader uses up its tries" gives 1 "$no_key"' and .tries == 7 and (.reason | test("not accept"))' \
    run "${nfc[@]}" --noise 1%
expect "the advice on its errors helps" helped --noise 1%
expect "the advice on a biased source helps" helped --channel-bias 0.2
expect "a stuck source is named" gives 1 "$no_key"' and (.reason | test("stuck"))' run "${nfc[@]}" --channel-bias -0.5
expect "the advice on Eve helps" helped --eve-noise 0

expect "plan gives the bounds and the reader's limits" shows '.fits and .distance_log2 <= -32 and
    .failure_log2 <= -20 and .most_noise > 1e-4 and .most_noise < 1 / .raw_bits' plan --tag nfc --eve-noise 0.25
latency=$($JQ .most_latency_us "$work/out")
expect "that latency is met" gives 0 "$agreed" run "${nfc[@]}" --quiet 1 --latency-us "$latency"
expect "and little more" gives 1 "$no_key" run "${nfc[@]}" --quiet 1 --latency-us $((latency + 300))
for command in plan run; do
    expect "$command has the advised Eve, and says that its tag is not the default one" \
        shows '.eve_noise == 0.05 and .quiet == 1 and .default_tag == false' $command --tag nfc
    expect "in words too" says 0 'not the default tag, which is --key-bits 64 --quiet 8' $command --tag nfc
    expect "unless it is" gives 0 .default_tag $command --tag nfc --quiet 8
    expect "it says that the min-entropy stands for bias alone" says 0 'bias alone' $command --tag nfc
done
expect "so does the help" says 0 'min-entropy .*bias alone' help pair --tag nfc
expect "which calls too low a QUIET unsafe" says 0 'quiet .*unsafe' help pair --tag nfc
expect "the slot forms keep their own Eve" gives 0 '.eve_noise == 0.2' plan --tag uplink
expect "plan says what errors the reader may make" says 0 '^errors .* 1 raw bit in [0-9]+ wrong' plan --tag nfc
# Half a bit is a bias of 0.2071, which leaves 0.5858 of Eve's errors.
expect "less entropy costs what a nearer Eve does" gives 0 ".draws > 12 and .draws == $(
    "$tagkey" plan --tag nfc --eve-noise 0.02929 --json | $JQ .draws)" plan --tag nfc --eve-noise 0.05 --min-entropy 0.5
expect "with none, no key fits" gives 1 '.fits == false and (.advice | test("source"))' plan --tag nfc --min-entropy 0

expect "a record replays on the C tag" replays twin --key-bits 128 --latency-us 2000
expect "a record replays on the RTL" replays quick_nfc
expect "not with another key" departs 's/ key .*/ key 0000000000000000/'
expect "nor with other random bits" departs 's/random ./random 1/'
expect "nor cut short" departs '/ key /d'
# These two records never change.
for tag in twin nfc_64_8; do
    aside "$tag answers the pairing that pins the protocol" "$replay" $tag sim/unit/pairing-nfc.txt
done
for tag in twin nfc_128_1; do
    aside "$tag answers the one for 128 bits" "$replay" $tag sim/unit/pairing-nfc-128.txt
done
expect "writing a record and a WAV changes nothing" files_change_nothing
expect "--record keeps another file" keeps_files --record 'not a record'
expect "so does --wav" keeps_files --wav '--force replaces'

expect "the lab's honest pairings agree" shows '.agreed == 20 and .broken == 0 and .mean_draws >= 6 and
    .mean_air_seconds / .mean_tries < 0.1' lab "${nfc[@]}" --attack none --pairings 20
expect "it runs every attack" shows '(.attacks | length > 10) and all(.attacks[]; .broken == 0 or .outside_model)
    and any(.attacks[]; .broken > 0)' lab "${nfc[@]}" --pairings 2
expect "its reader can be noisy" gives 0 '.aborted == 3' lab "${nfc[@]}" --attack none --pairings 3 --noise 1%
expect "its Eve can be better than declared" gives 0 '.key_known == 3' \
    lab "${nfc[@]}" --attack listen --pairings 3 --true-eve-noise 0
expect "it lists its attacks for one of another form" refuses '^  fill ' lab "${nfc[@]}" --attack inject-skew

expect "tag serves the example reader" serves nfc --tag nfc
expect "tag wakes with a beacon, and has no key yet" says 1 '^1{9}$' tag --tag nfc <<<$'on\r\nlisten 50000'
for bad in reset 'wait -1' 'wait 10000001' 'listen 1 1' 'send 1000' 'send 1000 012' "send 1000 $(printf %0513d 0)"; do
    expect "tag refuses '${bad:0:16}'" says 2 'line 2 is none' tag --tag nfc <<<$'on\n'"$bad"
done

for bad in --quiet={0,65} --min-entropy=1.5 --latency-us=-1 --jitter-us=100001 --group=4 --eve=soft --uplink; do
    expect "$bad is refused" refuses "${bad%=*} (needs|does not apply to the NFC)" run --tag nfc "$bad"
done
expect "a slot form has no --quiet" refuses 'It goes with --tag nfc$' run --quiet 1
expect "help is about this form unless told" says 0 '^Main options for the NFC tag' help run
expect "the manual page has every field" manual_has_every_field

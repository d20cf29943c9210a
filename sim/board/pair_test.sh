#!/usr/bin/env bash
# Usage: pair_test.sh TAGKEY VIRTUAL_BOARD CABLE OTHER_BOARD
# The real `tagkey pair` against the virtual board: pairings, attacks, key files and baud rates.
set -uo pipefail
tagkey=$1 virtual=$2 cable=$3 other=$4
# shellcheck source=sim/board/rig.sh
. sim/board/rig.sh

# The board has one repetition, and one noise for all its chips.
one_repetition() {
    agrees "${short[@]}" --down-noise 0 --up-noise 0.1 && grep "the channel's noise" "$work/err" &&
        grep 'one repetition.* not 1 from the reader' "$work/err" &&
        reports "$("$tagkey" plan --json "${short[@]}" --up-noise 0.1) as \$plan | .down_noise == 0.05 and
            .repetition >= \$plan.up_repetition and .down_repetition == .repetition and
            .clean_log2 <= \$plan.clean_log2 and
            .chips == .raw_bits + (.slots - .raw_bits) * .repetition"
}

# The flood only keeps it short.
capped() {
    local noises=(--noise 0.41 --eve-noise 0.5)
    caught alarm "${noises[@]}" --attack flood && grep 'stops at 1023 chips' "$work/err" &&
        reports "$("$tagkey" plan --json "${noises[@]}") as \$plan | .repetition == 1023 and
            \$plan.up_repetition > 1023 and .clean_log2 > \$plan.clean_log2 + 1"
}

noisier() {
    pair 1 "${short[@]}" --channel-noise 0.3 &&
        reports '.measured_noise > 0.2 and .up_noise == 0.3 and (.advice | test("--noise"))'
}

quieter() {
    agrees --channel-noise 0.1 && reports '.measured_noise < 0.15'
}

writes_key() {
    agrees "${short[@]}" --key-file "$work/keys/a key" "$@" &&
        reports ".reader_key == \"$(<"$work/keys/a key")\"" &&
        [ "$(stat -c '%a %n' "$work"/keys/*)" = "600 $work/keys/a key" ]
}

keeps_key() {
    cp "$work/keys/a key" "$work/old"
    pair 1 --key-file "$work/keys/a key" "$@" && cmp "$work/old" "$work"/keys/*
}

# Text does not say why a pairing aborted in a form that `honestly` reads, hence the plain retries.
on_terminal() {
    for _ in 1 2 3; do
        script -qec "$(printf '%q ' "$tagkey" pair --port "$port" "${patience[@]}" "${short[@]}")" \
            /dev/null >"$work/out" && break
    done
    grep $'\rdistil .* slots' "$work/out" && grep 'decrypts to "Hi, Bob!"' "$work/out"
}

pairings() {
    expect "only the ready LED is lit at power-up" lit ready
    expect "a default pairing agrees within 200 round trips and 5 s, with no overrun" \
        within_budget 200 5
    expect "it uses the repetition that plan tells" follows_plan
    expect "the message is under the key" message_is_under_key
    expect "a 128-bit key agrees" agrees --key-bits 128 "${short[@]}"
    expect "the message is under its last 64 bits" message_is_under_key
    expect "a noiseless channel agrees" agrees --noise 0
    expect "tamper is caught" caught . --attack tamper
    expect "flood is caught" caught alarm --attack flood
    expect "inject-blind is caught" caught 'inject|declared' --attack inject-blind
    expect "inject-guided is caught" caught 'inject|declared' --attack inject-guided
    expect "the button's flood is caught" caught_by_button
    expect "a much noisier channel is measured, and gives advice" noisier
    expect "a quieter channel is measured, and agrees" quieter
    expect "an unknown attack is refused with the list" refused 2 inject-guided --attack replay
    expect "noise with no key is refused with advice" refused 1 'would help' --eve-noise 0.01
    expect "both directions get the longer repetition" one_repetition
    expect "a repetition is capped, and the bound is then the true one" capped
    expect "an option of another form is refused" refused 2 'bias does not apply' --bias 0.01
    expect "noise past the modem's reach is refused" refused 1 '1023 chips' --noise 0.42 --eve-noise 0.5

    mkdir "$work/keys"
    expect "the key file holds the key, with mode 0600" writes_key
    expect "an existing key file is kept" keeps_key
    expect "an abort keeps it even with --force" keeps_key --force --attack flood
    expect "--force replaces it" writes_key --force
    expect "a terminal shows progress, then the message" on_terminal
}

baud() {
    expect "a default pairing agrees with the host's baud rate $error% off" agrees
}

far_off() {
    expect "a baud rate 12% off gives no key" refused 1 'no answer\|not a tagkey' --timeout 1
}

other_sizes() {
    expect "a 128-bit key agrees at the default noise, on a board with other parameters" \
        agrees --key-bits 128
    expect "the hello told them" reports '.hash_bits == 64 and .memory_bits == 8192'
}

with_board other_sizes "$other" -c 8
with_board pairings "$virtual"
for error in +2 -2; do
    with_board baud "$virtual" -e $error
done
with_board far_off "$virtual" -e 12

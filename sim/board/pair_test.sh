#!/usr/bin/env bash
# Usage: pair_test.sh TAGKEY VIRTUAL_BOARD CABLE OTHER_BOARD
# The real `tagkey pair` against the virtual board: pairings, attacks, key files and baud rates.
set -uo pipefail
tagkey=$1 virtual=$2 cable=$3 other=$4
# shellcheck source=sim/board/rig.sh
. sim/board/rig.sh

# The cable counts for itself, and fails if the host overruns the board.
within_budget() {
    honestly exits 0 "$cable" "$port" none 0 0 0 "$tagkey" pair --json "${patience[@]}" && agreed &&
        read -r _ trips sent received <"$work/err" &&
        reports ".round_trips == $trips and .bytes_sent == $sent and .bytes_received == $received and
            (.wire_seconds - ($sent + $received) / 100000 - $trips * 0.016 | fabs) < 1e-6 and
            .round_trips <= 200 and .wire_seconds <= 5"
}

follows_plan() {
    reports ".repetition == $("$tagkey" plan --json | $JQ .repetition) and .repetition == 63"
}

# The number is "Hi, Bob!" in ASCII.
message_is_under_key() {
    local key ciphertext
    key=$($JQ -r '.reader_key[-16:]' "$work/out") ciphertext=$($JQ -r .ciphertext "$work/out")
    [ "$(printf %016x $((0x$key ^ 0x$ciphertext)))" = 48692c20426f6221 ]
}

wrong_noise() {
    pair 1 --channel-noise "$1" &&
        reports "(.reason | test(\"not the declared\")) and (.measured_noise > 0.2) == ($1 > 0.2)"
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

refused() {
    pair "$1" "${@:3}" && grep -e "$2" "$work/err"
}

pairings() {
    expect "only the ready LED is lit at power-up" lit ready
    expect "a default pairing agrees within 200 round trips and 5 s, with no overrun" within_budget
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
    expect "a noisier channel is measured" wrong_noise 0.3
    expect "a quieter channel is measured" wrong_noise 0.1
    expect "an unknown attack is refused with the list" refused 2 inject-guided --attack replay
    expect "noise with no key is refused with advice" refused 1 'would help' --eve-noise 0.01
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

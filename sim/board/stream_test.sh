#!/usr/bin/env bash
# Usage: stream_test.sh TAGKEY CABLE STREAM_BOARD UPLINK_BOARD OTHER_STREAM_BOARD
# What differs when the virtual board has the streaming tag. pair_test.sh has the rest.
set -uo pipefail
tagkey=$1 cable=$2
# shellcheck source=sim/board/rig.sh
. sim/board/rig.sh

# Usage: charges OPTION...   The board cannot make what these declare, yet the key costs more.
charges() {
    local bits
    agrees "${short[@]}" && bits=$($JQ .distilled_bits "$work/out") &&
        agrees "${short[@]}" "$@" && reports ".distilled_bits > 1.2 * $bits"
}

# Two errors in the first window pass its parity, so the first try fails its confirmation. A second
# cable has the board say that Eve sent in that try.
retries() {
    # shellcheck disable=SC2016
    exits 0 "$cable" "$port" forge-two c2 1 18 \
        bash -c 'exec "$0" "${@: -1}" forge c3 1 66 "${@:1:$#-2}"' "$cable" \
        "$tagkey" pair --json --noise 0 "${patience[@]}" &&
        reports '.tries == 2 and .eve_sent and .message == "Hi, Bob!"' &&
        lit ready distil reconcile key
}

# Usage: impossible PLACE   With that bit of the hello changed.
impossible() {
    exits 1 "$cable" "$port" forge c0 0 "$1" "$tagkey" pair "${patience[@]}" &&
        grep 'impossible tag' "$work/err"
}

# The bytes in docs/board.md, which no release may change.
hello_is_as_documented() {
    printf '\x80\x01\x20\0\0\0\0\0\0\x73\x0a\x55\xff' >"$port" &&
        [ "$(timeout 60 head -c 13 <"$port" | od -An -tx1)" = ' c0 01 20 00 02 02 10 00 04 33 7b 17 ff' ]
}

either_form() {
    local attack
    expect "$form: the host found that form" is_form "$form"
    expect "$form: it uses the repetition that plan tells" follows_plan --tag stream "$@"
    expect "$form: the message is under the key" message_is_under_key
    for attack in tamper flood inject-blind inject-guided; do
        expect "$form: $attack is caught" caught . --attack $attack
    done
    expect "$form: the button's flood is caught" caught_by_button
    expect "$form: it came before any raw slot" lit ready alarm
    expect "$form: another key length is refused" refused 2 '64-bit key' --key-bits 128
}

stream() {
    form=stream
    expect "stream: the hello is as documented" hello_is_as_documented
    expect "stream: a default pairing agrees within 600 round trips and 10 s" within_budget 600 10
    either_form --few-round-trips
    expect "stream: an option of the uplink is refused" refused 2 'bias does not apply' --bias 0.01
    expect "stream: a skew is charged" charges --skew 0.05
    expect "an impossible form is refused" impossible 9
    expect "an impossible group is refused" impossible 18
    expect "an impossible key length is refused" impossible 24
}

uplink() {
    form=uplink
    expect "uplink: a default pairing agrees within 150 round trips and 3 s" within_budget 150 3
    expect "uplink: it has its own defaults" reports '.noise == 0.003 and .eve == "any"'
    either_form --uplink
    expect "uplink: an option of the others is refused" refused 2 'passive does not apply' --passive
    expect "uplink: a failed try leaves no alarm, and Eve is not forgotten" retries
    expect "uplink: the next pairing starts afresh" agrees
}

other_sizes() {
    expect "a streaming tag with other parameters agrees" agrees "${short[@]}"
    expect "the hello told them" reports '.group == 3 and .key_bits == 128'
    expect "the message is under the key's last 64 bits" message_is_under_key
    expect "a shorter key is refused" refused 2 '128-bit key' --key-bits 64
}

with_board stream "$3"
with_board uplink "$4"
with_board other_sizes "$5"

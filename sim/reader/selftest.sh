#!/usr/bin/env bash
# Usage: selftest.sh TAGKEY VIRTUAL_READER VIRTUAL_CARD
# `tagkey selftest` on a reader: each line fails for its own cause, and none gives a secret away.
# Where the tag does not matter it is the one that whispers (-w), which is far cheaper to simulate.
tagkey=$(realpath "$1") virtual_tag=$2 virtual_card=$3
. sim/reader/rig.sh
. sim/cli/selftest_rig.sh
. sim/board/usb.sh
export HOME=$work/home
mkdir "$HOME" "$work/Jo Doe"

on_tag() {
    virtual=$virtual_tag with_reader "$@"
}

on_card() {
    virtual=$virtual_card with_reader "-t $work/card" "$@"
}

# Usage: ends CODE [OPTION]...
ends() {
    run "$1" "$tagkey" selftest --timeout 120 --seconds 3600 --pairings 1 "${@:2}" </dev/null &&
        tells_no_secret
}

# Usage: fails 'LINE...' PATTERN [OPTION]...   Just those fail, and the first says that.
fails() {
    # shellcheck disable=SC2086
    ends 1 --json "${@:3}" && failed_lines $1 && line_is "${1%% *}" ".text | test(\"$2\")"
}

passes() {
    ends 0 --json --whisper --pairings 2 && failed_lines && left_off 1 &&
        $JQ -e '.lines | keys_unsorted ==
            ["version", "system", "found", "link", "field", "silence", "beacons", "draws", "source", "pairings"]' "$work/out" &&
        line_is found '.text | test("48 dB")' && line_is silence '.quiet == 8 and (.opening_us - 1000 - 8 * 4824 | fabs) < 1000' &&
        line_is draws '.whole > 36 and .shortest_bits == 510' && line_is source '.bits > 18000' &&
        line_is pairings '.agreed == 2 and .key_bits == 64' &&
        [ "$(grep -c '^tag key' "$work/reader")" -ge 2 ] &&
        ! grep -F -f <(sed -n 's/^tag key *//p' "$work/reader") "$work/out"
}

# Usage: only_the_reader PATTERN
only_the_reader() {
    ends 0 && grep "^field .*$1.*only the reader was checked" "$work/out" && grep '^result  *ok' "$work/out" &&
        ! grep ^pairings "$work/out"
}

hides_its_path() {
    local port="$work/Jo Doe/port"
    ln -s "${LIBNFC_DEVICE#*:}" "$port" && ends 0 --reader "pn532_uart:$port" &&
        grep '^found .*pn532_uart:(hidden)' "$work/out" &&
        fails found 'no reader at .hidden.' --reader "pn532_uart:$port-not:115200"
}

names_the_board() {
    plug_in 1-1 0403 6010 ttyUSB0 ttyUSB1 && ends 0 && grep '^board .*not checked.*--port' "$work/out"
}

# The reader never answers, and its time-out is two minutes.
runs_out_of_time() {
    ends 1 --seconds 2 && grep 'FAIL .*time ran out after 2 s' "$work/out"
}

# Usage: leaves_alone HOLDS   The card's memory and the key store stay as they are.
leaves_alone() {
    cp "$work/card" "$work/card-before" && ls -lR --full-time "$HOME" >"$work/home-before" &&
        ends 0 --json && failed_lines && line_is field ".holds == \"$1\"" &&
        cmp "$work/card" "$work/card-before" && diff <(ls -lR --full-time "$HOME") "$work/home-before"
}

blank_card() {
    leaves_alone tag && line_is pairings '.agreed == 1 and .key_bits == 128' && line_is cipher '.result == "ok"'
}

enrolled_card() {
    run 0 "$tagkey" enrol --timeout 120 </dev/null && leaves_alone enrolled_card &&
        run 0 "$tagkey" verify --timeout 120
}

expect 'a sound tag passes, and its keys are not told' on_tag -w passes
expect 'an empty field is no failure' on_tag '-w -m no-tag' only_the_reader 'no tag'
expect 'nor is an ordinary card' on_tag '-w -m card' only_the_reader 'ordinary card'
expect 'a path is hidden, in a failure too' on_tag '-w -m no-tag' hides_its_path
expect 'found: another chip' on_tag '-w -m pn533' fails found 'not a PN532'
expect 'field: the reader overheats' on_tag '-w -m no-tag -m overheated' fails field overheated
expect 'field: noise' on_tag '-w -m no-tag -m noisy' fails field 'only noise'
expect 'silence: a wrong QUIET' on_tag -w fails 'silence pairings' 'QUIET = 8, not the declared 4' --quiet 4
expect 'beacons: some are missed' on_tag '-w -m fading' fails beacons ' [1-9][0-9] silent'
expect 'draws: whispers are missed' on_tag '-w -m faint' fails 'draws pairings' '40 unanswered'
expect 'source: a bias' on_tag '-w -m biased' fails 'source pairings' '7[3-6].[0-9]% ones'
expect 'pairings: the tag is lifted' on_tag '-w -m lifted' fails pairings '0 of 1 .*lifted'
expect 'it keeps to its time' on_tag '-w -m no-tag -m hung' runs_out_of_time
expect 'a blank card pairs, and stays as it was' on_card blank_card
expect 'so does an enrolled one, and the key store' on_card enrolled_card
expect 'a board beside the reader is named' on_tag '-w -m no-tag' names_the_board

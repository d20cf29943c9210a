#!/usr/bin/env bash
# Usage: demo_test.sh DEMO MISFIT
# MISFIT is the demo with a tag of the wrong hash width, with which it must own up to failing.
set -uo pipefail
# shellcheck source=sim/tap.sh
. sim/tap.sh

"$1" 1 >"$work/story"
status=$?
keys=$(awk '$2 == "key" { printf "%s ", $3 }' "$work/story")

keys_are_right() {
    [[ $keys =~ ^([0-9a-f]{16})\ ([0-9a-f]{16})\ none\ none\ $ ]] &&
        [ "${BASH_REMATCH[1]}" = "${BASH_REMATCH[2]}" ]
}

owns_up() {
    ! "$1" 1 >"$work/misfit" 2>&1 && grep 'demo failed' "$work/misfit" &&
        ! grep 'Both hold' "$work/misfit"
}

expect "the demo succeeds" test $status -eq 0
expect "it shows two equal keys, and then none" keys_are_right
for words in 'bits kept' 'errors fixed' 'bits disclosed' 'Eve is caught'; do
    expect "it tells: $words" grep "$words" "$work/story"
done
expect "it fits a screen" awk 'length > 100 || NR > 24 { exit 1 }' "$work/story"
expect "it fails when the pairing does" owns_up "$2"

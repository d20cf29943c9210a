#!/usr/bin/env bash
# Usage: demo_test.sh DEMO STREAM_MODEL UPLINK_MODEL BUFFERED_MODEL
set -uo pipefail
# shellcheck source=sim/tap.sh
. sim/tap.sh

demo=$1
"$demo" 1 "${@:2}" >"$work/story"
status=$?
keys=$(awk '$2 == "key" { printf "%s ", $3 }' "$work/story")

keys_are_right() {
    [[ $keys =~ ^([0-9a-f]{16})\ ([0-9a-f]{16})\ $ ]] &&
        [ "${BASH_REMATCH[1]}" = "${BASH_REMATCH[2]}" ]
}

quoted() {
    sed -n '/^The demo prints/,/^[A-Z]/s/^    //p' README.md | grep . || echo 'the README quotes nothing'
}

# Usage: owns_up CLAIM MODEL...   With a model of the wrong form, the demo does not make that claim.
owns_up() {
    ! "$demo" 1 "${@:2}" >"$work/misfit" 2>&1 && grep 'demo failed' "$work/misfit" &&
        ! grep "$1" "$work/misfit"
}

expect "the demo succeeds" test $status -eq 0
expect "it shows two equal keys" keys_are_right
for words in 'bits kept' 'errors fixed' 'bits disclosed' chips 'Eve is caught' '^uplink .*chips' \
    '^buffered .*chips'; do
    expect "it tells: $words" grep "$words" "$work/story"
done
expect "it leads with the streaming tag" grep '^1. The streaming tag' "$work/story"
expect "it prints the lines that the README quotes" diff <(quoted) <(grep -xFf <(quoted) "$work/story")
expect "it fits a screen" awk 'length > 100 || NR > 24 { exit 1 }' "$work/story"
expect "it fails when the first pairing does" owns_up 'Both hold' "$3" "$3" "$4"
expect "and when the last does" owns_up '^buffered' "$2" "$3" "$2"

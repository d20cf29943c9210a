#!/usr/bin/env bash
# Usage: wave_test.sh DIRECTORY BLOCK:MODEL...
set -uo pipefail
# shellcheck source=sim/tap.sh
. sim/tap.sh
benches=$1
unset DISPLAY WAYLAND_DISPLAY

records() {
    sim/wave/show.sh "$benches/$1-bench" "$2" "$3" "$work" >"$work/said" 2>&1
}

prints_path() {
    records "$1" "$2" "sim/wave/$1.layout" && grep -F "$work/$1.vcd" "$work/said" &&
        test -s "$work/$1.vcd" && return
    cat "$work/said"
    return 1
}

names_all_codes() {
    [ "$(grep -E '^[01]+ [A-Z0-9]+$' "$work/tag-control.$1.txt" | cut -d ' ' -f 1 | sort -u | wc -l)" = 8 ]
}

refuses_missing_signal() {
    echo i_missing >"$work/parity.layout"
    ! records parity parity "$work/parity.layout" && grep 'has no .*i_missing' "$work/said"
}

for pair in "${@:2}"; do
    expect "${pair%:*}: every signal of the layout is in the waveform" prints_path "${pair%:*}" "${pair#*:}"
done
expect "all eight phases have names" names_all_codes phase
expect "all eight stages have names" names_all_codes stage
expect "a layout with a missing signal is refused" refuses_missing_signal

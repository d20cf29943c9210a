#!/usr/bin/env bash
# Usage: wave_test.sh DIRECTORY BLOCK:MODEL...
set -uo pipefail
# shellcheck source=sim/tap.sh
. sim/tap.sh
benches=$1
unset DISPLAY WAYLAND_DISPLAY

records() {
    sim/wave/show.sh "$benches/$1-bench" "$2" "$1" "$work" >"$work/said" 2>&1
}

prints_path() {
    records "$1" "$2" && grep -F "$work/$1.vcd" "$work/said" &&
        test -s "$work/$1.vcd" && return
    cat "$work/said"
    return 1
}

names_all_codes() {
    [ "$(grep -E '^[01]+ [A-Z0-9]+$' "$work/$1-control.$2.txt" | cut -d ' ' -f 1 | sort -u | wc -l)" = "$3" ]
}

refuses_missing_signal() {
    echo i_missing >"$work/parity.layout"
    ! LAYOUT=$work/parity.layout records parity parity && grep 'has no .*i_missing' "$work/said"
}

for pair in "${@:2}"; do
    expect "${pair%:*}: every signal of the layout is in the waveform" prints_path "${pair%:*}" "${pair#*:}"
done
expect "tk_tag's eight phases have names" names_all_codes tag phase 8
expect "and its eight stages" names_all_codes tag stage 8
expect "tk_stream's seven phases have names" names_all_codes stream phase 7
expect "and its four stages" names_all_codes stream stage 4
expect "a layout with a missing signal is refused" refuses_missing_signal

#!/usr/bin/env bash
# Usage: bitstream_test.sh TAGKEY BOARD VIRTUAL_BOARD
# The real host against a virtual board that was made from BOARD's bitstream.
set -uo pipefail
tagkey=$1 board=$2
# shellcheck source=sim/board/rig.sh
. sim/board/rig.sh
# shellcheck source=synth/board/row.sh
. synth/board/row.sh

tests() {
    expect "$board: only the ready LED is lit at power-up" lit ready
    expect "$board: tampering is caught" caught . --attack tamper
    if has_button; then
        expect "$board: the button's flood is caught" caught_by_button
    fi
    expect "$board: a default pairing agrees" agrees
}

with_board tests "$3" -c "$clock_mhz" -l $((2#$leds_low)) -b "$button_low"

#!/usr/bin/env bash
# Usage: bitstream_test.sh TAGKEY BOARD FORM VIRTUAL_BOARD
# The real host against a virtual board that was made from BOARD's bitstream of that form.
set -uo pipefail
tagkey=$1 board=$2 form=$3
# shellcheck source=sim/board/rig.sh
. sim/board/rig.sh
# shellcheck source=synth/board/row.sh
. synth/board/row.sh

spares=$(($(grep -c '^set_io o_leds' "$pins") - 5))

# With an LED of the pin file left undriven, the unpacked chip does not even compile.
spares_are_off() {
    [ "$(grep -m 1 ^LEDs "$work/board" | grep -o '( ) spare' | wc -l)" -eq $spares ] &&
        ! grep -F '(*) spare' "$work/board"
}

tests() {
    expect "$board, $form: only the ready LED is lit at power-up" lit ready
    expect "$board, $form: tampering is caught" caught . --attack tamper
    if has_button; then
        expect "$board, $form: the button's flood is caught" caught_by_button
    fi
    expect "$board, $form: a default pairing agrees" agrees
    expect "$board, $form: the host found that form" is_form "$form"
    expect "$board, $form: its $spares spare LEDs were driven off throughout" spares_are_off
}

with_board tests "$4" -c "$clock_mhz" -l "$leds_low" -b "$button_low"

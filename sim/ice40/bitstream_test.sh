#!/usr/bin/env bash
# Usage: bitstream_test.sh BOARD FORM FOLDER
# Runs the benches that were built in FOLDER around a bitstream of the NFC tag or the card.
set -euo pipefail
export LC_ALL=C
board=$1 form=$2 folder=$3
. synth/board/row.sh

"$folder/desk" "$form" "$leds_low" "$button_low"
[ "$form" != nfc ] || "$folder/bench" "$leds_low"

# No pin floats in simulation, so the netlist has to show the pull-up that a bare board needs.
# shellcheck disable=SC2016
$JQ -e '.modules.tk_board_desk_top | .ports.i_pause.bits as $pin |
    any(.cells[]; .connections.PACKAGE_PIN == $pin and .parameters.PULLUP == "1")' \
    "$folder/tagkey.json" >/dev/null || { echo 'not ok - i_pause has a pull-up'; exit 1; }
echo 'ok - i_pause has a pull-up'

# A pin that a bitstream does not drive comes back as an input.
grep -q 'output o_whisper;' "$folder/chip.v" || { echo 'not ok - o_whisper is driven'; exit 1; }
echo 'ok - o_whisper is driven'

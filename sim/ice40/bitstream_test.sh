#!/usr/bin/env bash
# Usage: bitstream_test.sh BOARD FORM FOLDER
# Runs the benches that were built in FOLDER around a bitstream of the NFC tag or the card.
set -euo pipefail
export LC_ALL=C
board=$1 form=$2 folder=$3
. synth/board/row.sh

"$folder/desk" "$form" "$leds_low" "$button_low"
[ "$form" != nfc ] || "$folder/bench" "$leds_low"

#!/usr/bin/env bash
# Usage: energy.sh TAGKEY FORM LAYOUT_FOLDER LIBRARY CELL_MODELS
# The layout's netlist completes a pairing at the defaults. Prints its length and energy, and
# scales that to the mean length of a key.
set -euo pipefail
export LC_ALL=C
VCD=$(mktemp --suffix=.vcd)
export VCD
trap 'rm -f "$VCD"' EXIT

slots=$(sim/netlist/pair.sh "$1" "$2" default "$5" "$3/netlist.v" | tee "$3/pairing.txt" |
    sed -n 's/^After \([0-9]*\) slots.*both hold the key.*/\1/p') || true
[ -n "$slots" ] || { cat "$3/pairing.txt" >&2 && exit 1; }

options=(--tag "${2/uplink/stream}")
[ "$2" != uplink ] || options+=(--uplink)
means=$("$1" lab "${options[@]}" --attack none --pairings 1000 --seed 1 --json |
    $JQ -er '"\(.mean_slots | numbers) \(.mean_chips | numbers)"')

sums=$(awk -v netlist="$3/netlist.v" -v spef="$3/wires.spef" -v vcd="$VCD" \
    -f synth/area/liberty.awk -f synth/layout/energy.awk "$4")

awk -v slots="$slots" -v key_slots="${means% *}" -v key_chips="${means#* }" '{
    slot = $2 / slots
    idle = $3 / $1
    key = slot * key_slots
    printf "%-22s %d slots, %d clocks\n", "a pairing, replayed", slots, $1
    printf "%-22s %.1f pJ\n", "energy of a slot", slot
    printf "%-22s %.1f pJ\n", "of an idle clock", idle
    printf "%-22s %.2f uJ\n", "of a key", key / 1e6
    printf "%-22s %.2f uJ\n", "with a clock a chip", (key + idle * (key_chips - key_slots)) / 1e6
    printf "%-22s %.0f nW\n", "leakage", $4
    printf "%-22s %.1f uW\n", "at 40,000 slots/s", slot * 0.04 + $4 / 1000
}' <<<"$sums"

#!/usr/bin/env bash
# Usage: energy.sh TAGKEY FORM LAYOUT_FOLDER LIBRARY CELL_MODELS
# The layout's netlist completes a pairing at the defaults. Prints its length and energy.
set -euo pipefail
export LC_ALL=C
VCD=$(mktemp --suffix=.vcd)
export VCD
trap 'rm -f "$VCD"' EXIT

slots=$(sim/netlist/pair.sh "$1" "$2" default "$5" "$3/netlist.v" | tee "$3/pairing.txt" |
    sed -n 's/^After \([0-9]*\) slots.*both hold the key.*/\1/p') || true
[ -n "$slots" ] || { cat "$3/pairing.txt" >&2 && exit 1; }

awk -v netlist="$3/netlist.v" -v spef="$3/wires.spef" -v vcd="$VCD" \
    -f synth/area/liberty.awk -f synth/layout/energy.awk "$4" | awk -v slots="$slots" '{
        printf "%-22s %d slots, %d clocks\n", "a pairing", slots, $1
        printf "%-22s %.2f uJ\n", "its energy", $2 / 1e6
        printf "%-22s %.0f%%\n", "share of clock pins", 100 * $3 / $2
        printf "%-22s %.0f nW\n", "leakage", $4
        printf "%-22s %.1f uW\n", "at 40,000 slots/s", $2 / slots * 0.04 + $4 / 1000
    }'

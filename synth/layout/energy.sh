#!/usr/bin/env bash
# Usage: energy.sh TAGKEY FORM LAYOUT_FOLDER LIBRARY CELL_MODELS QUIET
# The layout's netlist completes a pairing at the defaults. Prints its length and energy, and for a
# slot form scales that to the mean length of a key. For the NFC tag it writes profile.md too.
set -euo pipefail
export LC_ALL=C
work=$(mktemp -d)
export VCD=$work/edges.vcd
trap 'rm -rf "$work"' EXIT

if [ "$2" = nfc ]; then
    means=''
    "$1" run --tag nfc --quiet "$6" --seed 1 --record "$work/record" >/dev/null &&
        TK_COVERAGE=$work "$3/edges" <"$work/record" && mv "$work"/*.dat "$VCD"
else
    means=$("$1" lab --tag "$2" --attack none --pairings 1000 --seed 1 --json |
        $JQ -er '"\(.mean_slots | numbers) \(.mean_chips | numbers)"')
    sim/netlist/pair.sh "$1" "$2" whole "$5" "$3/netlist.v"
fi >"$3/pairing.txt" || { cat "$3/pairing.txt" >&2 && exit 1; }
read -r _ steps unit _ <"$3/pairing.txt"
profile=()
[ "$2" != nfc ] ||
    profile=(-f synth/layout/profile.awk -v "registers=$3/registers" -v "cycles=$steps" -v "profile=$3/profile.md")

synth/layout/edges.sh "$4" "$3/netlist.v" "$3/wires.spef" "$VCD" "${profile[@]}" |
    awk -v steps="$steps" -v unit="$unit" -v key_slots="${means% *}" -v key_chips="${means#* }" '{
    step = $2 / steps
    idle = $3 / $1
    key = key_slots ? step * key_slots : $2
    printf "%-22s %d %s %d clocks\n", "a pairing, replayed", steps, unit, $1
    printf "%-22s %.2f uJ\n", "energy of a key", key / 1e6
    if (key_slots) printf "%-22s %.2f uJ\n", "with a clock a chip", (key + idle * (key_chips - key_slots)) / 1e6
    printf "%-22s %.1f pJ\n", key_slots ? "of a slot" : "of a cycle", step
    printf "%-22s %.1f pJ\n", "of an idle clock", idle
    printf "%-22s %.0f nW\n", "leakage", $4
    printf "%-22s %.1f uW\n", key_slots ? "at 40,000 slots/s" : "at 13.56 MHz", step * (key_slots ? 0.04 : 13.56) + $4 / 1000
}'

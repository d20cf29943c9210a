#!/usr/bin/env bash
# Usage: power.sh LIBRARY FOLDER
# Prints a table of the power of the layouts FOLDER/card and FOLDER/source. Each has a program
# `edges`, which runs its netlist and prints the number of cycles.
set -euo pipefail
export LC_ALL=C
library=$1 folder=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Usage: row LABEL LAYOUT [ARGUMENT]
row() {
    local layout=$folder/$2 cycles
    rm -f "$work"/*.dat
    cycles=$(TK_COVERAGE=$work "$layout/edges" "${@:3}")
    synth/layout/edges.sh "$library" "$layout/netlist.v" "$layout/wires.spef" "$work"/*.dat |
        awk -v label="$1" -v cycles="$cycles" -v die="$(sed -n 's/^die *//p' "$layout/summary")" '{
        megahertz = 13.56
        printf "| %s | %s | %.1f | %.2f | %.1f | %.0f |\n", label, die, cycles / megahertz / 1000, $2 / 1e6,
            $2 / cycles, $2 / cycles * megahertz + $4 / 1000
    }'
}

echo '| | Die | ms | uJ | pJ a cycle | uW |'
echo '|---|--:|--:|--:|--:|--:|'
row 'The card, an enrolment' card enrol
row 'The card, a verification' card verify
row 'The source without its rings, a draw' source

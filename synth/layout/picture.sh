#!/usr/bin/env bash
# Usage: picture.sh LAYOUT.def CELLS.lef PICTURE.png   Draws the cells, and beside them the wires.
set -euo pipefail
export LC_ALL=C
shapes=$(mktemp)
trap 'rm -f "$shapes"' EXIT

# A line of the output is KIND X Y DX DY, in micrometres.
awk '
    $1 == "MACRO" { macro = $2 }
    $1 == "SIZE" { width[macro] = $2; height[macro] = $4 }
    FNR == NR { next }
    $1 == "UNITS" { unit = $4 }
    /^[A-Z]/ { section = $1 }
    section == "COMPONENTS" && $5 == "PLACED" && $3 != "FILL" {
        kind = $3 ~ /^DFF/ ? "flip-flop" : $3 ~ /^(LATCH|BUFX4|AND2X2|OR2X2)$/ ? "clocking" : "logic"
        print kind, $7 / unit, $8 / unit, width[$3], height[$3]
    }
    section ~ /NETS$/ && $1 == "-" { power = $2 == "vdd" || $2 == "gnd" }
    section ~ /NETS$/ && match($0, /metal[1-6]/) {
        layer = power ? "power" : substr($0, RSTART, RLENGTH)
        for (i = points = 0; ++i <= NF;) {
            if ($i != "(") continue
            next_x = $(i + 1) == "*" ? x : $(i + 1) / unit
            next_y = $(i + 2) == "*" ? y : $(i + 2) / unit
            if (points++) print layer, x, y, next_x - x, next_y - y
            x = next_x
            y = next_y
        }
    }' "$2" "$1" >"$shapes"

$GNUPLOT -c synth/layout/picture.gnuplot "$shapes" >"$3.part"
mv "$3.part" "$3"

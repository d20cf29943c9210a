#!/usr/bin/env bash
# Usage: liberty_test.sh OSU_BUILD   That folder has a `make synth` on the OSU cells, without XOR2X1.
# Counting gates on a library of the user's own.
set -uo pipefail
# shellcheck source=sim/tap.sh
. sim/tap.sh
osu=$1 yardstick=synth/yardstick.lib

# Usage: area LIBERTY DONT_USE
area() {
    LIBERTY=$1 DONT_USE=$2 synth/area/library.sh "$work/cells.lib" && synth/area.sh "$work/gates-tk_berger"
}

# Usage: refuses TEXT LIBERTY DONT_USE
refuses() {
    exits 2 area "$2" "$3" && grep "$1" "$work/err"
}

# Usage: lacks CELL LIBERTY DONT_USE   That cell is used, until it is barred.
lacks() {
    area $yardstick '' && grep " $1 " "$work"/*.stat && area "$2" "$3" && ! grep " $1 " "$work"/*.stat
}

# Usage: counts_by CELL FUNCTION   With that as the function of the smallest NAND gate.
counts_by() {
    sed "s/\"!(A&B)\"/\"$2\"/" $yardstick >"$work/lib"
    LIBERTY=$work/lib DONT_USE='' synth/area/library.sh "$work/cells.lib" && grep "unit $1 " "$work/cells.lib"
}

from_a_spaced_folder() {
    mkdir "$work/my clone" && cp -R rtl synth "$work/my clone" && cp "$osu"/*/cells.lib "$work/my clone" &&
        (cd "$work/my clone" && synth/area.sh ./gates-tk_parity)
}

on_osu() {
    grep 'NAND2X1, 24' "$osu/synth.txt" && grep 'LATCH has no area' "$osu/synth.txt" &&
        grep ' LATCH ' "$osu"/*/gates-tk_stream*.stat && ! grep ' XOR2X1 ' "$osu"/*/*.stat
}

awk '{ if ($1 == "area") $3 = 2 * $3 ";"; print }' $yardstick >"$work/twice.lib"
sed 's/cell (nand2_1) {/& dont_use : true;/' $yardstick >"$work/marked.lib"
tr -d '\n' <$yardstick >"$work/one line.lib"
head -n 50 $yardstick >"$work/cut.lib"
area $yardstick '' >"$work/count" || exit

expect 'cells twice as large give the same count' diff "$work/count" <(area "$work/twice.lib" '')
expect 'a library on one line, with a space in its name, reads the same' diff "$work/count" <(area "$work/one line.lib" '')
expect 'DONT_USE leaves a cell out' lacks nand2_1 $yardstick 'nand2_?'
expect "so does the library's own dont_use" lacks nand2_1 "$work/marked.lib" ''
for function in '(!A) | (!B)' "(A B)'" "A'+B'" '!(B*A)'; do
    expect "$function is a NAND" counts_by nand2_1 "$function"
done
expect 'a library with no NAND is refused' exits 2 counts_by none '!A+B'
expect 'no latch is an error' refuses 'no plain latch' $yardstick 'dl*'
expect 'no flip-flop is an error' refuses 'no flip-flop' $yardstick 'df*'
expect 'no inverter is an error' refuses 'no inverter' $yardstick '*inv*'
expect 'a misspelt cell is an error' refuses "no cell matches 'nand9'" $yardstick 'inv_1, nand9'
expect 'a missing file is named' refuses "Cannot read '$work/none'" "$work/none" ''
expect 'half a file is an error' refuses 'not a whole liberty' "$work/cut.lib" ''
expect 'the tree may have a space in its path' from_a_spaced_folder
expect 'make synth counts on the OSU library, and counts its latch' on_osu

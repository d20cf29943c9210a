#!/usr/bin/env bash
# Usage: area.sh FOLDER/DESIGN, such as build/area/gates-tk_stream (see design.sh)
# Prints a design's area in gate equivalents on FOLDER/cells.lib, which library.sh makes if need be.
# ABC's result swings by a few percent with its recipe, and the best counts. Keeps that one's list
# of cells as DESIGN.stat, and the netlist of each as DESIGN.N.v.
set -euo pipefail
export LC_ALL=C
# shellcheck source=synth/design.sh
. synth/design.sh
stem=$1 library=${1%/*}/cells.lib
design "${stem##*/}"
[ -f "$library" ] || synth/area/library.sh "$library"
# ABC is given the library's whole path, and cuts it at a space.
work=$(mktemp -d /tmp/tagkey-area.XXXXXX)
trap 'rm -rf "$work"' EXIT
cp "$library" "$work"
unit=$(awk '{ print $4; exit }' "$library")
read -r polarity latch < <(sed -n '2{s/.*POLARITY=\(.*\) \*\//\1/p;q}' "$library")

mapfile -t recipes < <(sed '/^#/d; s/NF/\&get -n; \&dch; \&nf -R 10000 -C 32 -a; \&put/g' synth/area/recipes.txt)
script="$elaborate; synth -flatten -nofsm; dfflibmap -liberty $library
    dfflegalize -cell \$_DLATCH_${polarity}_ x t:\$_DLATCH*; opt_merge
    techmap $latch -map synth/area/latch_map.v; design -save unmapped"
for i in "${!recipes[@]}"; do
    recipe=${recipes[i]//; /;}
    script+="
    design -load unmapped; abc -liberty $work/cells.lib -script +${recipe// /,}; opt_clean -purge
    delete t:\$scopeinfo; select -assert-none t:\$*
    tee -q -o $stem.$i.stat stat -liberty $library
    splitnets; opt_clean -purge; write_verilog -noattr $stem.$i.v"
done
rm -f "$stem".[0-9].*
if ! ${YOSYS:-yosys} -q -w 'Latch inferred' -p "$script" >&2; then
    echo "Yosys could not map ${stem##*/} to the cells in $library." >&2
    exit 1
fi

read -r area best < <(awk '/Chip area for/ { print $NF, FILENAME }' "$stem".[0-9].stat | sort -n)
cp "$best" "$stem.stat"
rm "$stem".[0-9].stat
awk -v area="$area" -v unit="$unit" 'BEGIN { printf "%.1f\n", area / unit }'

#!/usr/bin/env bash
# Usage: area.sh STEM gates|enables TOP [PARAMETER=VALUE]... -- FILE...
# Prints a design's area in gate equivalents on yardstick.lib, and keeps Yosys's cell list in
# STEM.stat. ABC's result swings by a few percent with its recipe, so the best of three counts.
set -euo pipefail
stem=$1 variant=$2 top=$3
shift 3
settings=''
for word; do
    shift
    [ "$word" != -- ] || break
    settings+=" -chparam ${word/=/ }"
done

library=synth/yardstick.lib
define=''
[ "$variant" = enables ] || define=-DTK_GATE_CLOCKS
recipes=(
    'strash; dc2; dc2; dch; amap -m'
    'strash; dc2; dch; map -a'
    'strash; dch; &get -n; &dch; &nf -R 10000 -C 32 -a; &put'
)

script="read_verilog -defer $define $*; hierarchy -check -top $top$settings
    synth -flatten -nofsm; dfflibmap -liberty $library; techmap -map synth/latch_map.v
    design -save unmapped"
for i in "${!recipes[@]}"; do
    echo "${recipes[i]}" >"$stem.$i.abc"
    script+="
    design -load unmapped; abc -liberty $library -script $stem.$i.abc; opt_clean -purge
    delete t:\$scopeinfo; select -assert-none t:\$*
    tee -q -o $stem.$i.stat stat -liberty $library"
done
${YOSYS:-yosys} -q -p "$script" >&2

read -r area best < <(awk '/Chip area for/ { print $NF, FILENAME }' "$stem".[0-9].stat | sort -n)
mv "$best" "$stem.stat"
rm "$stem".[0-9].{abc,stat} 2>/dev/null || true
awk -v area="$area" '/cell \(nand2_1\)/ { getline; printf "%.1f\n", area / $3 }' $library

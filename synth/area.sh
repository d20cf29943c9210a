#!/usr/bin/env bash
# Usage: area.sh DIRECTORY/{gates|enables}-TOP[-HASH_BITS[-MEMORY_BITS]]
# Prints a design's area in gate equivalents on yardstick.lib, and keeps its list of cells under the
# same name with .stat. ABC's result swings by a few percent with its recipe: the best of four counts.
set -euo pipefail
export LC_ALL=C
stem=$1
IFS=- read -r variant top hash_bits memory_bits <<<"${stem##*/}"

files=(rtl/*.v)
case $top in
tk_hash) settings="-chparam WIDTH $hash_bits" ;;
tk_berger) settings="-chparam LENGTH $hash_bits" ;;
tk_tag) settings="-chparam HASH_BITS $hash_bits -chparam MEMORY_BITS $memory_bits" ;;
tk_modem) settings='' files+=(rtl/board/tk_modem.v) ;;
*) settings='' ;;
esac

library=synth/yardstick.lib
define=''
[ "$variant" = enables ] || define=-DTK_GATE_CLOCKS
recipes=(
    'strash; dc2; dc2; dch; amap -m'
    'strash; dc2; dch; map -a'
    'strash; dch; &get -n; &dch; &nf -R 10000 -C 32 -a; &put'
    'strash; if -K 4 -a; mfs; strash; dc2; if -K 6 -a; mfs; strash; dc2; dch; &get -n; &dch; &nf -R 10000 -C 32 -a; &put'
)

script="read_verilog -defer $define ${files[*]}; hierarchy -check -top $top $settings
    synth -flatten -nofsm; dfflibmap -liberty $library; techmap -map synth/latch_map.v
    design -save unmapped"
for i in "${!recipes[@]}"; do
    recipe=${recipes[i]//; /;}
    script+="
    design -load unmapped; abc -liberty $library -script +${recipe// /,}; opt_clean -purge
    delete t:\$scopeinfo; select -assert-none t:\$*
    tee -q -o $stem.$i.stat stat -liberty $library"
done
${YOSYS:-yosys} -q -w 'Latch inferred' -p "$script" >&2

read -r area best < <(awk '/Chip area for/ { print $NF, FILENAME }' "$stem".[0-9].stat | sort -n)
cp "$best" "$stem.stat"
rm "$stem".[0-9].stat
awk -v area="$area" '/cell \(nand2_1\)/ { getline; printf "%.1f\n", area / $3 }' $library

#!/usr/bin/env bash
# Usage: layout.sh FOLDER LIBRARY NETLIST SDC
# Places and routes a netlist from asic/map.sh, again with more delay while hold is violated. Leaves
# qflow's project, layout.def, netlist.v, wires.spef, timing.txt and a summary in FOLDER, and in
# `registers` the net and the name of each stored bit.
set -euo pipefail
export LC_ALL=C
. synth/layout/qflow.sh
out=$1 library=$2 netlist=$3 sdc=$4
top=$(sed -n 's/^module \(\w*\).*/\1/p' "$netlist")

# qflow's scripts break on a space in the path.
work=$(mktemp -d /tmp/tagkey-layout.XXXXXX) project=$work/qflow
finish() {
    local status=$?
    [ ! -d "$project" ] || cp -R "$project" "$out"
    rm -rf "$work"
    [ $status = 0 ] || echo "There is no layout. The logs are in $out." >&2
}
trap finish EXIT
rm -rf "$out" && mkdir -p "$out"

timing() {
    sed -E "/^(FILL |wire (vdd|gnd) )/d; s/[(]vdd[)]/(1'b1)/g; s/[(]gnd[)]/(1'b0)/g" \
        "$project/synthesis/$top.rtlnopwr.v" >"$out/netlist.v"
    awk -f synth/layout/spef.awk "$project/layout/$top.rc" >"$out/wires.spef"
    synth/asic/timing.sh "$library" "$out/netlist.v" "$sdc" "$out/timing.txt" "$out/wires.spef" \
        >"$work/slacks" 2>"$work/complaints"
}

: >"$work/late"
for round in 1 2 3 4 5 6; do
    route "$library" "$netlist" "$work/late"
    timing && break
    # A buffer is worth about 0.08 ns.
    awk '$1 == "late" && $2 < worst[$3] { worst[$3] = $2 }
        END { for (at in worst) for (slack = worst[at]; slack < 0; slack += 0.08) print at }' \
        "$out/timing.txt" >"$work/more"
    if [ $round = 6 ] || [ ! -s "$work/more" ]; then fail "$(cat "$work/slacks" "$work/complaints")"; fi
    cat "$work/more" >>"$work/late"
done
verify
cp "$project/layout/$top.def" "$out/layout.def"

# Both lists have the same cells in the same order, but qflow needs plain names.
outputs() {
    sed -nE 's/^\.gate .* Q=([^ ]+).*/\1/p' "$project/$1.blif"
}
paste <(outputs bare) <(outputs named) | sort -k2 >"$out/registers"

awk -v delays="$(wc -l <"$work/late")" '
    $1 == "UNITS" { unit = $4 }
    $1 == "DIEAREA" { width = ($7 - $3) / unit; height = ($8 - $4) / unit }
    /^- .* \+ PLACED/ && $3 != "FILL" { cells++ }
    END {
        printf "%-22s %.0f x %.0f um\n", "die", width, height
        printf "%-22s %d, %d\n", "cells, hold buffers", cells, delays
    }' "$out/layout.def" | cat - "$work/slacks" >"$out/summary"

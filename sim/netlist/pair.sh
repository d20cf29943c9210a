#!/usr/bin/env bash
# Usage: [VCD=FILE] [SIZE='GROUP KEY_BITS'] pair.sh TAGKEY FORM quiet|default ICARUS_ARGUMENT...
# Records a pairing, and replays it from all X to the tag in those sources. On a quiet channel it
# is short, and still has every phase.
set -euo pipefail
export LC_ALL=C
tagkey=$1 form=$2 channel=$3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

read -r group bits <<<"${SIZE:-4 64}"
stream=(-DSTREAM "-Ptag_bench.GROUP=$group" "-Ptag_bench.KEY_BITS=$bits")
case $form in
buffered) example=tag options=(--tag buffered) flags=() ;;
stream) example=stream options=(--tag stream --key-bits "$bits" --group "$group") flags=("${stream[@]}") ;;
uplink) example=stream options=(--tag stream --key-bits "$bits" --uplink) flags=("${stream[@]}" -Ptag_bench.UPLINK=1) ;;
esac
[ "$channel" = default ] || options+=(--noise 0.001 --eve-noise 0.5)

key=$("$tagkey" run --seed 1 "${options[@]}" --json --record "$work/record" | $JQ -er .reader_key)
# A netlist has no parameters, and Icarus warns of each that the example sets.
$IVERILOG -Ttyp "${flags[@]}" -s tag_bench -s x_watch -o "$work/bench" "${@:4}" \
    sim/netlist/x_watch.v examples/{tag_bench,"$example"}.v 2>"$work/log" || { cat "$work/log" && exit 1; }
$VVP -n "$work/bench" "+record=$work/record" "+key=$key" ${VCD:+"+vcd=$VCD"} | grep -v '^VCD info'

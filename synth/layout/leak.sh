#!/usr/bin/env bash
# Usage: leak.sh LIBRARY LAYOUT_FOLDER
# Prints how the energy of tk_nfc's layout depends on the raw bits that it draws: see leak.awk.
set -euo pipefail
export LC_ALL=C
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$2/draws" "$work/vcd" >"$work/raw"
synth/layout/edges.sh "$1" "$2/netlist.v" "$2/wires.spef" "$work/vcd" \
    -f synth/layout/leak.awk -v raw="$work/raw" -v leak="$work/leak" >/dev/null
cat "$work/leak"

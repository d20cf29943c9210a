#!/usr/bin/env bash
# Usage: sweep.sh NAME   Runs one sweep of sweep.awk in ngspice, and prints its data.
set -euo pipefail
export LC_ALL=C
folder=sim/front_end
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# ngspice's threads only spin on a circuit so small.
OMP_NUM_THREADS=1 awk -v sweep="$1" -v folder=$folder -v deck="$work/case.cir" -v ngspice="$NGSPICE" \
    -f $folder/limits.awk -f $folder/coil.awk -f $folder/simulate.awk -f $folder/sweep.awk ||
    { cat "$work/case.cir.log" >&2 && exit 1; }

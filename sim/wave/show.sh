#!/usr/bin/env bash
# Usage: [LAYOUT=FILE] show.sh BENCH MODEL BLOCK DIRECTORY
# Records a run of BENCH's one model, and opens it in GTKWave if there is a display.
set -euo pipefail
export LC_ALL=C
bench=$1 model=$2 block=$3 out=$4
design=${block/uplink/stream} stem=$out/$block
layout=${LAYOUT:-sim/wave/$design.layout}
# A tag's whole pairing fits the window. A block shows its first few dozen clocks.
case $design in tag | stream) fit=yes ;; *) fit=no ;; esac

"$bench" --seed "${SEED:-1}" --wave "$out" >"$stem.log" || { cat "$stem.log" >&2 && exit 1; }
[ "$model" = "$block" ] || mv "$out/$model.vcd" "$stem.vcd"
STEM=$(realpath "$stem") awk -v design="$design" -v fit=$fit -f sim/wave/save_file.awk \
    "$stem.vcd" "$layout" >"$stem.gtkw"

if [ -z "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]; then
    echo "There is no display. The waveform is $stem.vcd, and its layout $stem.gtkw."
    exit 0
fi
scripts/need.sh GTKWAVE "${GTKWAVE%% *}"
echo "Opening $stem.vcd"
exec $GTKWAVE --rcvar "do_initial_zoom_fit $fit" --rcvar 'splash_disable yes' "$stem.vcd" "$stem.gtkw"

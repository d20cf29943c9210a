#!/usr/bin/env bash
# Usage: show.sh BENCH MODEL LAYOUT DIRECTORY
# Records a run of BENCH's one model, and opens it in GTKWave if there is a display.
set -euo pipefail
export LC_ALL=C
bench=$1 model=$2 layout=$3 out=$4
block=$(basename "$layout" .layout)
stem=$out/$block

"$bench" --seed "${SEED:-1}" --wave "$out" >"$stem.log" || { cat "$stem.log" >&2 && exit 1; }
[ "$model" = "$block" ] || mv "$out/$model.vcd" "$stem.vcd"
STEM=$(realpath "$stem") awk -v block="$block" -f sim/wave/save_file.awk "$stem.vcd" "$layout" \
    >"$stem.gtkw"

if [ -z "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]; then
    echo "There is no display. The waveform is $stem.vcd, and its layout $stem.gtkw."
    exit 0
fi
scripts/need.sh GTKWAVE "${GTKWAVE%% *}"
echo "Opening $stem.vcd"
fit=$([ "$block" = tag ] && echo yes || echo no)
exec $GTKWAVE --rcvar "do_initial_zoom_fit $fit" --rcvar 'splash_disable yes' "$stem.vcd" "$stem.gtkw"

#!/usr/bin/env bash
# Usage: bitstream.sh BOARD FORM FOLDER MARGIN SOURCE...
# Writes FOLDER/tagkey.bin and FOLDER/summary.txt. If any step fails, or the design would not also
# run at MARGIN times the board's clock, it leaves neither.
set -euo pipefail
export LC_ALL=C
board=$1 form=$2 out=$3 margin=$4
shift 4
# shellcheck source=synth/board/row.sh
. synth/board/row.sh
# shellcheck source=synth/forms.sh
. synth/forms.sh
. synth/design.sh

mkdir -p "$out"
rm -f "$out"/{tagkey.bin,summary.txt}
open_workshop
# nextpnr writes tagkey.asc even when timing fails.
trap 'rm -rf "$work" "$out"/tagkey.{asc,part}' EXIT

defines=$(has_button || echo -DTK_NO_BUTTON)
case $form in
nfc | card | nfc-whisper | card-whisper)
    # The rings are loops. The tag's clock has periods as short as two of the PLL's 30 MHz.
    top=tk_board_desk_top loops=--ignore-loops clock_mhz=15
    defines+=" -DTK_PLL_$pll"
    settings="-set CARD $([[ $form == card* ]] && echo 1 || echo 0)"
    settings+=" -set WHISPER $([[ $form == *-whisper ]] && echo 1 || echo 0)"
    ;;
*)
    read_form "$form"
    top=tk_board_top loops='' settings="-set CLOCK_MHZ $clock_mhz -set FORM $form_board"
    ;;
esac
# Carry chains cost more cells than they save in counters as short as these. A newer Yosys leaves a
# $scopeinfo cell where it flattens a module. That holds no logic, but an older nextpnr tries to place it.
run_yosys "$out/yosys.log" "read_verilog -noautowire $defines $*;
    chparam -set LEDS_LOW $leds_low -set LEDS $leds -set BUTTON_LOW $button_low $settings $top;
    synth_ice40 -nocarry -top $top; delete t:\$scopeinfo; write_json tagkey.json"
cp "$work/tagkey.json" "$out"

# Prints why nextpnr failed, from its log. Its table of cells has rows such as "ICESTORM_LC: 331/ 1280".
cause() {
    awk -v board="$board" -v needed="$needed" -v status="$1" '
        /^ERROR/ && error == "" { error = $0 }
        { gsub("/", " ") }
        $2 ~ /^[A-Z_]+:$/ && $5 ~ /%$/ && $3 > $4 + 0 { over = $3 " " substr($2, 1, length($2) - 1) " cells, and has " $4 }
        END {
            if (over != "") print "the design does not fit. " board " would need " over
            else if (error ~ /Max frequency.*FAIL/) print "the design does not reach " needed " MHz on " board
            else if (error != "") print "nextpnr stopped with the error above"
            else print "nextpnr exited with " status ", and its last words are above"
        }' "$out/nextpnr.log"
}

needed=$(awk "BEGIN { print $clock_mhz * $margin }")
$NEXTPNR "--$device" --package "$package" --pcf "$pins" --freq "$needed" --seed 1 $loops \
    --json "$out/tagkey.json" --asc "$out/tagkey.asc" >"$out/nextpnr.log" 2>&1 || {
    status=$?
    grep ^ERROR "$out/nextpnr.log" || tail -n 5 "$out/nextpnr.log"
    echo "No bitstream: $(cause $status). See $out/nextpnr.log."
    exit 1
} >&2

awk -v board="$board, $form tag" -v clock="$clock_mhz" '
    { gsub("/", " ") }
    $2 == "ICESTORM_LC:" { cells = $3 " of " $4 }
    $2 == "ICESTORM_RAM:" { rams = $3 " of " $4 }
    /Max frequency for clock/ && !/fast_clk/ { sub(/ MHz.*/, ""); mhz = $NF }
    END { printf "%s: %s logic cells, %s RAM blocks, maximum clock %.1f MHz (%.1f x %d MHz)\n",
          board, cells, rams, mhz, mhz / clock, clock }' "$out/nextpnr.log" >"$work/summary.txt"
$ICEPACK "$out/tagkey.asc" "$out/tagkey.part"
cp "$work/summary.txt" "$out"
mv "$out/tagkey.part" "$out/tagkey.bin"

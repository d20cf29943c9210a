#!/usr/bin/env bash
# Usage: generate.sh DIRECTORY TOP PARAMETER=VALUE|"" COUNT SEED FILE...
# Lets Yosys draw COUNT mutations of a tag. Writes the design as tag.il, the mutations as
# list.ys, and mutants.v: one tag in which the input i_mutant switches on that line of the list.
set -euo pipefail
export LC_ALL=C
out=$1 top=$2 parameter=$3 count=$4 seed=$5
mkdir -p "$out"

# A flip-flop's pins are left out: its clock is beyond the proof, and its data is another cell's pin.
$YOSYS -q -p "read_verilog ${*:6}; ${parameter:+chparam -set ${parameter/=/ } $top;}
    hierarchy -top $top; rename -top $top; proc -norom; flatten; setundef -zero; opt_expr -keepdc;
    opt_clean; write_rtlil $out/tag.il;
    mutate -list $count -seed $seed -o $out/list.ys t:* t:\$dff %d"
awk '{ print $0, "-ctrl i_mutant 16", NR }' "$out/list.ys" >"$out/switched.ys"
$YOSYS -q -p "read_rtlil $out/tag.il; script $out/switched.ys; opt_clean -purge;
    write_verilog -noattr $out/mutants.v"
# The bench learns a parameter from the model's, so the model must still have it.
[ -z "$parameter" ] || sed -i "/^module /a parameter $parameter;" "$out/mutants.v"

#!/usr/bin/env bash
# Usage: map.sh FOLDER/DESIGN   DESIGN is as in design.sh, less its variant.
# Maps it, with clock gates, to FOLDER/cells.lib. Writes the netlist DESIGN.v and a list, DESIGN.cells.
set -euo pipefail
export LC_ALL=C
# shellcheck source=synth/design.sh
. synth/design.sh
stem=$1 library=${1%/*}/cells.lib
design "gates-${stem##*/}"
# Inline, as ABC cannot open a script whose full path has a space.
recipe='+strash;dch;&get,-n;&dch;&nf,-R,10000,-C,32,-a;&put'

# The clock gates are the logic that i_clk itself feeds. They are mapped before anything is tuned.
$YOSYS -q -l "$stem.log" -p "
    read_liberty -lib $library; $elaborate
    proc; flatten; opt_clean -purge; techmap; opt_clean -purge
    select -set gates w:i_clk %co1 t:\$_AND_ t:\$_OR_ %u %i
    rename -enumerate -pattern clock_gate_% @gates
    techmap -map synth/asic/clock_map.v c:clock_gate_*
    synth -top $top -nofsm -noabc; dfflibmap -liberty $library
    techmap -map synth/asic/clock_map.v t:\$_DLATCH_N_; techmap; opt_merge
    abc -liberty $library -script $recipe
    delete t:\$scopeinfo; splitnets; opt_clean -purge; select -assert-none t:\$*; check -assert
    tee -q -o $stem.cells stat -liberty $library
    write_verilog -noattr -noexpr $stem.v"

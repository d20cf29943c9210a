#!/usr/bin/env bash
# Usage: map.sh FOLDER/DESIGN   DESIGN is as in design.sh, less its variant.
# Maps it, with clock gates, to FOLDER/cells.lib. Writes the netlist DESIGN.v and a summary, DESIGN.cells.
set -euo pipefail
export LC_ALL=C
. synth/design.sh
design "gates-${1##*/}"
open_workshop
cp "${1%/*}/cells.lib" "$work"

# No ring can be timed or simulated, so the source's two become inputs.
cut=''
[ "$top" != tk_source ] || cut='delete t:tk_ring_gate; cd tk_source; add -input i_rings 2
    connect -set fast_ring.node[2] i_rings[0]; connect -set slow_ring.node[4] i_rings[1]; cd'

# Only ports and registers keep their names, so that a flip-flop goes by the one it was declared with.
# The clock gates are the logic that i_clk feeds, directly or through one other gate.
# They are mapped before anything is tuned.
run_yosys "$1.log" "
    read_liberty -lib cells.lib; $elaborate
    proc; setattr -set register 1 t:\$*dff t:\$dlatch %u %co1:+[Q] w:* %i
    flatten; $cut; rename -hide w:* x:* a:register %u %d; opt_clean -purge; techmap; opt_clean -purge
    select -set gates w:i_clk %co3:+\$_AND_,\$_OR_ t:\$_AND_ t:\$_OR_ %u %i
    rename -enumerate -pattern clock_gate_% @gates
    techmap -map synth/asic/clock_map.v c:clock_gate_*
    synth -top $top -nofsm -noabc; dfflibmap -liberty cells.lib
    techmap -map synth/asic/clock_map.v t:\$_DLATCH_N_; techmap; opt_merge
    abc -liberty cells.lib -script +strash;dch;&get,-n;&dch;&nf,-R,10000,-C,32,-a;&put
    delete t:\$scopeinfo; splitnets; opt_clean -purge; select -assert-none t:\$*; check -assert
    tee -q -o stat stat -liberty cells.lib
    write_verilog -noattr -noexpr -simple-lhs netlist.v"
awk '$2 == "unit" { unit = $4 } /Chip area/ { area = $NF }
    FILENAME ~ /v$/ && /^  [A-Z].*[(]$/ { cells++; flops += /^  DFF/; latches += /^  LATCH/ }
    END {
        printf "%-22s %d um2, %.0f GE\n%-22s %d\n", "area of the cells", area, area / unit, "cells", cells
        printf "%-22s %d, %d\n", "flip-flops, latches", flops, latches
    }' "$work"/{cells.lib,stat,netlist.v} >"$1.cells"
cp "$work/netlist.v" "$1.v"

#!/usr/bin/env bash
# Usage: unknowns.sh TRACE_PROGRAM NETLIST...   The netlists are of tk_card_core, on the yardstick.
# From all X the card does what its twin does, and so does the Verilog model of its memory.
. sim/tap.sh
trace=$1

# Usage: follows verify|release|enrol|cut ICARUS_ARGUMENT...
follows() {
    "$trace" "$1" >"$work/trace" &&
        $IVERILOG -s trace_bench -o "$work/bench" sim/card/{trace_bench,tk_card_memory}.v "${@:2}" &&
        $VVP -n "$work/bench" "+trace=$work/trace" | tee "$work/out" && grep -q followed "$work/out"
}

never_reset() {
    sed 's/if (i_rst) {ready, active, halted} <= .*//' rtl/card/tk_card_type_a.v >"$work/unreset.v"
    fails_with departs follows release rtl/*.v rtl/card/tk_card_{core,frames,life,simon}.v "$work/unreset.v"
}

rtl=(rtl/*.v rtl/card/*.v)
expect 'with enables, a kept card is released from all X' follows release "${rtl[@]}"
expect 'with clock gates too' follows release -DTK_GATE_CLOCKS "${rtl[@]}"
expect 'a blank card is enrolled from all X' follows enrol -DTK_GATE_CLOCKS "${rtl[@]}"
expect 'a power cut tears the same bit in both memories' follows cut "${rtl[@]}"
expect 'flip-flops that miss the reset are noticed' never_reset

$YOSYS -q -p "read_liberty synth/yardstick.lib; delete dfxtp_1 dlxtn_1; opt_clean -purge
    write_verilog -noattr $work/cells.v"
for netlist in "${@:2}"; do
    expect "${netlist##*/} is verified from all X" follows verify -DNETLIST "$work/cells.v" sim/netlist/storage.v "$netlist"
done

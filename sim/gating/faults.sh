#!/usr/bin/env bash
# The proofs of prove.sh fail on each of these faults.
set -uo pipefail
# shellcheck source=sim/gating/engine.sh
. sim/gating/engine.sh

# Usage: refuted FILE SED_EDIT PROOF...
refuted() {
    rm -rf "$work/rtl" && mkdir "$work/rtl" && cp rtl/*.v "$work/rtl"
    sed "$2" "rtl/$1" >"$work/rtl/$1"
    ! cmp "rtl/$1" "$work/rtl/$1" && exits 1 "${@:3}" "$work/rtl" && grep 'proof did fail' "$work/err"
}

for name in tk_stream tk_tag; do
    expect "$name: a clock gate with no latch" refuted tk_clock_gate.v 's/if (!i_clk) //' alike gates $name
    expect "$name: a latch of the wrong phase" refuted tk_clock_gate.v 's/!i_clk/i_clk/' alike gates $name
    expect "$name: a register on the free clock" \
        refuted tk_register.v 's/posedge gated_clk/posedge i_clk/' alike gates $name
    expect "$name: a test pin that is ignored" refuted tk_clock_gate.v 's/ | i_scan_enable//' opens $name
    expect "$name: a test pin that is inverted" \
        refuted tk_clock_gate.v 's/| i_scan/| ~i_scan/' alike scan $name
done
expect 'a store that is open all clock' refuted tk_store.v 's/i_clk | ~i_en/~i_en/' alike gates tk_tag
expect 'a store that is read while it is open' refuted tk_hash.v 's/~i_load & (/(/' alike gates tk_tag

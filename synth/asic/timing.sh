#!/usr/bin/env bash
# Usage: timing.sh LIBRARY NETLIST SDC REPORT [SPEF]
# Runs OpenSTA into REPORT and prints the worst slack of each kind. sta exits with 0 whatever
# happens, so this fails on any complaint, on a negative slack, and on a clock gate with no check.
# With the wires of a layout in SPEF, the clock is propagated.
set -euo pipefail
export LC_ALL=C
[ -f "$3" ] || { echo "SDC must name a file of constraints. Cannot read '$3'." >&2 && exit 2; }
LIBRARY=$1 NETLIST=$2 SDC=$3 SPEF=${5:-} TOP=$(sed -n 's/^module \(\w*\).*/\1/p' "$2") \
    $STA -no_init -no_splash -exit synth/asic/timing.tcl >"$4" 2>&1

# A D pin that is tied high, or an output that is tied low, has no path to constrain.
awk -v report="$4" -v tied="$(grep -Ec "\.D\(1'[bh]1|\.A\(1'b0\), \.Y\(o_" "$2")" '
    function fail(why) { print why > "/dev/stderr"; failed = 1 }
    /^(Error|Warning)/ && !(/unconstrained endpoint/ && $4 == tied) { fail($0) }
    $1 == "result" && $2 == "gates" { gates = $3; next }
    $1 == "result" {
        kind = $2 " " $3
        if (!checks[kind]++ || $4 < worst[kind]) { worst[kind] = $4; where[kind] = $5 }
    }
    END {
        split("data setup,data hold,gating setup,gating hold", kinds, ",")
        for (i = 1; i <= 4; i++) {
            kind = kinds[i]
            printf "%-22s %.2f ns, worst of %d\n", kind " slack", worst[kind], checks[kind]
            if (worst[kind] < 0) fail("Violated: " kind " at " where[kind])
            if (!checks[kind] || (kind ~ /gating/ && checks[kind] != gates))
                fail("Missing: some " kind " checks")
        }
        if (failed) fail("Timing is not met. See " report ".")
        exit failed
    }' "$4"

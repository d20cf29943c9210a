# shellcheck shell=bash
# Sourced by prove.sh and faults.sh: Yosys builds a model, and ABC works on it. ABC exits with 0
# whatever it finds, so each function looks for the very words of the verdict that it wants.
. sim/tap.sh

# Usage: build broken|reached RTL_FOLDER HARNESS [PARAMETER=VALUE]...
# A harness that is not in sim/formal is named by $harness_file.
# The model's outputs are its assertions, or its covers.
# `check` stops the build if a harness names a signal that the RTL does not have. tk_syndrome's masks
# are folded first, which halves the time.
build() {
    local settings='' parameter
    bound=$(sed -nE 's|^// Bounded: ([0-9]+) clocks.*|\1|p' "${harness_file:-sim/formal/$3.v}")
    for parameter in "${@:4}"; do settings+=" -chparam ${parameter/=/ }"; done
    $YOSYS -q -w 'implicitly declared' -w 'did not match any module' -p "
        read_verilog -defer $(echo "$2"/*.v "$2"/card/*.v)
        read_verilog -defer -formal -sv $(echo sim/formal/*_{proof,monitor}.v) ${harness_file:-}
        hierarchy -check -top $3$settings
        proc; simplemap *tk_syndrome*/t:\$and; opt_expr -keepdc -fine *tk_syndrome*; opt_reduce *tk_syndrome*
        delete -output A:top; setattr -set hierconn 1 w:*.*; flatten; check -assert
        techmap -map sim/formal/flags_map.v; expose w:*.$1 w:*_TECHMAP* %d
        opt_expr -keepdc; opt_clean; write_rtlil $work/model.il
        opt_clean -purge; techmap; setundef -anyseq; aigmap
        write_aiger -zinit -map $work/$1.map $work/$1.aig"
}

# Usage: labels broken|reached   Lists the model's assertions or covers.
labels() {
    sed -nE "s/^output [0-9]+ 0 (.*)\.$1$/\1/p" "$work/$1.map"
}

abc() {
    $YOSYS_ABC -c "read $work/$1.aig; strash; ${2//$'\n'/;}" >"$work/abc.log" 2>&1
}

# All assertions hold in the first three clocks, and they are inductive together: from no state does
# one break in the second clock, with none broken in the first. ABC's own `ind` asks the same of a
# solver that is ten times slower on a wide hash. A harness may instead ask for a bounded proof.
proved() {
    if [ -n "$bound" ]; then
        abc broken "orpos; bmc3 -F $bound" && grep "^No output asserted in $bound frames" "$work/abc.log"
        return
    fi
    abc broken "orpos; bmc3 -F 3; frames -F 2; comb; write $work/both.aig
        cone -a -O 0; write $work/first.aig; read $work/both.aig; cone -a -O 1
        write $work/second.aig; miter -i -n $work/second.aig $work/first.aig
        &get; &glucose -p -C 5000000" &&
        grep '^No output asserted in 3 frames' "$work/abc.log" &&
        grep '^UNSATISFIABLE' "$work/abc.log"
}

# Usage: reachable broken|reached LABEL   Finds a run from power-up, by seeded random simulation
# or bounded search. An NFC pairing, or a card's frames, take the longer simulation.
reachable() {
    local output search
    output=$(awk -v name="$2.$1" '$1 == "output" && $4 == name { print $2 }' "$work/$1.map")
    [ -n "$output" ] || return
    for search in 'sim -n -F 30000 -W 2 -T 3600' 'bmc3 -F 20 -C 100000' 'sim -n -F 600000 -W 2 -T 3600'; do
        abc "$1" "cone -s -O $output; strash; scleanup; $search; print_status"
        grep -q '^Status = 0 ' "$work/abc.log" && return
    done
    cat "$work/abc.log"
    return 1
}

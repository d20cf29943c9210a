#!/usr/bin/env bash
# Usage: prove.sh DIRECTORY TOP 'INSTANCE...' SECONDS MUTANT
# Prints the mutant's number and "equivalent" if ABC proves that it and the tag look the same through
# observed.sv, for ever, from any power-up state that they share. Else "different" or, if
# SECONDS of CPU time were too few, "undecided".
set -euo pipefail
export LC_ALL=C
out=$1 design=$2 seconds=$4 mutant=$5
read -ra blocks <<<"$3"
folder=$out/proofs/$mutant top=${design}_observed
mkdir -p "$folder"
abc=$(realpath "$(command -v "$YOSYS_ABC")")
mutation=$(sed -n "${mutant}p" "$out/list.ys")

# Usage: write_circuit FILE COMMANDS
# -zinit makes each register's power-up value an input, which ABC pairs up by name. async2sync
# takes a register's name away, so it is given a new one.
write_circuit() {
    $YOSYS -q -w "did not match any module" -p "read_rtlil $out/tag.il; $2;
        read_verilog -sv sim/mutate/observed.sv; hierarchy -top $top; setattr -mod -set keep_hierarchy 1 cut_*;
        proc; flatten; async2sync; rename -enumerate -pattern synced_% w:*async2sync*;
        dffunmap; expose -evert $top/t:cut_*; hierarchy -top $top; techmap;
        setattr -set keep 1 t:\$_DFF_P_; aigmap; opt_clean; write_aiger -zinit -symbols $folder/$1"
}

# Usage: proves_without INSTANCE...
# Cuts out those of the instances that are not mutated: both sides must feed them alike, and get the
# same free values from them. That asks more than equivalence, but is far easier to prove.
proves_without() {
    local cuts='' instance path
    for instance; do
        path=${instance//./.?} # Yosys puts a backslash before each part of a path
        [[ $mutation == *"-cell \$flatten\\"$path.* ]] ||
            cuts+="submod -name cut_${instance//./_} $design/c:\$flatten?$path.*; "
    done
    write_circuit tag.aig "${cuts}stat" || exit
    write_circuit mutant.aig "$cuts$mutation" || exit
    # ABC drops files where it runs, exits with 0 whatever it finds, and overruns its own time limit.
    {
        (cd "$folder" && ulimit -c 0 -t "$seconds" &&
            "$abc" -c "miter tag.aig mutant.aig; dprove -j -B 2000000 -T $seconds")
    } >"$folder/abc.log" 2>&1
    grep -q '^Networks are equivalent' "$folder/abc.log"
}

if proves_without "${blocks[@]}" || proves_without; then
    echo "$mutant equivalent"
elif grep -qi '^Networks are not equivalent' "$folder/abc.log"; then
    echo "$mutant different"
else
    echo "$mutant undecided"
fi

#!/usr/bin/env bash
# Usage: prove.sh DIRECTORY MUTANT
# Prints the mutant's number and "equivalent" if ABC proves that it and the tag look the same through
# observed.v, for ever, from any power-up state that they share. Else "different" or "undecided".
set -euo pipefail
out=$1 mutant=$2
folder=$out/proofs/$mutant
mkdir -p "$folder"

# -zinit makes each register's power-up value an input. Keeping them all lines those inputs up.
write_circuit() {
    $YOSYS -q -p "read_rtlil $out/tag.il; $2; read_verilog sim/mutate/observed.v;
        hierarchy -top observed; proc; flatten; techmap; setattr -set keep 1 t:\$_DFF_P_;
        setundef -undriven -zero; aigmap; opt_clean; write_aiger -zinit $1"
}

write_circuit "$folder/tag.aig" stat
write_circuit "$folder/mutant.aig" "$(sed -n "${mutant}p" "$out/list.ys")"
# ABC drops files where it runs, and exits with 0 whatever it finds.
abc=$(realpath "$(command -v "$YOSYS_ABC")")
(cd "$folder" && "$abc" -c "miter -n tag.aig mutant.aig; dprove -T 60" >abc.log 2>&1)
if grep -q '^Networks are equivalent' "$folder/abc.log"; then
    echo "$mutant equivalent"
elif grep -qi '^Networks are not equivalent' "$folder/abc.log"; then
    echo "$mutant different"
else
    echo "$mutant undecided"
fi

#!/usr/bin/env bash
# Usage: run.sh DIRECTORY SEED JOBS
# Every mutant must be caught by the bench or proved equivalent. Verdicts go to verdicts.txt.
set -euo pipefail
out=$1 seed=$2 jobs=$3
# shellcheck source=sim/tap.sh
. sim/tap.sh
count=$(wc -l <"$out/list.ys")
# The bench's first scenarios catch nearly all, and a proof is quicker than the rest of them.
quick_clocks=1000000

for_each() {
    xargs -r -P "$jobs" -I @ "$@"
}

those() {
    awk -v verdict="$1" '$2 ~ verdict { print $1 }' "$2"
}

seq "$count" | for_each "$out/hunt" "$seed" @ $quick_clocks >"$work/quick"
those survived "$work/quick" | for_each sim/mutate/prove.sh "$out" @ >"$work/proofs"
those 'different|undecided' "$work/proofs" | for_each "$out/hunt" "$seed" @ >"$work/full"
awk '$2 == "caught" || $2 == "equivalent" || FILENAME ~ /full$/' "$work"/{quick,proofs,full} |
    sort -n >"$out/verdicts.txt"

caught=$(those caught "$out/verdicts.txt" | wc -l)
equivalent=$(those equivalent "$out/verdicts.txt" | wc -l)
plainest=$(awk '$2 == "caught" { print $5, $1 }' "$out/verdicts.txt" | sort -n | awk 'NR == 1 { print $2 }')

none_left() {
    for mutant in $(those survived "$out/verdicts.txt"); do
        echo "$mutant survived: $(sed -n "${mutant}p" "$out/list.ys")"
    done
    [ $((caught + equivalent)) -eq "$count" ]
}

echo "# seed $seed"
expect "the tag itself passes the bench" test "$("$out/hunt" "$seed" 0)" = "0 survived"
expect "the prover tells a caught mutant from the tag" \
    test "$(sim/mutate/prove.sh "$out" "$plainest")" = "$plainest different"
expect "of $count mutants, $caught are caught and $equivalent proved equivalent" none_left

#!/usr/bin/env bash
# Usage: run.sh DIRECTORY DESIGN SEED SECONDS JOBS
# Runs the bench on every mutant, and the prover on those that survive. Verdicts go to verdicts.txt.
set -euo pipefail
out=$1 design=$2 seed=$3 seconds=$4 jobs=$5
# shellcheck source=sim/tap.sh
. sim/tap.sh
form=${out##*/}
prove=(sim/mutate/prove.sh "$out" "$design")
# The bench's first scenarios catch nearly all, and a proof is quicker than the rest of them.
quick_clocks=50000 all_clocks=1000000000
[ "$design" != tag ] || quick_clocks=300000

# Usage: in_batches SIZE COMMAND...
in_batches() {
    xargs -r -P "$jobs" -n "$@"
}

those() {
    awk -v verdict="$1" '$2 ~ verdict { print $1 }' "$2"
}

seq "$(wc -l <"$out/list.ys")" | in_batches 50 "$out/hunt" "$seed" $quick_clocks >"$work/quick"
those survived "$work/quick" | in_batches 1 "${prove[@]}" "$seconds" >"$work/proofs"
those 'different|undecided' "$work/proofs" | in_batches 1 "$out/hunt" "$seed" $all_clocks >"$work/full"
sort -sn "$work"/{quick,proofs,full} >"$out/verdicts.txt"

# The soonest caught at a port that counts in every clock.
plainest=$(awk '/ o_(tx|raw|alarm) is / { print $5, $1 }' "$work/quick" | sort -n | awk 'NR == 1 { print $2 }')

echo "# seed $seed"
expect "$form: the tag itself passes the bench" test "$("$out/hunt" "$seed" $all_clocks 0)" = "0 survived"
expect "$form: the prover tells a caught mutant from the tag" \
    test "$("${prove[@]}" 90 "$plainest")" = "$plainest different"
awk -v form="$form" -f sim/mutate/judge.awk "$out/list.ys" "$out/verdicts.txt"

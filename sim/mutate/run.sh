#!/usr/bin/env bash
# Usage: run.sh DIRECTORY TOP SEED SECONDS JOBS
# Runs the bench on every mutant, and the prover on those that survive. Verdicts go to verdicts.txt.
set -e
. sim/tap.sh
out=$1 top=$2 seed=$3 seconds=$4 jobs=$5
form=${out##*/} all_clocks=1000000000

# The bench's first scenarios catch nearly all, and a proof is quicker than the rest of them. The
# prover first tries without the large blocks.
case $top in
tk_nfc) quick_clocks=1 blocks='pairing.syndrome_block pairing.total_block' ;;
tk_card_core) quick_clocks=2000000 blocks='pairing.syndrome_block pairing.total_block pairing.air cipher rest_of_block' ;;
tk_tag) quick_clocks=300000 blocks='hash_block address' ;;
tk_stream) quick_clocks=50000 blocks='accumulator_block tally_block' ;;
*) echo "$0 has no row for $top." >&2 && exit 2 ;;
esac
prove=(sim/mutate/prove.sh "$out" "$top" "$blocks")

# Usage: in_batches SIZE COMMAND...
in_batches() {
    xargs -r -P "$jobs" -n "$@"
}

those() {
    awk -v verdict="$1" '$2 ~ verdict { print $1 }' "$2"
}

seq "$(wc -l <"$out/list.ys")" | in_batches 50 "$out/hunt" "$seed" "$quick_clocks" >"$work/quick"
those survived "$work/quick" | in_batches 1 "${prove[@]}" "$seconds" >"$work/proofs"
those 'different|undecided' "$work/proofs" | in_batches 1 "$out/hunt" "$seed" $all_clocks >"$work/full"
sort -sn "$work"/{quick,proofs,full} >"$out/verdicts.txt"

# The soonest caught at a port that counts in every clock. The prover cannot reach far.
read -r cycle plainest < <(awk '/ o_(tx|raw|alarm|load|sample|mem_read) is / { print $5, $1 }' "$work/quick" | sort -n)
if [ "$cycle" -lt 1000 ]; then verdict=different limit=90; else verdict='different|undecided' limit=$seconds; fi

echo "# seed $seed"
expect "$form: the tag itself passes the bench" test "$("$out/hunt" "$seed" $all_clocks 0)" = "0 survived"
expect "$form: the prover does not pass a caught mutant" grep -E " ($verdict)$" <("${prove[@]}" "$limit" "$plainest")
awk -v form="$form" -f sim/mutate/judge.awk "$out/list.ys" "$out/verdicts.txt"

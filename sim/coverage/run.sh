#!/usr/bin/env bash
# Usage: run.sh DIRECTORY OBJECTS SEED RTL_FILE...
# Runs the instrumented bench and unit tests in DIRECTORY from zero counts, and judges the counts.
set -uo pipefail
out=$1 objects=$2 seed=$3
# shellcheck source=sim/tap.sh
. sim/tap.sh

echo "# seed $seed"
find "$objects" -name '*.gcda' -delete
expect "the bench passes" "$out/bench" --seed "$seed" --runs 2 --coverage "$work"
expect "the unit tests pass" "$out/unit" "$seed"

awk -v files="${*:4}" -f sim/coverage/rtl.awk "$work"/*.dat || failures=$((failures + 1))
$GCOV --stdout --object-directory "$objects/model/lib" model/lib/*.c |
    awk -v least=95 -f sim/coverage/library.awk

#!/usr/bin/env bash
# Usage: cortex-sizes.sh IMAGE OBJECT...
# Prints the library's code and stack, and fails if it has any global state.
set -euo pipefail
export LC_ALL=C
image=$1
shift

printf '| Bytes | Code | Static RAM | Stack, at most |\n|---|--:|--:|--:|\n'
# Nothing in the library recurses, so no chain of calls is deeper than all frames together.
stack=$(awk -F '\t' '{ bytes += $2; unbounded += $3 != "static" }
    END { print bytes; exit unbounded > 0 }' "${@/%.o/.su}")
$ARM_SIZE --totals "$@" | awk -v stack="$stack" 'END {
    printf "| The library | %d | %d | %d |\n", $1, $2 + $3, stack
    exit $2 + $3 > 0
}'
$ARM_SIZE "$image" | awk 'END { printf "| With libm and libgcc | %d | %d | |\n", $1, $2 + $3 }'

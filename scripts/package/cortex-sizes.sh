#!/usr/bin/env bash
# Usage: cortex-sizes.sh IMAGE OBJECT...
# Prints the library's code and stack, and fails if it has any global state.
set -euo pipefail
export LC_ALL=C
image=$1
shift

$ARM_SIZE --totals "$@" | awk 'END {
    printf "library            %6d bytes of code, %d of static RAM\n", $1, $2 + $3
    exit $2 + $3 > 0
}'
$ARM_SIZE "$image" | awk 'END {
    printf "with libm, libgcc  %6d bytes of code, %d of static RAM\n", $1, $2 + $3
}'
# Nothing in the library recurses, so no chain of calls is deeper than all frames together.
awk -F '\t' '{ bytes += $2; unbounded += $3 != "static" } END {
    printf "stack, at most     %6d bytes, and that of libm and the callbacks\n", bytes
    exit unbounded > 0
}' "${@/%.o/.su}"

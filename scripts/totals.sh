#!/bin/sh
# Usage: totals.sh DIRECTORY NAME...
# Sums the logs that check.sh left. A check with no log did not build, and counts as failed.
set -u
export LC_ALL=C
directory=$1
shift
for name; do
    cat "$directory/$name.log" 2>/dev/null || echo "not ok - $name did not run"
done | awk '
    /^ok - / { passed++ }
    /^not ok - / { failed++; print }
    END { printf "%d passed, %d failed\n", passed, failed; exit failed > 0 || passed == 0 }'

#!/bin/sh
# Usage: totals.sh DIRECTORY NAME...
# Sums the logs that check.sh left, with a row for each design that was compared with its twin. A
# check with no log did not build, and counts as failed.
set -u
export LC_ALL=C
directory=$1
shift
for name; do
    echo "# check $name"
    cat "$directory/$name.log" 2>/dev/null || echo "not ok - $name did not run"
done | awk '
    /^# check / { repeated = /-sanitized$/ }
    /^# seed / && seed == "" { seed = $3 }
    /^ok - / { passed++ }
    /^skip - / { skipped++; print }
    /^not ok - / { failed++; print }
    /^ok - .* clocks, [0-9]+ pairings$/ && !repeated {
        design = $3
        sub(/[_,].*/, "", design)
        if (!(design in clocks)) order[++designs] = design
        if (!seen[$3]++) builds[design]++
        clocks[design] += $(NF - 3)
        pairings[design] += $(NF - 1)
    }
    END {
        if (designs) printf "\n%-12s %6s %15s %9s   seed %s\n", "design", "builds", "clocks compared", "pairings", seed
        for (i = 1; i <= designs; i++) {
            d = order[i]
            printf "%-12s %6d %15d %9s\n", d, builds[d], clocks[d], pairings[d] ? pairings[d] : "-"
        }
        printf "%d passed, %d failed%s\n", passed, failed, skipped ? ", " skipped " skipped" : ""
        exit failed > 0 || passed == 0
    }'

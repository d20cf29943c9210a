#!/bin/sh
# Usage: summary.sh DIRECTORY NAME...
# Sums the benches' test lines, in the logs that check.sh left, into a row for each design.
set -u
export LC_ALL=C
directory=$1
shift
for name; do
    case $name in *-sanitized) ;; *) cat "$directory/$name.log" 2>/dev/null ;; esac
done | awk '
    /^# seed / && seed == "" { seed = $3 }
    /^ok - .* clocks, [0-9]+ pairings$/ {
        design = $3
        sub(/[_,].*/, "", design)
        if (!(design in clocks)) order[++designs] = design
        if (!seen[$3]++) builds[design]++
        clocks[design] += $(NF - 3)
        pairings[design] += $(NF - 1)
    }
    END {
        printf "\n%-12s %6s %15s %9s   seed %s\n", "design", "builds", "clocks compared", "pairings", seed
        for (i = 1; i <= designs; i++) {
            d = order[i]
            printf "%-12s %6d %15d %9s\n", d, builds[d], clocks[d], pairings[d] ? pairings[d] : "-"
        }
    }'

#!/usr/bin/env bash
# Usage: front_end.sh PAGE   Simulates front_end.cir in each case below, and prints the table of
# docs/front-end.md. Fails if a case is outside the limits, which it reads from that page.
set -euo pipefail
export LC_ALL=C
page=$1

# Usage: stated 'TEXT (NUMBER) TEXT'   Prints the number that the page has there.
stated() {
    sed -nE "s/.*$1.*/\1/p" "$page" | grep -Exm1 '[0-9]+' ||
        { echo "$page no longer says '$1', so that limit cannot be checked." >&2 && return 1; }
}

least_pulse=$(stated 'a pulse of ([0-9]+) to [0-9]+ carrier cycles')
most_pulse=$(stated 'a pulse of [0-9]+ to ([0-9]+) carrier cycles')
least_depth=$(stated 'coil current by at least ([0-9]+)%')
grid_lag=$(stated 'A lag over ([0-9]+) cycles')
# The circuit misses that limit. It may do so only by as much as the page admits, if the page does.
late=$(stated 'Replies come up to ([0-9]+) cycles late' 2>/dev/null) || late=0

# Reads ngspice's rows: an index, the time, the pin and the reader's current.
# The pin is sure to read high above 2 V, and low below 0.8 V.
measure() {
    awk -v name="$1" -v width="$2" -v loads="$3" -v least_pulse="$least_pulse" -v most_pulse="$most_pulse" \
        -v least_depth="$least_depth" -v grid_lag="$grid_lag" -v late="$late" '
        function most(a, b) { return a > b ? a : b }
        function fail(why) { print name ": " why >"/dev/stderr"; failed = 1 }
        !/^[0-9]+\t/ || $2 < 3e-6 { next }
        $3 > 0.8 { if (!first) first = $2; last = $2 }
        $3 > 2 { sure += $2 - time }
        $2 > 14e-6 && $2 < 16.9e-6 { cycle = int($2 * 13.56e6); peak[cycle] = most(peak[cycle], $4) }
        { time = $2 }
        END {
            for (cycle = 191; cycle < 228; cycle++) {
                high = most(high, peak[cycle])
                if (!low || peak[cycle] < low) low = peak[cycle]
            }
            if (!high) { fail("ngspice did not finish"); exit 1 }
            shortest = sure * 13.56e6; longest = (last - first) * 13.56e6
            lag = (last - 5e-6 - width) * 13.56e6
            depth = 100 * (1 - low / high)
            printf "| %s | %.0f-%.0f | %.1f | %s |\n", name, shortest, longest, lag,
                loads ? sprintf("%.0f", depth) : ""
            if (shortest < least_pulse || longest > most_pulse) fail("the pulse is too short or too long")
            if (lag > grid_lag + late) fail("the lag is over " grid_lag " cycles, by more than the " late " that the page admits")
            if (first < 5e-6) fail("a pause is reported with the field on")
            if (loads && depth < least_depth) fail("the load modulation is too weak")
            exit failed
        }'
}

echo '| Reader, pause | Pulse, cycles | Lag | Reply, % |'
echo '|---|--:|--:|--:|'
# A loss of 1,000 ohms makes a field that the tag cannot load: 4,480 V then gives it 1 A/m.
while read -r drive loss coupling width fall residue detune name; do
    echo ".param drive=$drive loss=$loss coupling=$coupling width=$width fall=$fall" \
        "residue=$residue detune=$detune"$'\n.end' | cat sim/front_end/front_end.cir - |
        $NGSPICE -b -n | measure "$name" "$width" $((loss < 1000))
done <<'END'
1.1   8    0.25  2e-6    1e-9    0     1    Near, 2 µs
1.1   8    0.25  3e-6    1e-9    0     1    Near, 3 µs
1.1   8    0.06  2e-6    1e-9    0     1    Far, 2 µs
1.1   8    0.06  3e-6    1e-9    0     1    Far, 3 µs
1.1   8    0.06  3e-6    1e-9    0     0.9  Far, L1 10% low
1.1   8    0.06  3e-6    1e-9    0     1.1  Far, L1 10% high
6720  1000 0.001 3e-6    1e-9    0     1    1.5 A/m, 3 µs
33600 1000 0.001 2e-6    1e-9    0.049 1    7.5 A/m, 2 µs
8960  1000 0.001 2.05e-6 4.5e-7  0.049 1    2 A/m, slowest fall
END

#!/usr/bin/env bash
# front_end.sh passes a circuit just inside each limit of docs/front-end.md, and fails one just outside.
. sim/tap.sh

# In place of ngspice: a clean pulse of PULSE cycles that ends LAG cycles after the reader's pause, a
# load that takes DEPTH percent of the reader's current, and a glitch before the pause if EARLY is set.
cat >"$work/spice.awk" <<'AWK'
/^\.param drive=.* width=/ { width = $5; sub(/.*=/, "", width) }
END {
    hz = 13.56e6
    end = (5e-6 + width) * hz + ENVIRON["LAG"]
    start = end - ENVIRON["PULSE"]
    if (ENVIRON["EARLY"]) start = 5e-6 * hz - 1
    # Only the times near the edges matter.
    row(start - 0.01, 0, 1); row(start, 3.3, 1); row(end, 3.3, 1); row(end + 0.01, 0, 1)
    for (cycle = 190; cycle < 230; cycle++) row(cycle + 0.5, 0, 1 - cycle % 2 * ENVIRON["DEPTH"] / 100)
}
function row(cycle, pin, current) { printf "%d\t%.12e\t%f\t%f\n", rows++, cycle / hz, pin, current }
AWK
printf '#!/bin/sh\nexec awk -f "%s"\n' "$work/spice.awk" >"$work/spice"
chmod +x "$work/spice"

# Usage: circuit [NAME=VALUE]...
circuit() {
    env NGSPICE="$work/spice" PULSE=20 LAG=3 DEPTH=5 EARLY= "$@" sim/front_end/front_end.sh "${page:-docs/front-end.md}"
}

expect 'a circuit at the limits passes' circuit PULSE=14.1 LAG=9.9 DEPTH=2.1
expect 'a shorter pulse fails' fails_with 'too short' circuit PULSE=13.9
expect 'a longer one fails' fails_with 'too long' circuit PULSE=48.1
expect 'a lag that the page does not admit fails' fails_with 'lag is over 4 cycles, by more than the 6' circuit LAG=10.1
expect 'a pulse before the pause fails' fails_with 'with the field on' circuit EARLY=1
expect 'a weak reply fails' fails_with 'too weak' circuit DEPTH=1.9
expect 'so does a simulator that prints nothing' fails_with 'did not finish' circuit NGSPICE=true

page=$work/page
sed 's/Replies come up to [0-9]* cycles late//' docs/front-end.md >"$page"
expect 'if the page admits no late reply, a lag of 3.9 passes' circuit LAG=3.9
expect 'and one of 4.1 fails' fails_with 'lag is over 4' circuit LAG=4.1
sed 's/A lag over//' docs/front-end.md >"$page"
expect 'a page that has lost a limit fails' fails_with 'no longer says' circuit

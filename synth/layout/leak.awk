# Follows energy.awk, on a waveform of two draws from sim/netlist/nfc_draws.c. The variable `raw`
# names that program's output, and the table goes to the file `leak`.
#
# The two draws differ only in their raw bits. So the difference between a bit time of one and the
# same bit time of the other is all due to those bits, past and present.

function energy_of(start,    step, sum) {
    for (step = start; step < start + 2 * BIT_TIME; step++) sum += spent_at[step]
    return sum
}

# The mean of what was added under that key, with its standard error.
function add(key, value) { count[key]++; sums[key] += value; squares[key] += value ^ 2 }
function mean(key) { return sums[key] / count[key] }
function error(key) { return sqrt((squares[key] / count[key] - mean(key) ^ 2) / count[key]) }

BEGIN { BIT_TIME = 128 }

END {
    while ((getline line < raw) > 0) {
        split(line, part, " ")
        add("whole", first = energy_of(part[1]))
        add("whole", second = energy_of(part[3]))
        add("difference", first - second)
        if (part[2] != part[4]) add("bit", (part[2] - part[4]) * (first - second))
    }
    print "| In a bit time of a draw | pJ |\n|---|--:|" > leak
    printf "| Mean energy | %.0f |\n", mean("whole") > leak
    printf "| Standard deviation that is due to raw bits, past and present | %.1f |\n", \
        sqrt(squares["difference"] / count["difference"] / 2) > leak
    printf "| A raw 1 less a raw 0, with its standard error | %.1f +- %.1f |\n", mean("bit"), error("bit") > leak
}

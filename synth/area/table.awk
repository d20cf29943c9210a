# Prints the area table, and fails over $TAG_BUDGET or $BUDGET. The input is two figures a design,
# gates then enables, in the order of the names below. A RAM is taken as one GE a bit.

BEGIN { split("parity compare modem key accumulator tally stream uplink hash berger tag", names) }
{ area[names[int((NR + 1) / 2)], NR % 2] = $1 }

# PARTS is a list such as "tag -hash".
function total(parts, gated,    part, i, sum) {
    for (i = split(parts, part); i > 0; i--)
        sum += sub(/^-/, "", part[i]) ? -area[part[i], gated] : area[part[i], gated]
    return sum
}

function both(parts) {
    return sprintf("%.0f / %.0f", total(parts, 1), total(parts, 0))
}

function row(name, paper, stream, uplink, buffered) {
    printf "| %-30s | %5s | %11s | %14s | %11s |\n", name, paper, stream, uplink, buffered
}

function hold(what, parts, variable,    budget) {
    budget = ENVIRON[variable]
    if (budget == "none") return
    if (budget !~ /^[0-9]+(\.[0-9]+)?$/)
        complaints = complaints variable " must be a number of gate equivalents, not '" budget "'.\n"
    else if (total(parts, 1) > budget + 0)
        complaints = complaints sprintf("%s: %.1f GE with clock gates, over the budget of %s (%s).\n",
                                        what, total(parts, 1), budget, variable)
}

END {
    area["ram", 0] = area["ram", 1] = memory
    streaming = "accumulator tally parity compare"
    buffering = "hash berger parity compare"
    less_streaming = " -accumulator -tally -parity -compare"

    row("Part", "Paper", "Stream", "Uplink", "Buffered")
    print "|--------------------------------|------:|------------:|---------------:|------------:|"
    row("Hash", 640, both("accumulator"), both("accumulator"), both("hash"))
    row("Berger encoder", 320, both("tally"), both("tally"), both("berger"))
    row("Parity evaluator", "", both("parity"), both("parity"), both("parity"))
    row("Comparator", "", both("compare"), both("compare"), both("compare"))
    row("Sum of the four blocks", 1000, both(streaming), both(streaming), both(buffering))
    row("Controller, window or pointer", "", both("stream" less_streaming), both("uplink" less_streaming),
        both("tag -hash -berger -parity -compare"))
    row("Whole tk_stream or tk_tag", "", both("stream"), both("uplink"), both("tag"))
    row("Key register", "", "in the hash", "in the hash", both("key"))
    row("RAM, estimated at 1 GE a bit", "", "none", "none", both("ram"))
    row("All in", "", both("stream"), both("uplink"), both("tag key ram"))
    row("Outside it: random source", "", "none", "every raw slot", width " bits")
    row("Outside it: repetition modem", "", both("modem"), both("modem"), both("modem"))

    hold("The whole of tk_stream", "stream", "TAG_BUDGET")
    if (!complaints) hold("The whole of tk_stream with UPLINK", "uplink", "TAG_BUDGET")
    hold("The four blocks of tk_tag", buffering, "BUDGET")
    fflush()
    printf "%s", complaints > "/dev/stderr"
    exit complaints != ""
}

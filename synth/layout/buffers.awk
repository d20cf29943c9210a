# Usage: awk -f buffers.awk LATE NETLIST.blif NETLIST.blif
# Adds a clock tree, and the delays that hold needs. qflow has no step for either.
#
# Every flip-flop is two cells from i_clk: its clock gate or a plain buffer, then a leaf buffer with
# a like load. A gate beneath another makes that three. Each line of LATE asks for one more buffer of delay: after the input port of that
# name, or before the D pin of the cell that drives the net of that name.

function pin(name) {
    return match($0, " " name "=[^ ]+") ? substr($0, RSTART + length(name) + 2, RLENGTH - length(name) - 2) : ""
}

function buffer(cell, from) {
    print ".gate " cell " A=" from " Y=buffered" ++buffers
    return "buffered" buffers
}

function delayed(net, count) {
    while (count-- > 0) net = buffer("BUFX2", net)
    return net
}

function leaf(clock,    leaves, key) {
    if (!(clock in trunk)) trunk[clock] = clock == "i_clk" ? buffer("BUFX2", clock) : clock
    leaves = int((loads[clock] + LEAF_LOAD - 1) / LEAF_LOAD)
    key = clock SUBSEP int(served[clock]++ * leaves / loads[clock])
    if (!(key in leaf_net)) leaf_net[key] = buffer("BUFX4", trunk[clock])
    return leaf_net[key]
}

BEGIN { LEAF_LOAD = 12 }
FILENAME == ARGV[1] { late[$1]++; next }
FNR == 1 { pass++ }
pass == 1 && $1 == ".inputs" { for (i = 2; i <= NF; i++) unused[$i] }
pass == 1 && $1 == ".gate" {
    if (pin("CLK") != "") loads[pin("CLK")]++
    for (i = 3; i <= NF; i++) delete unused[substr($i, index($i, "=") + 1)]
}
pass == 1 { next }

# A pin with no wire is too small a piece of metal for the design rules.
$1 == ".end" { for (net in unused) buffer("BUFX2", net) }

$1 == ".gate" {
    stored = pin("Q")
    for (i = 3; i <= NF; i++) {
        split($i, part, "=")
        net = part[2]
        if (net ~ /^i_/ && net in late) {
            if (!(net in slowed)) slowed[net] = delayed(net, late[net])
            net = slowed[net]
        }
        if (part[1] == "D" && stored in late) net = delayed(net, late[stored])
        if (part[1] == "CLK" && ($2 != "LATCH" || loads[net] > LEAF_LOAD)) net = leaf(net)
        $i = part[1] "=" net
    }
}
{ print }

# Follows energy.awk, and shares its energy out. The variable `registers` names layout.sh's file of
# that name, `cycles` is the length of the run, and the table goes to the file `profile`.
#
# A branch is i_clk, or the output of a clock gate. Its row has the clock's wires, buffers and gates
# up to the next branch. A register's row has its clock pins, and as data its other pins and the
# wire that it drives. The rest is logic.

# The branch that a net is on, or "" if it is no clock. A gate's pin A has the clock, and B its latch.
function branch(net,    cell, above) {
    if (net == "i_clk") return net
    if (!(net in driver) || kind_of[cell = driver[net]] !~ /^(BUF|INV|AND|OR)/) return ""
    above = branch(wired[cell, "A"])
    if (above == "" || kind_of[cell] ~ /^(BUF|INV)/) return above
    return named[wired[cell, "B"]] != "" ? wired[cell, "B"] : net
}

function microwatts(picojoules) {
    return sprintf("%.1f", picojoules / cycles * MEGAHERTZ)
}

# Prints the rows of a branch, and then of those beneath it.
function print_branch(on,    i, name) {
    name = on == "i_clk" ? on : named[on]
    sub(/\.enabled$/, "", name)
    printf "| **Branch `%s`** | | %.2f%% | %s | |\n", name, 100 * passed[on] / edges["i_clk"], microwatts(tree[on]) > profile
    for (i = 1; i <= names; i++)
        if (clock_of[name = name_at[i]] == on)
            printf "| `%s` | %d | | %s | %s |\n", name, bits[name], microwatts(clock[name]), microwatts(data[name]) > profile
    for (i = 1; i <= names; i++)
        if (clock_of[name = name_at[i]] == on && output_of[name] in tree) print_branch(output_of[name])
}

BEGIN { MEGAHERTZ = 13.56 }

END {
    while ((getline line < registers) > 0) {
        split(line, part, "\t")
        sub(/\[[0-9]+\]$/, "", part[2])
        if (!bits[named[part[1]] = part[2]]++) output_of[name_at[++names] = part[2]] = part[1]
    }
    for (cell = 1; cell <= cells; cell++) if ((cell, "Y") in wired) driver[wired[cell, "Y"]] = cell

    for (net in farads) {
        cost = edges[net] * wire[net] * volts ^ 2 / 2
        if ((on = branch(net)) != "") { tree[on] += cost; passed[on] = edges[net] }
        else if (named[net] != "") data[named[net]] += cost
        else logic += cost
    }
    for (i = 1; i <= terminals; i++) {
        cost = edges[net_of[i]] * share[i]
        on = branch(net_of[i])
        name = (cell_of[i], "Q") in wired ? named[wired[cell_of[i], "Q"]] : ""
        if (name != "" && on != "") { clock[name] += cost; clock_of[name] = on }
        else if (name != "") data[name] += cost
        else if (on != "") tree[on] += cost
        else logic += cost
    }
    for (on in tree) all_clock += tree[on]
    for (name in clock) { all_clock += clock[name]; all_data += data[name]; all_bits += bits[name] }

    print "| Branch or register | Bits | Share of edges | Clock, uW | Data, uW |\n|---|--:|--:|--:|--:|" > profile
    print_branch("i_clk")
    printf "| **Logic** | | | | %s |\n", microwatts(logic) > profile
    printf "| **All** | %d | | %s | %s |\n", all_bits, microwatts(all_clock), microwatts(all_data + logic) > profile
}

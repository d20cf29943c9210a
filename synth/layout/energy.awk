# Reads what area/liberty.sh prints. The variables netlist, spef and vcd name a layout's files and a waveform.
# Prints the clocks, the energy in pJ, the part of it that no clock gate saves, and the leakage in nW.
#
# An edge of a net costs C V^2 / 2 for its wire and pins, and each pin's internal energy. That is
# from the library's tables: the mean of rise, fall and every arc, at the load nearest to the net's
# and at the second slew listed. profile.awk and leak.awk may follow this, and use what it has read.

$1 == "nom_voltage" { volts = $2 }
$1 == "cell" { cell = $2 }
$1 == "cell_leakage_power" { leakage[cell] = $2 }
$1 == "pin" { pin = cell SUBSEP $2 }
$1 == "capacitance" { capacitance[pin] = $2 }
$1 == "index_1" { by_load = ""; first_index = $2 }
$1 == "index_2" { by_load = first_index }
$1 == "values" { values[pin, ++tables[pin]] = $2; loads[pin, tables[pin]] = by_load; by_load = "" }

function internal(pin, driven,    t, rows, load, value, i, best, sum) {
    for (t = 1; t <= tables[pin]; t++) {
        rows = split(loads[pin, t], load, ",")
        best = 1
        for (i = 2; i <= rows; i++) if ((load[i] - driven) ^ 2 < (load[best] - driven) ^ 2) best = i
        i = split(values[pin, t], value, ",")
        sum += value[(rows ? i / rows * (best - 1) : 0) + 2] / tables[pin]
    }
    return sum
}

function read_netlist(    line, part, pins, i, net) {
    while ((getline line < netlist) > 0) {
        if (line !~ /\( \./) continue
        pins = split(line, part, /[ .(),;]+/)
        leaking += leakage[kind_of[++cells] = part[1]]
        for (i = 3; i + 1 < pins; i += 2) {
            if (part[i + 1] ~ /^1.b/) continue
            net_of[++terminals] = net = part[i + 1]
            pin_of[terminals] = part[1] SUBSEP part[i]
            cell_of[terminals] = cells
            wired[cells, part[i]] = net
            farads[net] += capacitance[part[1], part[i]]
        }
    }
    while ((getline line < spef) > 0)
        if (split(line, part, " ") == 3 && part[1] == "*D_NET") farads[part[2]] += wire[part[2]] = part[3]
}

# What an edge costs, for each net and for each terminal on it.
function set_prices(    net, i) {
    for (net in farads) price[net] = wire[net] * volts ^ 2 / 2
    for (i = 1; i <= terminals; i++) {
        net = net_of[i]
        price[net] += share[i] = capacitance[pin_of[i]] * volts ^ 2 / 2 + internal(pin_of[i], farads[net])
    }
}

function change(net, level) {
    if ((was[net] level) ~ /^(01|10)$/) { edges[net]++; spent_at[time] += price[net] }
    was[net] = level
}

# Nets that are always equal may share one code in a waveform.
function change_all(code, suffix, level,    i) {
    for (i = 1; i <= aliases[code]; i++) change(signal[code, i] suffix, level)
}

# It may be Verilator's counts of toggles instead. A vector's value may lack its leading zeros.
function read_vcd(    line, part, bits, i) {
    while ((getline line < vcd) > 0) {
        if (line ~ /^C '.*v_toggle\/tk_/ && match(line, /\001o\002[^\001:]*/)) {
            was[i = substr(line, RSTART + 3, RLENGTH - 3)]
            sub(/.*' /, "", line)
            edges[i] += line
        } else if (line ~ /^#/) {
            time = substr(line, 2)
        } else if (line ~ /^[01xz]/) {
            change_all(substr(line, 2), "", substr(line, 1, 1))
        } else if (line ~ /^b/) {
            split(line, part, " ")
            bits = sprintf("%" width[part[2]] "s", substr(part[1], 2))
            gsub(/ /, bits ~ /^ *[01]/ ? "0" : "x", bits)
            for (i = length(bits); i > 0; i--) change_all(part[2], "[" length(bits) - i "]", substr(bits, i, 1))
        } else if (split(line, part, " ") > 5 && part[1] == "$var") {
            signal[part[4], ++aliases[part[4]]] = part[5]
            width[part[4]] = part[3]
        }
    }
}

END {
    read_netlist()
    set_prices()
    read_vcd()
    for (net in farads) {
        if (!(net in was)) { print "The waveform lacks the net " net "." > "/dev/stderr"; exit 1 }
        energy += edges[net] * price[net]
        if (edges[net] >= edges["i_clk"]) ungated += edges[net] * price[net]
    }
    printf "%d %.4f %.4f %.4f\n", edges["i_clk"] / 2, energy, ungated, leaking
}

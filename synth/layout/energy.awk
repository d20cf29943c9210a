# After area/liberty.awk. The variables netlist, spef and vcd name a layout's files and a waveform.
# Prints the clocks, the energy in pJ, the part of it that no clock gate saves, and the leakage in nW.
#
# An edge of a net costs C V^2 / 2 for its wire and pins, and each pin's internal energy. That is
# from the library's tables: the mean of rise, fall and every arc, at the load nearest to the net's
# and at the second slew listed.

function statement(text, key, value,    pin) {
    pin = name[2] SUBSEP name[3]
    if (key == "nom_voltage") volts = value
    if (key == "cell_leakage_power") leakage[name[2]] = value
    if (key == "capacitance") capacitance[pin] = value
    if (depth != 5 || group[4] != "internal_power") return
    if (key == group[5]) tables[pin]++
    if (key == "index_1") loads[pin, tables[pin]] = value
    if (key == "values") values[pin, tables[pin]] = value
}

function internal(pin, driven,    t, rows, row, load, column, i, best, sum) {
    for (t = 1; t <= tables[pin]; t++) {
        rows = split(values[pin, t], row, /" *, *"/)
        split(loads[pin, t], load, ",")
        best = 1
        for (i = 2; i <= rows; i++) if ((load[i] - driven) ^ 2 < (load[best] - driven) ^ 2) best = i
        split(row[best], column, ",")
        sum += column[2] / tables[pin]
    }
    return sum
}

function read_netlist(    line, part, pins, i, net) {
    while ((getline line < netlist) > 0) {
        if (line !~ /\( \./) continue
        pins = split(line, part, /[ .(),;]+/)
        leaking += leakage[part[1]]
        for (i = 3; i + 1 < pins; i += 2) {
            net_of[++terminals] = net = part[i + 1]
            pin_of[terminals] = part[1] SUBSEP part[i]
            farads[net] += capacitance[part[1], part[i]]
        }
    }
    while ((getline line < spef) > 0)
        if (split(line, part, " ") == 3 && part[1] == "*D_NET") farads[part[2]] += part[3]
}

function change(net, level) {
    if ((was[net] level) ~ /^(01|10)$/) edges[net]++
    was[net] = level
}

# A vector's value may lack its leading zeros.
function read_vcd(    line, part, bits, i) {
    while ((getline line < vcd) > 0) {
        if (line ~ /^[01xz]/) {
            change(signal[substr(line, 2)], substr(line, 1, 1))
        } else if (line ~ /^b/) {
            split(line, part, " ")
            bits = sprintf("%" width[part[2]] "s", substr(part[1], 2))
            gsub(/ /, bits ~ /^ *[01]/ ? "0" : "x", bits)
            for (i = length(bits); i > 0; i--) change(signal[part[2]] "[" length(bits) - i "]", substr(bits, i, 1))
        } else if (split(line, part, " ") > 5 && part[1] == "$var") {
            signal[part[4]] = part[5]
            width[part[4]] = part[3]
        }
    }
}

function spend(net, each) {
    energy += edges[net] * each
    if (edges[net] >= edges["i_clk"]) ungated += edges[net] * each
}

END {
    read_netlist()
    read_vcd()
    for (net in farads) {
        if (!(net in was)) { print "The waveform lacks the net " net "." > "/dev/stderr"; exit 1 }
        spend(net, farads[net] * volts ^ 2 / 2)
    }
    for (i = 1; i <= terminals; i++) spend(net_of[i], internal(pin_of[i], farads[net_of[i]]))
    printf "%d %.4f %.4f %.4f\n", edges["i_clk"] / 2, energy, ungated, leaking
}

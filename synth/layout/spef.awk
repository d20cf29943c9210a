# Turns qrouter's resistor and capacitor trees into SPEF for OpenSTA. qflow's own converter writes
# picofarads as femtofarads, and node names that OpenSTA cannot find.
# A line is NET 1 DRIVER SINKS TREE, where a tree is ( OHMS PICOFARADS [SINK] [, TREE]... ).

function terminal(text, direction) {
    gsub(/</, "[", text)
    gsub(/>/, "]", text)
    if (sub(/^PIN\//, "", text)) connections = connections "*P " text (direction == "O" ? " I\n" : " O\n")
    else if (sub(/\//, ":", text)) connections = connections "*I " text " " direction "\n"
    return text
}

BEGIN {
    print "*SPEF \"IEEE 1481-1999\"\n*DESIGN \"tag\"\n*DATE \"\"\n*VENDOR \"\"\n*PROGRAM \"qrouter\""
    print "*VERSION \"\"\n*DESIGN_FLOW \"\"\n*DIVIDER /\n*DELIMITER :\n*BUS_DELIMITER [ ]"
    print "*T_UNIT 1 NS\n*C_UNIT 1 PF\n*R_UNIT 1 OHM\n*L_UNIT 1 HENRY"
}

NF > 4 {
    connections = capacitors = resistors = ""
    total = count = depth = 0
    net = terminal($1)
    node[0] = terminal($3, "O")
    for (i = 5; i <= NF; i++) {
        if ($i == ")") depth--
        if ($i != "(") continue
        count++
        node[++depth] = $(i + 3) ~ /\// ? terminal($(i + 3), "I") : net ":" count
        resistors = resistors count " " node[depth - 1] " " node[depth] " " $(i + 1) "\n"
        capacitors = capacitors count " " node[depth] " " $(i + 2) "\n"
        total += $(i + 2)
    }
    printf "\n*D_NET %s %g\n*CONN\n%s*CAP\n%s*RES\n%s*END\n", net, total, connections, capacitors, resistors
}

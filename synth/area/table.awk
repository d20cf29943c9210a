# Prints the area table, and fails if the four blocks with clock gates exceed `budget`. The input is
# two figures a design, gates then enables, for: hash, Berger, parity, comparator, tag, modem.

function row(name, paper, gates, enables) {
    printf "| %-33s | %5s | %11.0f | %13.0f |\n", name, paper, gates, enables
}

NR % 2 { gates[++designs] = $1 }
NR % 2 == 0 { enables[designs] = $1 }

END {
    if (budget !~ /^[0-9]+(\.[0-9]+)?$/) {
        print "BUDGET must be a number of gate equivalents, not '" budget "'" > "/dev/stderr"
        exit 2
    }
    for (i = 1; i <= 4; i++) {
        gates_sum += gates[i]
        enables_sum += enables[i]
    }
    print "| Part                              | Paper | Clock gates | Clock enables |"
    print "|-----------------------------------|------:|------------:|--------------:|"
    row("Hash", 640, gates[1], enables[1])
    row("Berger encoder", 320, gates[2], enables[2])
    row("Parity evaluator", "", gates[3], enables[3])
    row("Comparator", "", gates[4], enables[4])
    row("Sum of the four blocks", 1000, gates_sum, enables_sum)
    row("Controller and address pointer", "", gates[5] - gates_sum, enables[5] - enables_sum)
    row("Whole tag", "", gates[5], enables[5])
    row("Outside it: string RAM, in bits", "", memory, memory)
    row("Outside it: random bits a pairing", "", width, width)
    row("Outside it: repetition modem", "", gates[6], enables[6])
    if (gates_sum > budget + 0) {
        fflush()
        printf "The four blocks take %.1f GE with clock gates: over the budget of %s.\n",
            gates_sum, budget > "/dev/stderr"
        exit 1
    }
}

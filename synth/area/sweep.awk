# Prints the whole tag's area against hash width and memory. The input is files named
# VARIANT-tk_tag-WIDTH-MEMORY.ge: for each width, for each of `memories`, gates then enables.

BEGIN {
    columns = split(memories, memory)
    printf "\nThe whole tag, with clock gates / with clock enables:\n\n| Hash width |"
    for (i = 1; i <= columns; i++) {
        printf " %d bits |", memory[i]
        rule = rule "--:|"
    }
    print "\n|--:|" rule
}

NR % (2 * columns) == 1 { count = split(FILENAME, part, "-"); printf "| %d |", part[count - 1] }
NR % 2 { printf " %.0f /", $1 }
NR % 2 == 0 { printf " %.0f |", $1 }
NR % (2 * columns) == 0 { print "" }

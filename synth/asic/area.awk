# Usage: awk -f area.awk CELLS.lib CELLS.txt   Sums up Yosys's cell list.
$1 == "cell" { cell = $2 }
$1 == "area" && cell == "(NAND2X1)" { nand = $3 + 0 }
FNR == NR { next }
$1 ~ /^[A-Z0-9]+$/ && NF == 2 { count[$1] = $2; cells += $2 }
/Chip area/ {
    printf "%-22s %d um2, %d GE\n", "area of the cells", $NF, $NF / nand + 0.5
    printf "%-22s %d\n", "cells", cells
    printf "%-22s %d, %d\n", "flip-flops, latches", count["DFFPOSX1"], count["LATCH"]
}

# Usage: awk -f area.awk CELLS.lib CELLS.txt   Sums up Yosys's cell list.
$1 == "cell" { cell = $2 }
$1 == "area" && cell == "(NAND2X1)" { nand = $3 + 0 }
FNR == NR { next }
$1 ~ /^[A-Z0-9]+$/ && NF == 2 { count[$1] = $2; cells += $2 }
/Chip area/ {
    printf "tk_tag, clock gates: %d um2, %d GE; %d cells, of which %d flip-flops and %d latches\n",
        $NF, $NF / nand + 0.5, cells, count["DFFPOSX1"], count["LATCH"]
}

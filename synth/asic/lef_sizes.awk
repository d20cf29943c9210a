# Usage: awk -f lef_sizes.awk CELLS.lef CELLS.lib
# Copies the liberty file, with each cell's area taken from its layout. Three differ in OSU 0.18 um,
# and the liberty file's latch has no area at all.
FNR == NR && $1 == "MACRO" { cell = $2 }
FNR == NR && $1 == "SIZE" { area[cell] = $2 * $4 }
FNR == NR { next }
$1 == "cell" { cell = $2; gsub(/[()]/, "", cell) }
$1 == "area" { $0 = "area : " area[cell] ";" }
{ print }

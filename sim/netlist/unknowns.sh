#!/usr/bin/env bash
# Usage: unknowns.sh TAGKEY FORM CELL_MODELS NETLIST
set -uo pipefail
# shellcheck source=sim/tap.sh
. sim/tap.sh
pairs=(sim/netlist/pair.sh "$1" "$2" quiet)

expect 'the RTL with enables pairs from all X' "${pairs[@]}" rtl/*.v
expect 'the RTL with clock gates does' "${pairs[@]}" -DTK_GATE_CLOCKS rtl/*.v
[ "$2" = buffered ] || SIZE='7 128' expect 'and at another size' "${pairs[@]}" rtl/*.v
expect 'the netlist does' "${pairs[@]}" "$3" "$4"

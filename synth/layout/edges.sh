#!/usr/bin/env bash
# Usage: edges.sh LIBRARY NETLIST SPEF VCD [AWK_ARGUMENT]...   See energy.awk.
set -euo pipefail
export LC_ALL=C
synth/area/liberty.sh "$1" nom_voltage cell cell_leakage_power pin capacitance internal_power \
    {rise_,fall_,}power index_{1,2} values |
    awk -F '\t' -v netlist="$2" -v spef="$3" -v vcd="$4" -f synth/layout/energy.awk "${@:5}"

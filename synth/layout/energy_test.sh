#!/usr/bin/env bash
# energy.awk, profile.awk and leak.awk agree with sums done by hand. First on a library of one cell at 2 V.
. sim/tap.sh

cat >"$work/lib" <<'END'
library (toy) { nom_voltage : 2;
  cell (FLOP) { cell_leakage_power : 7;
    pin (CLK) { capacitance : 0.5;
      internal_power () { rise_power (t) { values ("9, 1, 9"); } fall_power (t) { values ("9, 3, 9"); } } }
    pin (Q) { internal_power () { rise_power (t) { index_1 ("0.1, 3"); index_2 ("1, 2"); values ("9, 9", \
      "9, 10"); } } } } }
END
echo 'FLOP one ( .CLK(i_clk), .Q(o_key[1]) );' >"$work/netlist"
printf '*D_NET %s\n' 'i_clk 0.25' 'o_key[1] 2' >"$work/spef"
# shellcheck disable=SC2016
printf '%s\n' '$var wire 1 ! i_clk $end' '$var wire 2 % o_key [1:0] $end' \
    'x!' 'bx %' '0!' '1!' 'b1 %' '0!' '1!' 'b10 %' '0!' 'b11 %' >"$work/vcd"

energy() {
    synth/layout/edges.sh "$work"/{lib,netlist,spef} "$@"
}

# Four clock edges of 0.75 * 2 + 2, and one edge of the output, of 2 * 2 + 10.
expect 'the sum is right' diff <(energy "$work/vcd") - <<<'2 28.0000 14.0000 7.0000'
printf "C '\\001page\\002v_toggle/%s\\001o\\002%s\\001h\\002top' %d\\n" tk_x i_clk 4 tk_x 'o_key[1]' 1 FLOP i_clk 9 >"$work/counts"
expect "so is that of Verilator's counts" diff <(energy "$work/counts") <(energy "$work/vcd")
expect 'a net that was not recorded is an error' exits 1 energy /dev/null

# A gate and its latch, a flip-flop behind them, and an inverter on that. Each net has one picofarad, so
# an edge costs 2, and the run has 13.56 cycles, so that pJ are uW.
echo 'library (toy) { nom_voltage : 2; }' >"$work/lib"
printf '%s\n' 'LATCH a ( .CLK(i_clk), .Q(open) );' 'AND2X2 b ( .A(i_clk), .B(open), .Y(gated) );' \
    'FLOP c ( .CLK(gated), .Q(bit) );' 'INVX1 d ( .A(bit), .Y(inverse) );' >"$work/netlist"
printf '*D_NET %s 1\n' i_clk open gated bit inverse >"$work/spef"
printf '%s\t%s\n' open gate.enabled bit 'sum[0]' >"$work/registers"
printf "C '\\001page\\002v_toggle/tk_x\\001o\\002%s\\001h\\002top' %d\\n" i_clk 20 open 4 gated 5 bit 3 inverse 3 >"$work/counts"

profile() {
    energy "$work/counts" -f synth/layout/profile.awk -v cycles=13.56 -v "registers=$work/registers" \
        -v "profile=$work/profile" >/dev/null && tail -n +3 "$work/profile" | tr -d '*`'
}

expect 'the profile gives each part its own' diff <(profile) - <<'END'
| Branch i_clk | | 100.00% | 40.0 | |
| gate.enabled | 1 | | 0.0 | 8.0 |
| Branch gate | | 25.00% | 10.0 | |
| sum | 1 | | 0.0 | 6.0 |
| Logic | | | | 6.0 |
| All | 2 | | 50.0 | 20.0 |
END

# Now four pins have half a picofarad, so an edge on one costs 1. The gate's adds 20 to the clock's
# branch, the flip-flop's add 5 to its clock and 3 to its data, and the inverter's adds 3 to the logic.
cat >"$work/lib" <<'END'
library (toy) { nom_voltage : 2;
  cell (AND2X2) { pin (A) { capacitance : 0.5; } }
  cell (FLOP) { pin (CLK) { capacitance : 0.5; } pin (Q) { capacitance : 0.5; } }
  cell (INVX1) { pin (A) { capacitance : 0.5; } } }
END

expect "and each pin's cost to its part" diff <(profile) - <<'END'
| Branch i_clk | | 100.00% | 60.0 | |
| gate.enabled | 1 | | 0.0 | 8.0 |
| Branch gate | | 25.00% | 10.0 | |
| sum | 1 | | 5.0 | 9.0 |
| Logic | | | | 9.0 |
| All | 2 | | 75.0 | 26.0 |
END

# Two draws of one bit time, at steps 0 and 256. Only the first has a raw 1, and two edges
# on two nets that share a code.
# shellcheck disable=SC2016
printf '%s\n' '$var wire 1 ! i_clk $end' '$var wire 1 ! open $end' '$var wire 1 ! gated $end' \
    '$var wire 1 % bit $end' '$var wire 1 % inverse $end' '#0' '0!' '0%' '#127' '1%' '#128' '0%' >"$work/vcd"
echo '0 1 256 0' >"$work/raw"
echo 'library (toy) { nom_voltage : 2; }' >"$work/lib" # only the nets cost anything

leak() {
    energy "$work/vcd" -f synth/layout/leak.awk -v "raw=$work/raw" -v "leak=$work/leak" >/dev/null &&
        awk -F '|' 'NR > 2 { print $3 + 0 }' "$work/leak" | xargs
}

expect 'a leak is found' diff <(leak) - <<<'4 5.7 8'

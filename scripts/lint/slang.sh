#!/usr/bin/env bash
# Usage: slang.sh PYTHON   The core and the examples compile in slang, from that Python's pyslang.
. sim/tap.sh
python=$1

# The package has no program of its own.
slang() {
    "$python" -c 'import sys, pyslang
d = pyslang.driver.Driver(); d.addStandardArgs()
sys.exit(not (d.parseCommandLine(sys.argv[1]) and d.processOptions() and d.parseAllSources()
              and d.runFullCompilation()))' "slang $*"
}

compiles() {
    exits 0 slang "$@" && grep -q 'Build succeeded: 0 errors' "$work/out" "$work/err"
}

printf '`timescale 1ns / 1ps\n' | cat - examples/tag.v >"$work/timed.v"

expect 'the examples compile' compiles rtl/*.v examples/*.v
expect 'so does the card' compiles rtl/*.v rtl/card/*.v sim/card/tk_card_memory.v
expect 'the bench does around the streaming tag' compiles -DSTREAM rtl/*.v examples/*.v
expect 'they do with clock gates' compiles -DTK_GATE_CLOCKS -DTK_SCAN rtl/*.v examples/*.v
expect 'a design with a timescale needs the flag' fails_with 'have a time scale' slang rtl/*.v "'$work/timed.v'"
expect 'it compiles with the flag' compiles --timescale 1ns/1ps rtl/*.v "'$work/timed.v'"

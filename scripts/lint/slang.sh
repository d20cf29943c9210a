#!/usr/bin/env bash
# Usage: slang.sh PYTHON   The core and the examples compile in slang, from that Python's pyslang.
set -uo pipefail
# shellcheck source=sim/tap.sh
. sim/tap.sh
python=$1

# The package has no program of its own.
slang() {
    "$python" -c 'import sys, pyslang
d = pyslang.driver.Driver(); d.addStandardArgs()
sys.exit(not (d.parseCommandLine(sys.argv[1]) and d.processOptions() and d.parseAllSources()
              and d.runFullCompilation()))' "slang $*"
}

printf '`timescale 1ns / 1ps\n' | cat - examples/tag.v >"$work/timed.v"

expect 'the examples compile' slang rtl/*.v examples/*.v
expect 'the bench does around the streaming tag' slang -DSTREAM rtl/*.v examples/*.v
expect 'they do with clock gates' slang -DTK_GATE_CLOCKS -DTK_SCAN rtl/*.v examples/*.v
expect 'a design with a timescale needs the flag' exits 1 slang rtl/*.v "'$work/timed.v'"
expect 'it compiles with the flag' slang --timescale 1ns/1ps rtl/*.v "'$work/timed.v'"

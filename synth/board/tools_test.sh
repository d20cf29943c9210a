#!/usr/bin/env bash
# Usage: tools_test.sh SOURCE...
# bitstream.sh copes with a newer Yosys, and says truly why nextpnr failed.
# shellcheck disable=SC2016
. sim/tap.sh
sources=("$@") out=$work/out-folder

# Usage: tool NAME SCRIPT
tool() {
    printf '#!/usr/bin/env bash\n%s\n' "$2" >"$work/$1" && chmod +x "$work/$1"
}

# Usage: bitstream MARGIN
bitstream() {
    synth/board/bitstream.sh icestick stream "$out" "$1" "${sources[@]}"
}

# Usage: blames PATTERN [MARGIN]   It gives that cause, and leaves no result.
blames() {
    fails_with "No bitstream: $1" bitstream "${2:-2}" &&
        [ -z "$(find "$out" -name '*.bin' -o -name '*.asc' -o -name summary.txt)" ]
}

copes_with_scopeinfo() {
    YOSYS=$work/newer-yosys bitstream 2 && [ -s "$out/tagkey.bin" ] && grep -F 'select -assert-min 1 t:$scopeinfo' "$out/yosys.log"
}

# The Yosys at hand, but for a $scopeinfo cell after synth_ice40, as a newer one leaves. Debian 12's
# cannot make that cell, so another is added and given its type.
export REAL_YOSYS=$YOSYS REAL_NEXTPNR=$NEXTPNR
export ADD='cd tk_board_top; add -wire scope 1; add -cover scope; chtype -map $cover $scopeinfo; cd'
ADD+='; select -assert-min 1 t:$scopeinfo'
tool newer-yosys 'exec $REAL_YOSYS "${@:1:$#-1}" "$(sed "s/synth_ice40 [^;]*;/& $ADD;/" <<<"${!#}")"'
expect "a newer Yosys's \$scopeinfo cells do not stop it" copes_with_scopeinfo

# From here on the netlist is the one just made.
cp "$out/tagkey.json" "$work/netlist.json"
tool quick-yosys "cp '$work/netlist.json' tagkey.json"
export YOSYS=$work/quick-yosys
expect 'a design that is too slow is called so' blames 'the design does not reach 600 MHz' 50
echo 'module big (input c, d, output reg q); reg [1399:0] r; always @(posedge c) {q, r} <= {r, d}; endmodule' >"$work/big.v"
(cd "$work" && $REAL_YOSYS -q -p 'synth_ice40 -json big.json' big.v)
tool overfull-nextpnr "exec \$REAL_NEXTPNR --hx1k --package tq144 --json '$work/big.json'"
tool wrong-nextpnr 'exec $REAL_NEXTPNR "${@/tq144/none}"'
tool dying-nextpnr 'echo "out of memory"; exit 137'
NEXTPNR=$work/overfull-nextpnr expect 'so is one that is too large' blames 'the design does not fit.* need 14[0-9]* ICESTORM_LC cells, and has 1280'
NEXTPNR=$work/wrong-nextpnr expect 'any other error is not blamed on the design' blames 'nextpnr stopped'
expect 'and is shown' grep "ERROR.*package 'none'" "$work/out"
NEXTPNR=$work/dying-nextpnr expect 'a crash is reported as one' blames 'nextpnr exited with 137'
expect 'with its last words' grep 'out of memory' "$work/out"

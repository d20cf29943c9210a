#!/usr/bin/env bash
# Usage: test.sh TAGKEY KEY_BITS QUIET
# The project keeps the rules of Tiny Tapeout's template, and its bench can fail.
# shellcheck disable=SC2016
. sim/tap.sh
unset MAKEFLAGS MAKELEVEL TT_SHUTTLE
write=(synth/tinytapeout/project.sh "$work" "$@")

# Its listed sources are all that it needs, and its ports are the template's.
ports() {
    (cd "$work/src" && $YOSYS -q -p "read_verilog $(sed -n 's/^    - "\(.*\)"/\1/p' ../info.yaml | xargs)
        hierarchy -check -top tt_um_mine; cd tt_um_mine; select -assert-count 8 x:*
        select -assert-count 3 i:clk i:ena i:rst_n %% s:1 %i
        select -assert-count 5 i:ui_in i:uio_in o:uo_out o:uio_out o:uio_oe %% s:8 %i")
}

needs_a_pairing() {
    fails_with 'made no pairing' synth/tinytapeout/project.sh "$work/none" false 64 1 && [ ! -e "$work/none" ]
}

catches_an_inverted_pin() {
    sed -i 's/key_valid, load}/key_valid, ~load}/' "$work/src/project.v" &&
        fails_with 'departs from the record' make -C "$work/test" && [ ! -e "$work/test/results.xml" ]
}

aside 'nothing is written without a pairing' needs_a_pairing
AUTHOR='A "B" $(c): #d' TT_TOP=tt_um_mine expect 'it is written' "${write[@]}"
expect "the author's name stays text" grep -Fx '  author: "A \"B\" $(c): #d"' "$work/info.yaml"
aside 'a name without tt_um_ is refused' fails_with 'starts with tt_um_' env TT_TOP=mine "${write[@]}"
expect 'the pin-out has each pin once' diff <(printf '%s\n' {ui,uo,uio}\[{0..7}\]) \
    <(sed -n 's/^  \(u.*\]\): ".*"$/\1/p' "$work/info.yaml")
expect 'its sources are complete, and have the right ports' ports
expect "they pass Verilator's linter" "$VERILATOR" --lint-only -Wall -Wno-DECLFILENAME --top-module tt_um_mine \
    "$work"/src/*.v
expect 'a 64-bit key leaves a pin spare' grep -Fx '  ui[6]: ""' "$work/info.yaml"
expect 'its bench pairs' make -C "$work/test"
expect 'and reports it' grep testcase "$work/test/results.xml"
expect 'an inverted pin fails the bench, which leaves no report' catches_an_inverted_pin
aside "another process's shuttle is refused" fails_with 'sky130 shuttle' env TT_SHUTTLE=ttihp26a "${write[@]}"

sized=$work/sized
TT_SHUTTLE=ttsky26c expect 'it is written at another size' synth/tinytapeout/project.sh "$sized" "$1" 128 2
expect 'every step of the workflow is for the chosen shuttle' \
    diff <(grep -o 'tt-gds-action[a-z_/]*@[a-zA-Z0-9]*' "$sized/.github/workflows/gds.yaml" | cut -d@ -f2) <(yes ttsky26c | head -n 4)
expect 'its pin-out has the fourth pin of key_byte' grep -Fx '  ui[6]: "key_byte3"' "$sized/info.yaml"
expect 'its page gives the sizes' grep -e '--key-bits 128 --quiet 2' "$sized/docs/info.md"
expect "it passes Verilator's linter" "$VERILATOR" --lint-only -Wall -Wno-DECLFILENAME --top-module tt_um_tagkey \
    "$sized"/src/*.v
expect 'its pins give a key of 128 bits' grep -E 'hold the key [0-9a-f]{32}\.' <(make -C "$sized/test")

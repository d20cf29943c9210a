#!/usr/bin/env bash
# Usage: rtl.sh FILE...
# The core reads without a warning in three tools, and each of them refuses a bad parameter.
set -uo pipefail
# shellcheck source=sim/tap.sh
. sim/tap.sh
files=("$@")

# Each takes defines joined by commas, a top module and NAME=VALUE parameters.
with_verilator() {
    local parameters=("${@:3}")
    $VERILATOR --lint-only -Wall --default-language 1364-2005 "+define+${1//,/+}" --top-module "$2" \
        "${parameters[@]/#/-G}" "${files[@]}"
}

with_icarus() {
    local parameters=("${@:3}") defines
    IFS=, read -ra defines <<<"$1"
    $IVERILOG -g2005 -Wall -t null "${defines[@]/#/-D}" -s "$2" "${parameters[@]/#/-P$2.}" "${files[@]}"
}

with_yosys() {
    local settings='' parameter
    for parameter in "${@:3}"; do settings+=" -chparam ${parameter/=/ }"; done
    $YOSYS -q -p "read_verilog -noautowire -D${1//,/ -D} ${files[*]}; hierarchy -check -top $2$settings;
        proc; check -assert"
}

silent() {
    "$@" >"$work/out" 2>&1 && [ ! -s "$work/out" ] && return
    cat "$work/out"
    return 1
}

refuses() {
    ! "${@:2}" >"$work/out" 2>&1 && grep "tk_error_$1" "$work/out"
}

no_directives() {
    ! grep -Eh '`[a-z]' "${files[@]}" | grep -Ev '^`(ifdef TK_(GATE_CLOCKS|SCAN)|else|endif)$'
}

# A user's design, with a timescale, and a module of theirs with none.
printf '`timescale 1ns / 1ps\n' | cat - examples/{tag,stream}.v >"$work/tag.v"
echo 'module bare; endmodule' >"$work/bare.v"

timed() {
    $VERILATOR --lint-only -Wall -Wno-MULTITOP -Wno-DECLFILENAME -DTK_GATE_CLOCKS "$@"
}

still_warns() {
    ! timed "${files[@]}" "$work/bare.v" "$work/tag.v" 2>"$work/out" && grep 'TIMESCALEMOD.*bare.v' "$work/out"
}

for tool in verilator icarus yosys; do
    for define in TK_ENABLES TK_GATE_CLOCKS; do
        for sizes in 32,4096 8,16384 16,256 64,1024; do
            expect "$tool reads the tag: $define, $sizes" silent "with_$tool" $define tk_tag \
                "HASH_BITS=${sizes%,*}" "MEMORY_BITS=${sizes#*,}"
        done
        for sizes in GROUP={1,3,4,8} KEY_BITS=128 UPLINK=1; do
            expect "$tool reads tk_stream: $define, $sizes" silent "with_$tool" $define tk_stream "$sizes"
        done
    done
    for top in tk_tag tk_stream; do
        expect "$tool reads $top: TK_SCAN" silent "with_$tool" TK_GATE_CLOCKS,TK_SCAN $top
    done
    for bad in GROUP={0,9} KEY_BITS=96 UPLINK=2; do
        expect "$tool refuses $bad" refuses "${bad%=*}" "with_$tool" TK_ENABLES tk_stream "$bad"
    done
    for bad in hash_width:HASH_BITS={12,128} MEMORY_BITS:MEMORY_BITS={128,3000,32768}; do
        expect "$tool refuses ${bad#*:}" refuses "${bad%:*}" "with_$tool" TK_ENABLES tk_tag "${bad#*:}"
    done
    expect "$tool refuses LENGTH=1" refuses LENGTH "with_$tool" TK_ENABLES tk_berger LENGTH=1
done
expect "no directive leaks into other files" no_directives
expect "a design with a timescale finds the core by -y" silent timed -y rtl "$work/tag.v"
expect "it can follow the core's files" silent timed "${files[@]}" "$work/tag.v"
expect "the user's own missing timescale is still reported" still_warns

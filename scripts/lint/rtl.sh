#!/usr/bin/env bash
# Usage: rtl.sh FILE...
# The core reads without a warning in three tools, and each of them refuses a bad parameter.
. sim/tap.sh
files=("$@") core=(rtl/*.v)

# Each is a top module and its parameters.
good=(tk_card{,_core} tk_{card,nfc_core}' WHISPER=1 QUIET=3' tk_{nfc_air,nfc_core,syndrome,total} tk_nfc_complete 'tk_nfc KEY_BITS=128 QUIET='{1,64} tk_tag 'tk_tag HASH_BITS='{'8 MEMORY_BITS=16384','16 MEMORY_BITS=256','64 MEMORY_BITS=1024'}
    'tk_stream '{GROUP={1,3,4,8},KEY_BITS=128,UPLINK=1})
bad=('tk_card '{QUIET=0,WHISPER=2,'QUIET=2 WHISPER=1'} 'tk_nfc '{KEY_BITS=96,QUIET={0,65}} 'tk_tag '{HASH_BITS={12,128},MEMORY_BITS={128,3000,32768}} 'tk_berger LENGTH=1'
    'tk_stream '{GROUP={0,9},KEY_BITS=96,UPLINK=2})

# Usage: reads TOOL DEFINE[,DEFINE] 'TOP [NAME=VALUE]...'   Anything that it prints is a warning.
reads() {
    local top list parameters defines
    read -r top list <<<"$3"
    read -ra parameters <<<"$list"
    IFS=, read -ra defines <<<"$2"
    case $1 in
    verilator) $VERILATOR --lint-only -Wall --default-language 1364-2005 "${defines[@]/#/-D}" \
        --top-module "$top" "${parameters[@]/#/-G}" "${files[@]}" ;;
    icarus) $IVERILOG -g2005 -Wall -t null "${defines[@]/#/-D}" -s "$top" "${parameters[@]/#/-P$top.}" "${files[@]}" ;;
    yosys) list=${parameters[*]/#/-chparam }
        $YOSYS -q -p "read_verilog -defer -noautowire ${defines[*]/#/-D} ${files[*]}
            hierarchy -check -top $top ${list//=/ }; proc; check -assert" ;;
    esac >&2
}

no_directives() {
    ! grep -Eh '^[^/]*`[a-z]' "${files[@]}" | grep -Ev '^`(ifdef TK_(GATE_CLOCKS|SCAN)|else|endif)$'
}

timed() {
    $VERILATOR --lint-only -Wall -Wno-MULTITOP -Wno-DECLFILENAME -DTK_GATE_CLOCKS "$@" "$work/tag.v"
}

for tool in verilator icarus yosys; do
    for define in TK_ENABLES TK_GATE_CLOCKS; do
        for design in "${good[@]}"; do expect "$tool reads $design: $define" silent reads $tool $define "$design"; done
    done
    while read -r top; do
        expect "$tool reads $top: TK_SCAN" silent reads $tool TK_GATE_CLOCKS,TK_SCAN "$top"
    done < <(awk '/^[a-z]/ && !seen[$3]++ { print $3 }' synth/forms.txt; echo tk_card)
    for design in "${bad[@]}"; do
        name=${design#* } name=${name%%=*}
        expect "$tool refuses $design" fails_with "tk_error_${name/HASH_BITS/hash_width}" reads $tool TK_ENABLES "$design"
    done
done

# A user's design, with a timescale, and a module of theirs with none.
printf '`timescale 1ns / 1ps\n' | cat - examples/{nfc,tag,stream}.v >"$work/tag.v"
echo 'module bare; endmodule' >"$work/bare.v"
expect "the model of the card's memory reads cleanly" silent "$VERILATOR" --lint-only -Wall sim/card/tk_card_memory.v
expect "no directive leaks into other files" no_directives
expect "a design with a timescale finds the core by -y" silent timed -y rtl
expect "it can follow the core's files" silent timed "${core[@]}"
expect "the user's own missing timescale is still reported" \
    fails_with 'TIMESCALEMOD.*bare.v' timed "${core[@]}" "$work/bare.v"

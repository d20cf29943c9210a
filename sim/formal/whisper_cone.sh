#!/usr/bin/env bash
# Usage: whisper_cone.sh RTL_FILE...
# With WHISPER = 1, no flip-flop that holds a raw bit drives o_load, by any path of gates. So no
# glitch can carry one to the loud switch. A proof or a bench would not see such a glitch.
. sim/tap.sh
files=$*

# Usage: drivers TOP WHISPER PORT   Lists the wires that reach PORT with no flip-flop between.
drivers() {
    $YOSYS -q -p "read_verilog -defer $files; hierarchy -check -top $1 -chparam WHISPER $2
        proc; flatten; opt_expr; opt_clean
        tee -q -o $work/wires select -list o:$3 %cie* w:* %i" && [ -s "$work/wires" ]
}

# The bit on the air is in the parity block, and those before it in the hash.
has_raw_bits() {
    grep -E 'i_random|parity_block|syndrome_block' "$work/wires"
}

carries() {
    drivers "$@" && has_raw_bits
}

is_clear() {
    drivers "$@" && ! has_raw_bits
}

for top in tk_nfc_core tk_card_core; do
    expect "$top: raw bits reach o_load without WHISPER" carries $top 0 o_load
    expect "$top: with it they reach o_whisper" carries $top 1 o_whisper
    expect "$top: and not o_load" is_clear $top 1 o_load
done

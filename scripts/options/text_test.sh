#!/usr/bin/env bash
# Text that is given to make reaches its program unchanged, and neither make nor a shell runs any of it.
# shellcheck disable=SC2016
. sim/tap.sh
. scripts/options/rig.sh

text='Ke$ha $$ $(error RAN) ${error RAN} '\''; exit 9; '\'' "; exit 9; " `exit 9` \n #,%=*:é'
file=$work/$text
touch "$file"

# Usage: stand_in FILE [COMMAND]   Puts a program in the build folder, which make must not rebuild.
# It writes its arguments to $work/arguments, one a line.
stand_ins=()
stand_in() {
    mkdir -p "$(dirname "$build/$1")"
    printf '#!/bin/sh\nprintf "%%s\\n" "$@" >>"%s"\n%s\n' "$work/arguments" "${2:-}" >"$build/$1"
    chmod +x "$build/$1"
    stand_ins+=(-o "$build/$1")
}

user_make() {
    : >"$work/arguments"
    make -s BUILD="$build" "${stand_ins[@]}" "$@"
}

# Usage: passes TEXT MAKE_ARGUMENT...   A stand-in gets it as one argument. What follows may fail.
passes() {
    user_make "${@:2}"
    grep -Fx -e "$1" "$work/arguments"
}

# Usage: exported command|environment   A recipe gets each text variable, and so does one of a sub-make.
exported() {
    local name names given=() probe='probe: ; @printenv $(NAMES)'
    names="$(list TEXT_OPTIONS) $(list TEXT_SETTINGS | sed 's/WITH_[A-Z]*//g') BOARD BLOCK"
    for name in $names; do given+=("$name=$text"); done
    # clean is the goal that takes every option.
    local make=(make -s clean BUILD="$work/none" --eval "NAMES = $names" --eval "$probe"
        --eval 'again: probe ; @$(MAKE) probe' --eval 'clean: again')
    if [ "$1" = command ]; then "${make[@]}" "${given[@]}"; else env "${given[@]}" "${make[@]}"; fi |
        diff - <(for name in $names $names; do printf '%s\n' "$text"; done)
}

names_the_author() {
    user_make tinytapeout AUTHOR="$text" &&
        [ "$(sed -n 's/^  author: //p' "$build/tinytapeout/info.yaml" | $JQ -r .)" = "$text" ]
}

# shellcheck disable=SC2016
installs_by_name() {
    user_make install-library DESTDIR="$work/named" PREFIX='$(HOME)/own' LIBDIR='$(PREFIX)/lib64' &&
        [ -f "$work/named$HOME/own/lib64/libtagkey.a" ]
}

installs() {
    user_make install-library DESTDIR="$file.stage" PREFIX="/$text" LIBDIR="$text" &&
        [ -f "$file.stage/$text/$text/libtagkey.a" ] && [ -f "$file.stage/$text/include/tagkey.h" ] &&
        user_make uninstall DESTDIR="$file.stage" PREFIX="/$text" LIBDIR="$text" &&
        [ -z "$(find "$file.stage" ! -type d)" ]
}

# Usage: says TEXT MAKE_ARGUMENT...   It fails, with that in its message.
says() {
    ! user_make "${@:2}" 2>"$work/said" && cat "$work/said" && grep -qF -e "$1" "$work/said"
}

for program in reader/virtual reader/virtual-card air/play iverilog libtagkey.a "$(list SONAME)" \
    area/enables-tt_um_tagkey.{ge,stat} asic/tk_nfc.{v,cells}; do
    stand_in "$program"
done
stand_in tagkey 'echo "{\"reader_key\": \"0123456789abcdef\"}"'
stand_in sta "printenv SDC >'$work/arguments'"

expect 'text on the command line reaches the environment, in a sub-make too' exported command
expect 'so does text in the environment' exported environment
expect 'it is not run on the way past clean' silent make -n clean tinytapeout BUILD="$build" AUTHOR="$text"
expect 'AUTHOR' names_the_author
expect 'ATTACK' passes "$text" virtual-reader ATTACK="$text"
expect 'CARD' passes "$text" virtual-reader CARD="$text"
expect 'WAV' passes "$text" play WAV="$text"
expect 'SDC' passes "$file" synth-asic TAG=nfc SDC="$file" STA="$build/sta"
netlist=(sim-my-netlist TAG=nfc IVERILOG="$build/iverilog" VVP=true)
expect 'NETLIST, as one file' passes "$file" "${netlist[@]}" NETLIST="$file"
expect 'NETLIST, as a list' passes 'b$c;`d' "${netlist[@]}" NETLIST='a.v b$c;`d'
expect 'LIBERTY' says "$file is not a whole liberty file" "$build/area-own/cells.lib" LIBERTY="$file" YOSYS=true FILTERLIB=false
expect 'DESTDIR, PREFIX and LIBDIR' installs
expect 'which may still be given by each other, and by HOME' installs_by_name
expect 'TT_TOP is refused, not cut short' says 'TT_TOP must be' tinytapeout TT_TOP='tt_um_a$b'
expect 'BOARD is refused' says 'Name a board' bitstream BOARD="icestick $text"
expect 'BLOCK is refused' says 'BLOCK must be' wave BLOCK="$text"
expect 'TAG is refused' says 'TAG must be' wave TAG='nfc$b'
expect 'IDLED is refused' says 'IDLED must' idle IDLED="$text"
expect 'WITH_LIBNFC is refused' says 'must be auto' -n WITH_LIBNFC="no $text"
for name in $(list NUMBER_OPTIONS) $(list NUMBER_SETTINGS) $(list WORD_OPTIONS) $(list WORD_SETTINGS); do
    expect "$name is refused, and quoted whole" says "'1$text'" -n clean "$name=1$text"
done
for value in '' 0 010 -1 1.5 '1 2' '1 ' '1$b'; do
    expect "'$value' is no number" says 'must be a whole number' -n clean QUIET="$value"
done
for value in '' 'a b' 'a$b' 'a;b' 'a*' 'a#b'; do
    expect "'$value' is no build folder" says 'BUILD cannot be' -n clean BUILD="$value"
done
ROUNDS="1'" expect 'a number from the environment is checked where it is used' says 'ROUNDS must be' play WAV=a

#!/usr/bin/env bash
# Usage: test.sh VERSION COMMIT TAGKEY STATIC_LIBRARY SHARED_LIBRARY VIRTUAL_BOARD NEW_FORMS_BOARD...
# Builds the release at COMMIT, and joins each of its parts to today's.
. sim/board/rig.sh
. scripts/package/user.sh
version=$1 commit=$2 new_tagkey=$3 static=$4 shared=$5 new_boards=("${@:6}")
old=$work/release
old_tagkey=$old/build/tagkey suffix=''
forms=(buffered) modules=(tag hash berger parity compare clock_gate modem) old_boards=(build/board-sim/virtual)
if [ "$version" != 0.1.0 ]; then
    suffix=2 forms+=(stream uplink) modules+=(stream accumulator tally) old_boards+=(build/board-sim/virtual-{stream,uplink})
fi

if ! $GIT cat-file -e "$commit^{commit}" 2>/dev/null; then
    echo "not ok - release $version, commit $commit, is not here: this check needs a clone with its history"
    exit 1
fi
mkdir "$old" && $GIT archive "$commit" | tar -x -C "$old" &&
    make -s -C "$old" CFLAGS=-O1 CXXFLAGS=-O1 all "${old_boards[@]}" || exit

# Usage: keeps FUNCTION [ARGUMENT]...
# The function lists something of a tree and its program. Today's list has each line of the old.
keeps() {
    "$1" "$old" "$old_tagkey" "${@:2}" >"$work/old" && [ -s "$work/old" ] &&
        "$1" . "$new_tagkey" "${@:2}" >"$work/new" && ! grep -vxFf "$work/new" "$work/old"
}

# Usage: spell FORM   As the releases spelt it: for the program, the C example and the Verilog one.
spell() {
    case $1 in
    buffered) options=() argument=() design=() ;;
    stream) options=(--tag stream) argument=(stream) design=(-DSTREAM) ;;
    uplink) options=(--tag stream --uplink) argument=(uplink) design=(-DSTREAM -Ptag_bench.UPLINK=1) ;;
    esac
}

# ---- A program ----

header() {
    awk -f scripts/release/header.awk "$old/model/tagkey.h" |
        $CC -std=c11 -Werror -I"$1/model" -x c - -o "$work/header" && "$work/header"
}

# Usage: exports NM_ARGUMENT...   The library has each function of the old header.
exports() {
    (cd "$old" && "$OLDPWD/scripts/package/api.sh") >"$work/old" && [ -s "$work/old" ] &&
        ! grep -vxFf <(defined "$@") "$work/old"
}

# Usage: pairs_under_both SOURCE_OR_OPTION...
# A reader that is linked with the old shared library pairs with it, and then with today's.
pairs_under_both() {
    $CC -I"$old/model" "$@" "$old/build/libtagkey.so.0" -o "$work/reader" &&
        LD_LIBRARY_PATH=$old/build reader_pairs "$old_tagkey" &&
        LD_LIBRARY_PATH=${shared%/*} ldd "$work/reader" | grep -F "$shared" &&
        LD_LIBRARY_PATH=${shared%/*} reader_pairs "$old_tagkey"
}

stored_plan_pairs() {
    rm -f "$work/plan"
    $CC -I"$old/model" -Dtk_make_plan$suffix=stored_plan -Dtk_pair$suffix=tight_pair -c "$old/examples/reader.c" \
        -o "$work/reader.o" &&
        PLAN=$work/plan pairs_under_both "$work/reader.o" scripts/release/stored_plan.c
}

expect "constants, layouts and prototypes are the same" keeps header
expect "the shared library has its functions" exports -D "$shared"
expect "the static library has its functions" exports "$static"
for form in "${forms[@]}"; do
    spell "$form"
    expect "$form: the old example builds today, and pairs with the old tag" \
        example_pairs "$old_tagkey" "$CC" -std=c99 -Imodel "$old/examples/reader.c" "$static" -lm
    expect "$form: linked with the old shared library, it runs with today's" pairs_under_both "$old/examples/reader.c"
    expect "$form: the old library's plan pairs today, in the workspace that it names" stored_plan_pairs
    expect "$form: the old reader pairs with today's tag" \
        example_pairs "$new_tagkey" "$CC" -I"$old/model" "$old/examples/reader.c" "$old/build/libtagkey.a" -lm
done

# ---- A design, and records ----

# The module's parameters with their defaults, and its ports in order. Only old files are read.
interface() (
    cd "$1" && $YOSYS -q -p "read_verilog ${files[*]} rtl/board/tk_modem.v; proc; write_json" |
        $JQ -c ".modules.$3 | (.parameter_default_values // {} | to_entries[]),
            [.ports | to_entries[] | [.key, .value.direction, (.value.bits | length)]]"
)

# Usage: replays RECORDING_TAGKEY TREE [DEFINE]   On the old example design, with that tree's RTL.
replays() {
    local key
    key=$("$1" run "${options[@]}" --seed 1 --json --record "$work/record" | $JQ -er .reader_key) &&
        $IVERILOG -g2005 "${design[@]}" "${@:3}" -s tag_bench -o "$work/bench" "$old"/examples/*.v "${files[@]/#/$2/}" &&
        $VVP -n "$work/bench" "+record=$work/record" "+key=$key" | grep "both hold the key $key"
}

mapfile -t files < <(cd "$old" && printf '%s\n' rtl/*.v)
for module in "${modules[@]}"; do
    expect "tk_$module has the same ports and parameters" keeps interface "tk_$module"
done
for form in "${forms[@]}"; do
    spell "$form"
    expect "$form: the old design and record run on today's RTL" replays "$old_tagkey" .
    expect "$form: also with clock gates" replays "$old_tagkey" . -DTK_GATE_CLOCKS
    expect "$form: the old RTL gets the key of today's reader" replays "$new_tagkey" "$old"
done

# ---- Commands ----

flags() {
    "$2" "$3" --help | grep -Eo '^ +--[a-z-]+' | tr -d ' '
}

# The exit code, and each field with its type. A null may have become a value.
fields() {
    "$2" "${@:3}" --json >"$work/json"
    echo "exit $?"
    # shellcheck disable=SC2016
    $JQ -er 'paths as $p | ($p | map(numbers |= "[]") | join(".")) as $name |
        $name, (getpath($p) | values | "\($name) \(type)")' "$work/json"
}

attacks() {
    "$2" lab "${@:3}" --seed 1 --pairings 1 --json | $JQ -er '.. | .attack? | strings'
}

# Those with a prerequisite or a recipe, whose names are no path.
targets() {
    make -C "$1" -npq always BUILD="$work/none" | awk -F: '
        /^[a-z][a-zA-Z0-9._-]*:( |$)/ && !/:=/ { name = $1; if ($2 != "") print name }
        /^$/ { name = "" }
        /^\t/ && name != "" { print name }' | grep -Ev '^(need|want)-|\.(md|mk)$'
}

core_targets() {
    sed -n '/^targets:/,/^[a-z]/s/^  \([a-z0-9_]*\):.*/\1/p' "$1/tagkey.core"
}

for command in run plan lab pair tag; do
    expect "$command has its flags" keeps flags $command
done
for form in "${forms[@]}"; do
    spell "$form"
    for line in 'run --seed 1' 'run --seed 1 --channel-noise 0.45' 'run --eve-noise 0.01' plan \
        'lab --seed 1 --pairings 2' 'lab --seed 1 --pairings 2 --attack flood'; do
        # shellcheck disable=SC2086
        expect "$form: $line has its exit code and JSON fields" keeps fields $line "${options[@]}"
    done
    expect "$form: the lab has its attacks" keeps attacks "${options[@]}"
done
expect "make has its targets" keeps targets
expect "the FuseSoC core has its targets" keeps core_targets

# ---- Host and board ----

pairs_with_board() {
    expect "$host pairs with $board" agrees
    expect "$host catches a flood on $board" caught . --attack flood
    expect "pair has its exit code and JSON fields on $board" \
        keeps fields pair --port "$port" "${patience[@]}" --noise 0
}

turned_away() {
    local speaks=2
    [[ $board != *-nfc ]] || speaks=3
    expect "the old host says that $board speaks another version" \
        refused 1 "speaks protocol version $speaks and this program versions\? 1"
    expect "and leaves its tag alone" lit ready
}

for i in "${!new_boards[@]}"; do
    tagkey=$old_tagkey host="the old host" board="today's ${new_boards[i]##*/}"
    [ -n "${forms[i]:-}" ] || { with_board turned_away "${new_boards[i]}"; continue; }
    with_board pairs_with_board "${new_boards[i]}"
    tagkey=$new_tagkey host="today's host" board="the old ${forms[i]} board"
    with_board pairs_with_board "$old/${old_boards[i]}"
done

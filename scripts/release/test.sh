#!/usr/bin/env bash
# Usage: test.sh COMMIT TAGKEY STATIC_LIBRARY SHARED_LIBRARY VIRTUAL_BOARD NEW_FORMS_BOARD...
# Builds the release at COMMIT, and joins each of its parts to today's.
set -uo pipefail
commit=$1 new_tagkey=$2 static=$3 shared=$4 new_board=$5
# shellcheck source=sim/board/rig.sh
. sim/board/rig.sh
# shellcheck source=scripts/package/user.sh
. scripts/package/user.sh
old=$work/release
old_tagkey=$old/build/tagkey

if ! $GIT cat-file -e "$commit^{commit}" 2>/dev/null; then
    echo "not ok - the release, commit $commit, is not here: this check needs a clone with its history"
    exit 1
fi
mkdir "$old" && $GIT archive "$commit" | tar -x -C "$old" &&
    make -s -C "$old" all build/board-sim/virtual || exit

# Usage: keeps FUNCTION [ARGUMENT]...
# The function lists something of a tree and its program. Today's list has each line of the old.
keeps() {
    "$1" "$old" "$old_tagkey" "${@:2}" >"$work/old" && [ -s "$work/old" ] &&
        "$1" . "$new_tagkey" "${@:2}" >"$work/new" && ! grep -vxFf "$work/new" "$work/old"
}

# ---- A program ----

header() {
    awk -f scripts/release/header.awk "$old/model/tagkey.h" |
        $CC -std=c11 -Werror -I"$1/model" -x c - -o "$work/header" && "$work/header"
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
    $CC -I"$old/model" -Dtk_make_plan=stored_plan -Dtk_pair=tight_pair -c "$old/examples/reader.c" \
        -o "$work/reader.o" &&
        PLAN=$work/plan pairs_under_both "$work/reader.o" scripts/release/stored_plan.c
}

expect "constants, layouts and prototypes are the same" keeps header
expect "the old example builds today, and pairs with the old tag" \
    example_pairs "$old_tagkey" "$CC" -std=c99 -Imodel "$old/examples/reader.c" "$static" -lm
expect "linked with the old shared library, it runs with today's" \
    pairs_under_both "$old/examples/reader.c"
expect "a plan that the old library made pairs today, in the workspace that it names" stored_plan_pairs
expect "the old reader pairs with today's tag" \
    example_pairs "$new_tagkey" "$CC" -I"$old/model" "$old/examples/reader.c" "$old/build/libtagkey.a" -lm

# ---- A design, and records ----

# The module's parameters with their defaults, and its ports in order. Only old files are read.
interface() (
    cd "$1" && $YOSYS -q -p "read_verilog ${files[*]} rtl/board/tk_modem.v; proc; write_json" |
        $JQ -c ".modules.$3 | (.parameter_default_values // {} | to_entries[]),
            [.ports | to_entries[] | [.key, .value.direction, (.value.bits | length)]]"
)

# Usage: replays TREE RECORD KEY [DEFINE]   On the old example design, with that tree's RTL.
replays() {
    $IVERILOG -g2005 "${@:4}" -s tag_bench -o "$work/bench" "$old"/examples/tag{_bench,}.v \
        "${files[@]/#/$1/}" && $VVP -n "$work/bench" "+record=$2" "+key=$3" | grep "both hold the key $3"
}

# Usage: record TAGKEY FILE   Prints the key.
record() {
    "$1" run --seed 1 --json --record "$2" | $JQ -er .reader_key
}

mapfile -t files < <(cd "$old" && printf '%s\n' rtl/*.v)
for module in tag hash berger parity compare clock_gate modem; do
    expect "tk_$module has the same ports and parameters" keeps interface tk_$module
done
old_key=$(record "$old_tagkey" "$work/old.txt") new_key=$(record "$new_tagkey" "$work/new.txt")
expect "the old design and record run on today's RTL" replays . "$work/old.txt" "$old_key"
expect "also with clock gates" replays . "$work/old.txt" "$old_key" -DTK_GATE_CLOCKS
expect "the old RTL gets the key of today's reader" replays "$old" "$work/new.txt" "$new_key"

# ---- Commands ----

flags() {
    "$2" "$3" --help | grep -Eo '^  --[a-z-]+'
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
    "$2" lab --seed 1 --pairings 1 --json | $JQ -er '.. | .attack? | strings'
}

# Single checks count only where the release's manual names them.
targets() {
    make -C "$1" -npq always BUILD="$work/none" | sed -n 's/^\.PHONY://p' | xargs -n 1 >"$work/all"
    grep -v '^check-' "$work/all"
    grep -xFf <(grep -oh 'check-[a-z-]*' "$old"/docs/*.md) "$work/all"
}

core_targets() {
    sed -n '/^targets:/,/^[a-z]/s/^  \([a-z0-9_]*\):.*/\1/p' "$1/tagkey.core"
}

for command in run plan lab pair tag; do
    expect "$command has its flags" keeps flags $command
done
for line in 'run --seed 1' 'run --seed 1 --channel-noise 0.45' 'run --eve-noise 0.01' plan \
    'lab --seed 1 --pairings 2' 'lab --seed 1 --pairings 2 --attack flood'; do
    # shellcheck disable=SC2086
    expect "$line has its exit code and JSON fields" keeps fields $line
done
expect "the lab has its attacks" keeps attacks
expect "make has its targets" keeps targets
expect "the FuseSoC core has its targets" keeps core_targets

# ---- Host and board ----

pairs_with_board() {
    expect "$host pairs with $board" agrees
    expect "$host catches a flood on $board" caught alarm --attack flood
    expect "pair has its exit code and JSON fields on $board" \
        keeps fields pair --port "$port" "${patience[@]}" --noise 0
}

turned_away() {
    expect "the old host says that ${board##*/} speaks another version" \
        refused 1 'speaks protocol version 2 and this program version 1'
    expect "and leaves its tag alone" lit ready
}

tagkey=$old_tagkey host="the old host" board="today's board"
with_board pairs_with_board "$new_board"
for board in "${@:6}"; do
    with_board turned_away "$board"
done
tagkey=$new_tagkey host="today's host" board="the old board"
with_board pairs_with_board "$old/build/board-sim/virtual"

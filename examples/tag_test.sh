#!/usr/bin/env bash
# Usage: tag_test.sh BENCH RECORD KEY
set -uo pipefail
# shellcheck source=sim/tap.sh
. sim/tap.sh
bench=$1 record=$2 key=$3

# Usage: says STATUS TEXT RECORD
says() {
    $VVP -n "$bench" "+record=$3" "+key=$key" >"$work/out" 2>&1
    [ $? -eq "$1" ] && grep "$2" "$work/out"
}

# The hello word starts with a 0.
sed '4s/.$/1/' "$record" >"$work/raised"
head -n -2 "$record" >"$work/short"
sed 's/^memory-bits .*/memory-bits 256/' "$record" >"$work/small"

expect 'the example passes the linter' "$VERILATOR" --lint-only -Wall -y rtl examples/tag.v
expect "the example gets the reader's key" says 0 "both hold the key $key" "$record"
expect 'an altered slot is noticed' says 1 'departs from the record' "$work/raised"
expect 'an unfinished pairing shows no key' says 1 'key is 0000000000000000' "$work/short"
expect 'a record at another size is refused' says 1 'not a record' "$work/small"
expect 'a missing record is named' says 1 "cannot read $work/none" "$work/none"

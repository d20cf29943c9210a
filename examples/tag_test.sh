#!/usr/bin/env bash
# Usage: tag_test.sh FOLDER TAGKEY   The folder has the benches, and a buffered pairing with its key.
set -uo pipefail
# shellcheck source=sim/tap.sh
. sim/tap.sh
folder=$1 tagkey=$2
record=$folder/pairing.txt key=$(cat "$folder/pairing.key")

# Usage: says BENCH STATUS TEXT RECORD
says() {
    $VVP -n "$folder/$1.vvp" "+record=$4" "+key=$key" >"$work/out" 2>&1
    [ $? -eq "$2" ] && grep "$3" "$work/out"
}

# Usage: replays_tries BENCH OPTION...   The first pairing that takes more than one try.
replays_tries() {
    local key seed
    for seed in {1..40}; do
        key=$("$tagkey" run --tag stream "${@:2}" --seed "$seed" --record "$work/$1" --json |
            $JQ -er 'select(.tries > 1).reader_key') && break
    done
    says "$1" 0 "both hold the key $key" "$work/$1"
}

# The hello word starts with a 0.
sed '4s/.$/1/' "$record" >"$work/raised"
head -n -2 "$record" >"$work/short"
sed 's/^memory-bits .*/memory-bits 256/' "$record" >"$work/small"

for example in tag stream; do
    expect "$example.v passes the linter" "$VERILATOR" --lint-only -Wall -y rtl "examples/$example.v"
done
expect "the example gets the reader's key" says tag 0 "both hold the key $key" "$record"
expect 'an altered slot is noticed' says tag 1 'departs from the record' "$work/raised"
expect 'an unfinished pairing shows no key' says tag 1 'key is 0000000000000000' "$work/short"
expect 'a record at another size is refused' says tag 1 'not a record' "$work/small"
expect 'a missing record is named' says tag 1 "cannot read $work/none" "$work/none"

"$tagkey" lab --attack flood --pairings 1 --seed 2 --record "$work/flood" >/dev/null
expect 'a flooded pairing replays to its end' says tag 1 'slots are as recorded' "$work/flood"

expect 'the streaming tag gets the key after a failed try' replays_tries stream --eve-noise 0.4 --passive
expect 'so does the uplink' replays_tries uplink --uplink --channel-noise 0.015
head -n -4 "$work/uplink" >"$work/short"
expect 'the uplink shows no key before the end' says uplink 1 'key is 0000000000000000' "$work/short"
expect "the uplink's record is not the streaming tag's" says stream 1 'not a record' "$work/uplink"
expect "nor is the buffered tag's" says stream 1 'not a record' "$record"

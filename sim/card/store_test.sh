#!/usr/bin/env bash
# Usage: store_test.sh MORTAL_TAGKEY VIRTUAL_CARD STORE_BENCH
# The key store under a kill or a full disk at each write, and under several programs at once.
tagkey=$(realpath "$1") virtual=$2 bench=$3
. sim/card/rig.sh

# Usage: writes_of COMMAND   Runs it, and prints how many calls changed the disk.
writes_of() {
    TK_COUNT_TO=$work/count ends 0 "$1" >&2 && cat "$work/count"
}

# The card has no key, or one that is on file. The store opens, if it was made at all.
is_safe() {
    { card_is blank || grep -q " $(card_key)\$" "$keys/$(uid)"; } && { [ ! -e "$keys/format" ] || ends 0 keys; }
}

# Usage: survives enrol|release VARIABLE CODE   The command ends with that code at each of its writes in
# turn. Running it again must finish the job, unless the last write had done so.
survives() {
    local writes n
    [ "$1" = enrol ] || ends 0 enrol || return
    writes=$(writes_of "$1") && [ "$writes" -ge 5 ] || return
    for ((n = 1; n <= writes; n++)); do
        echo "at write $n of $writes"
        if [ "$1" = enrol ]; then ends 0 release && rm -r "$keys"; else ends 0 enrol; fi || return
        (export "$2=$n" && ends "$3" "$1") && ! grep -q . "$work/out" && is_safe || return
        if [ "$1" = enrol ]; then
            has_kept_key || ends 0 enrol && has_kept_key
        else
            card_is kept && ends 0 release && card_is blank
        fi || return
    done
}

# Usage: afresh COMMAND...   With a new card and no store.
afresh() {
    rm -rf "$keys" "$card" && on_card "$@"
}

# Usage: enrol_elsewhere NAME   On a reader of its own, a card with the memory of $card.
enrol_elsewhere() {
    local original=$card work=$work/$1
    local card=$work/card
    mkdir "$work" && cp "$original" "$card" && { on_card ends 0 enrol || grep 'another kept key' "$work/err"; }
}

# Both also race to make the store.
one_of_two_copies_wins() {
    afresh true || return
    enrol_elsewhere first &
    local first=$!
    enrol_elsewhere second && wait "$first" &&
        [ "$(cat "$work"/{first,second}/card | grep -c 'flag 1')" = 1 ] &&
        card=$(grep -l 'flag 1' "$work"/{first,second}/card) has_kept_key
}

for command in enrol release; do
    expect "$command survives a kill at each write" afresh survives $command TK_KILL_AT 137
    expect "$command survives a full disk from each write on" afresh survives $command TK_FULL_FROM 1
done
expect 'of two copies that are enrolled at once, just one is kept' one_of_two_copies_wins
aside 'four programs that save at once lose no key' "$bench" race "$work/race"

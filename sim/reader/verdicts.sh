#!/usr/bin/env bash
# Usage: verdicts.sh TAGKEY VIRTUAL_READER
# `pair --tag nfc` and `dump` claim no more than they know, and hide nothing.
tagkey=$(realpath "$1") virtual=$2
. sim/reader/rig.sh
mkdir "$work/dumps"
bits=$work/dumps/bits
pair=("$tagkey" pair --tag nfc --timeout 120)
dump=("$tagkey" dump --timeout 120 --output "$bits")

unconfirmed() {
    run 0 "${pair[@]}" && grep '^unconfirmed' "$work/out" && grep 'at least 0.05 ' "$work/out" &&
        run 0 "${pair[@]}" --json && $JQ -e '.confirmed == false and .default_tag' "$work/out"
}

# The virtual reader's tag has a QUIET of 8.
low_quiet() {
    local quiet
    for quiet in 7 4; do
        run 1 "${pair[@]}" --quiet $quiet && grep 'QUIET.*unsafe' "$work/err" || return
    done
    ! grep '^tag key' "$work/reader"
}

warns_when_polling() {
    run 1 "${pair[@]}" --wait 1 && grep 'whoever answers first' "$work/err"
}

# Nobody presses Enter.
on_a_terminal() {
    $SCRIPT -qec "$(printf '%q ' "${pair[@]}" --wait 1)" /dev/null </dev/null
}

asks_on_a_terminal() {
    run 1 on_a_terminal && grep 'Put the tag' "$work/out" && ! grep 'waiting for a tag' "$work/out"
}

shows_stuck_bits() {
    run 1 "${dump[@]}" && grep 'source is stuck' "$work/err" &&
        cmp "$bits" <(head -c 510 /dev/zero) && rm "$bits"
}

with_full_disk() {
    (trap '' XFSZ && ulimit -f 8 && exec "$@") 2>&1 | cat
    return "${PIPESTATUS[0]}"
}

# To fetch so many samples would take hours.
stops_writing() {
    run 1 with_full_disk timeout -s KILL 600 "${dump[@]}" --samples 100000000 &&
        grep 'cannot write .*too large' "$work/out" && [ -z "$(ls -A "$work/dumps")" ]
}

expect 'a key is called unconfirmed, and is for the advised Eve' with_reader '' unconfirmed
expect 'too low a QUIET is refused' with_reader '' low_quiet
expect 'a wait for any tag comes with a warning' with_reader '-m no-tag' warns_when_polling
expect 'on a terminal it asks for the tag instead' with_reader '-m no-tag' asks_on_a_terminal
expect 'dump keeps the bits of a stuck source, and says so' with_reader '-m stuck' shows_stuck_bits
expect 'dump stops at a write error' with_reader '' stops_writing

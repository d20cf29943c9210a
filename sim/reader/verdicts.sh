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

# The source gives 48 zeros from sample 486 after each reset, which is across its first two draws.
sees_a_run_across_draws() {
    run 1 "${dump[@]}" --samples 3000 --json && grep 'source is stuck' "$work/err" &&
        $JQ -e '.outcome == "stuck_source" and .samples == 1020' "$work/out" &&
        cmp -i 486:0 -n 48 "$bits" /dev/zero && rm "$bits"
}

# So that run shows where each row of a restart file begins.
restarts_each_row() {
    local row
    run 0 "${dump[@]}" --restarts 3 --json && grep 'warning: .* 48 or more equal' "$work/err" &&
        $JQ -e '.outcome == "dumped" and .restarts == 3 and .stuck_runs == 3' "$work/out" &&
        [ "$(wc -c <"$bits")" = 3000 ] && ! cmp -n 486 -i 0:1000 "$bits" "$bits" || return
    for row in 0 1 2; do
        cmp -i $((1000 * row + 486)):0 -n 48 "$bits" /dev/zero || return
    done
    rm "$bits"
}

# Usage: keeps_nothing CODE MESSAGE [OPTION]...
keeps_nothing() {
    run "$1" "${dump[@]}" "${@:3}" && grep -e "$2" "$work/err" && [ -z "$(ls -A "$work/dumps")" ]
}

too_much() {
    keeps_nothing 2 'at most 130560' --restarts 2 --samples 130561 &&
        keeps_nothing 2 'at most 100000000' --restarts 100001
}

whispered() {
    run 0 "${pair[@]}" --whisper --json && $JQ -e .whisper "$work/out" &&
        await "^tag key *$($JQ -r .reader_key "$work/out")\$" "$work/reader" &&
        run 0 "${dump[@]}" --whisper --samples 510 && grep 'warning: .* misheard' "$work/err" && rm "$bits"
}

# The tag is the same, and only the reader's option differs.
whisper_stops_her() {
    run 0 "${pair[@]}" && run 1 "${pair[@]}" --whisper && grep 'silence was broken' "$work/err"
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
expect 'it sees a run across two draws' with_reader '-m burst' sees_a_run_across_draws
expect 'each row of a restart file begins at a reset' with_reader '-m burst' restarts_each_row
expect 'a stuck source leaves no restart file' with_reader '-m stuck' keeps_nothing 1 stuck --restarts 2
expect 'draws that are not heard leave no file' with_reader '-w -m faint' keeps_nothing 1 'no draw'
expect 'too large a restart file is refused' too_much
expect 'a tag that whispers pairs, and its dump has a warning' with_reader -w whispered
expect 'only --whisper stops an Eve who hides a draw' with_reader '-w -a preload-draw' whisper_stops_her
expect 'dump stops at a write error' with_reader '' stops_writing

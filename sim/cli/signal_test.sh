#!/usr/bin/env bash
# Usage: signal_test.sh TAGKEY
# A command that a signal ends leaves no draft, and the shell sees which signal it was.
# sim/unit/file.c has the commands that catch signals.
. sim/cli/user.sh
files=$work/files
mkdir "$files"
mkfifo "$work/input"
ulimit -c 0

# Usage: start DRAFTS COMMAND...   Leaves it running as $process, once it has so many drafts. Its
# input stays open on descriptor 3. `env` undoes the shell's ignoring of signals for such a job.
start() {
    rm -f "$files"/*
    env --default-signal "${@:2}" <"$work/input" >"$work/out" &
    process=$!
    exec 3>"$work/input"
    while [ "$(find "$files" -name '*.??????' | wc -l)" != "$1" ]; do
        kill -0 $process && sleep 0.01 || return
    done
}

# Usage: left_nothing SIGNAL STATUS
left_nothing() {
    echo "status $2, and left: $(ls "$files")"
    [ "$2" = $((128 + $(kill -l "$1"))) ] && [ -z "$(ls "$files")" ]
}

# Usage: dies_clean SIGNAL DRAFTS ARGUMENT...
dies_clean() {
    start "$2" "$tagkey" "${@:3}" && kill "-$1" $process
    exec 3>&-
    wait $process
    left_nothing "$1" $?
}

outlasts_hang_up() {
    start 1 nohup "$tagkey" tag --tag nfc "${record[@]}" && kill -HUP $process
    exec 3>&-
    wait $process
    grep tagkey-record "$files/record"
}

loses_its_reader() {
    rm -f "$files"/*
    yes on | env --default-signal "$tagkey" tag --tag nfc "${record[@]}" | head -1
    left_nothing PIPE "${PIPESTATUS[1]}"
}

# Usage: meets_size_limit ARGUMENT...
meets_size_limit() {
    rm -f "$files"/*
    (ulimit -f 8 && exec env --default-signal "$tagkey" "$@")
    left_nothing XFSZ $?
}

record=(--record "$files/record")
both=("${record[@]}" --wav "$files/wav")
for signal in INT TERM HUP QUIT; do
    expect "$signal leaves no draft of run" dies_clean $signal 2 \
        run --tag nfc --seed 1 --latency-us 100000 --jitter-us 100000 "${both[@]}"
    expect "$signal leaves no draft of tag" dies_clean $signal 2 tag --tag nfc "${both[@]}"
done
expect "under nohup, a hang-up costs no record" outlasts_hang_up
expect "a closed pipe leaves no draft" loses_its_reader
# The slot forms' drafts are gone too soon for `kill`, but this signal comes as they are written.
expect "a limit on a file's size leaves no draft of a slot form's run" meets_size_limit \
    run --tag uplink --seed 1 "${record[@]}"
expect "nor of its lab" meets_size_limit lab --tag stream --seed 1 --attack none "${record[@]}"

#!/usr/bin/env bash
# Usage: cli_test.sh TAGKEY VIRTUAL_CARD VIRTUAL_READER
# tagkey enrol, verify, release and keys, through libnfc itself.
tagkey=$(realpath "$1") virtual=$2 other_reader=$3
. sim/card/rig.sh

# Usage: prints_no_key COMMAND...   In none of the ways that a key is written.
prints_no_key() {
    "$@" && ! grep -Ei '[0-9a-f]{16}' "$work/out" "$work/err"
}

is_private() {
    [ "$(stat -c %a "$keys" "$keys"/* | sort -u | xargs)" = '600 700' ]
}

lives() {
    prints_no_key ends 0 enrol && grep -x "enrolled $(uid)" "$work/out" && is_private &&
        has_kept_key && prints_no_key says verified verify && [ "$($JQ -r .uid "$work/out")" = "$(uid)" ] &&
        says not_blank enroll && prints_no_key says released release && card_is blank &&
        says blank verify && says enrolled enrol && has_kept_key && left_off 6 &&
        prints_no_key ends 0 keys && diff "$work/out" - <<<"$(uid) released"$'\n'"$(uid) kept"
}

outlasts_the_reader() {
    on_card says verified verify
}

exports() {
    local key
    key=$(card_key)
    ends 0 keys --export "$(uid | tr a-f A-F | sed 's/../&:/g')" && grep -x "$key" "$work/out" &&
        json_is ".key == \"$key\"" "$tagkey" keys --keys "$keys" --export "$(uid)" --json &&
        prints_no_key ends 0 keys --export "$(uid)" --key-file "$work/key" && grep -x "$key" "$work/key" &&
        ends 1 keys --export 00000000 && grep 'no kept key' "$work/err" &&
        ends 2 keys --export 1234 && grep '8 hex digits' "$work/err"
}

# The copy has the UID and all the public memory.
refuses_a_copy() {
    local card=$work/copy
    sed 's/^key ./key 0/; s/^\(key .\)./\1f/; s/^\(key .*\)....$/\10000/' "$work/card" >"$card" &&
        on_card says wrong_key verify && sed -i 's/^flag 1/flag 0/' "$card" &&
        on_card says uid_taken enrol && card_is blank
}

replaces() {
    sed -i 's/^flag 1/flag 0/' "$card" && on_card says enrolled enrol --replace "$(uid)" && has_kept_key
}

revokes() {
    ends 0 keys --revoke "$(uid)" && says released_key verify && says enrolled enrol && has_kept_key
}

another_store() {
    local keys=$work/other
    says store_failed verify && grep 'no key store at' "$work/err" && [ ! -e "$keys" ] &&
        says not_blank enrol && says unknown_card verify && says unknown_card release && card_is kept
}

# Usage: typing TEXT OPTION...   Enrols on a terminal.
typing() {
    { sleep 2 && printf '%b' "$1"; } |
        $SCRIPT -qec "$(printf '%q ' "$tagkey" enrol --keys "$keys" --timeout 120 "${@:2}")" /dev/null >"$work/out"
}

asks_first() {
    ! typing '' --wait 1 && grep 'Put the card' "$work/out" && grep 'nobody said' "$work/out" &&
        card_is blank && typing '\n' && has_kept_key
}

no_card() {
    local virtual=$other_reader
    with_reader '-m no-tag' says no_card verify --wait 1 && grep 'waiting for a card' "$work/err" &&
        with_reader '-m no-tag' says no_card enrol --wait 3600
}

# Usage: store_refused MESSAGE COMMAND...   After the command has been run on a copy of the store.
store_refused() {
    local good=$keys keys=$work/bad
    rm -rf "$keys" && cp -a "$good" "$keys" && (cd "$keys" && "${@:2}") &&
        ends 1 keys && grep -e "$1" "$work/err"
}

foreign_folder() {
    local keys=$work/documents
    mkdir "$keys" && touch "$keys/letter" && says store_failed enrol &&
        grep 'not a key store' "$work/err" && [ "$(ls "$keys")" = letter ]
}

at_home() {
    mkdir "$work/home" && cp -a "$keys" "$work/home/.tagkey" &&
        HOME=$work/home exits 0 "$tagkey" keys && grep kept "$work/out"
}

bad_card_file() {
    echo 'tagkey-card 2' >"$work/strange" && fails_with 'line 1 is wrong' "$virtual" "$work/strange" &&
        [ "$(cat "$work/strange")" = 'tagkey-card 2' ]
}

expect 'a card is enrolled, verified, released and enrolled again' on_card lives
expect 'its key outlasts the virtual reader' outlasts_the_reader
expect 'keys exports the key that the card has' exports
expect 'a copy with its UID is refused, and is not enrolled' refuses_a_copy
expect 'an erased card replaces its key when that is asked for' replaces
expect 'a revoked card is refused, and can be enrolled again' on_card revokes
expect "another's store knows nothing of it" on_card another_store
expect 'the store is in the home folder by default' at_home
expect 'a damaged file is named' store_refused 'is damaged: line 1' sed -i '1s/.$//' "$(uid)"
expect 'so is an empty one' store_refused 'is damaged' truncate -s 0 "$(uid)"
expect 'a later format is refused' store_refused 'knows only' sed -i s/1/2/ format
expect 'so is a store that others can enter' store_refused 'mode 700' chmod 755 .
expect 'and a folder of other files' foreign_folder
expect 'with no card, verify waits and enrol does not' no_card
expect 'with no reader, the outcome says so' says reader_failed verify
expect 'nor is a key given that would not be secure' says no_key_fits enrol --eve-noise 0.0001
card=$work/second expect 'on a terminal, enrol asks first' on_card asks_first
aside "a card's file in another format is left alone" bad_card_file

#!/usr/bin/env bash
# Usage: test.sh TAGKEY VIRTUAL_READER
# `tagkey pair --tag nfc` and `tagkey dump`, through libnfc itself.
tagkey=$(realpath "$1") virtual=$2
. sim/reader/rig.sh
mkdir "$work/keys"
key=$work/keys/key
pair=("$tagkey" pair --tag nfc --timeout 120 --key-file "$key")
dump=("$tagkey" dump --timeout 120 --output "$key")

no_file() {
    [ -z "$(ls -A "$work/keys")" ]
}

# Usage: refused MESSAGE COMMAND...
refused() {
    run 1 "${@:2}" && grep -e "$1" "$work/err" && no_file
}

refused_and_off() {
    refused "$@" && left_off
}

is_tags_key() {
    await "^tag key *$(cat "$key")\$" "$work/reader" && [ "$(stat -c %a%s "$key")" = 60017 ]
}

pairs_twice() {
    run 0 "${pair[@]}" --json && is_tags_key && left_off &&
        $JQ -e ".outcome == \"agreed\" and .reader_key == \"$(cat "$key")\" and
            .link_error == null and .reader == env.LIBNFC_DEVICE" "$work/out" &&
        [ "$(grep -c '^tag key' "$work/reader")" -le "$($JQ .tries "$work/out")" ] &&
        run 1 "${pair[@]}" && grep -e --force "$work/err" &&
        local name=$LIBNFC_DEVICE && LIBNFC_DEVICE=$nothing &&
        run 0 "${pair[@]}" --force --reader "$name" && is_tags_key && left_off 2 &&
        grep -F "$(cat "$key")" "$work/out" && rm "$key"
}

# 2,000 fair bits have 1,000 ones, give or take 22.
dumps() {
    run 0 "${dump[@]}" --samples 2000 && left_off && od -An -v -tu1 -w1 "$key" |
        awk '{ n[$1]++ } END { exit !(NR == 2000 && n[0] + n[1] == NR && n[0] > 850 && n[1] > 850) }' &&
        rm "$key"
}

# Usage: while_waiting SIGNAL COMMAND...   Runs it beside a pairing that waits, then signals that.
while_waiting() {
    local client
    for _ in 1 2 3 4 5; do
        : >"$work/waiting"
        "${pair[@]}" --wait 600 2>>"$work/waiting" &
        client=$!
        await ^tagkey: "$work/waiting" && grep 'waiting for a tag' "$work/waiting" && break
    done
    "${@:2}"
    local code=$?
    kill "-$1" "$client"
    wait "$client"
    echo "exit $?" >>"$work/waiting"
    return $code
}

busy_and_interrupted() {
    while_waiting INT fails_with 'is busy' "$tagkey" pair --tag nfc &&
        grep interrupted "$work/waiting" && grep 'exit 1$' "$work/waiting" && no_file && left_off
}

outlives_a_killed_client() {
    while_waiting KILL true && grep 'exit 137' "$work/waiting" && await ^client "$work/reader" &&
        rm "$work"/keys/* && refused 'no tag came' "${pair[@]}" --wait 1
}

# Root may open anything, so it drops that right.
forbidden() {
    local plainly=()
    [ "$EUID" != 0 ] || plainly=(setpriv --bounding-set '-dac_override,-dac_read_search')
    chmod 0 "${LIBNFC_DEVICE#*:}" && refused 'no permission' "${plainly[@]}" "${pair[@]}"
}

none_found() {
    (unset LIBNFC_DEVICE && refused 'no reader found' "${pair[@]}" --json) &&
        $JQ -e '.reader_key == null and (.link_error | test("no reader"))' "$work/out"
}

expect 'clients pair in turn, and store the key that the tag has' with_reader '' pairs_twice
expect 'dump writes a byte for each bit' with_reader '' dumps
expect 'dump needs a file' fails_with --output "$tagkey" dump
# A reader in libnfc's own files would be found, and it is not the test's to touch.
grep -qs '^[^#]*connstring' /etc/nfc/libnfc.conf /etc/nfc/devices.d/* ||
    expect 'no reader is found' none_found
expect 'no reader is at the port' refused 'no reader at' "${pair[@]}"
expect 'a file is no reader' fails_with 'no PN532 answers' "${pair[@]}" --reader "pn532_uart:$work/reader"
expect 'a driver with no flags is refused' refused 'tell silence' "${pair[@]}" --reader none:0
expect 'so is another chip' with_reader '-m pn533' refused_and_off 'not a PN532' "${pair[@]}"
expect 'a port without permission' with_reader '' forbidden
expect 'a busy reader, and Ctrl-C' with_reader '-m no-tag' busy_and_interrupted
expect 'no tag, after a client was killed' with_reader '-m no-tag' outlives_a_killed_client
expect 'an ordinary card' with_reader '-m card' refused_and_off 'ordinary card' "${pair[@]}"
expect 'a lifted tag' with_reader '-m lifted' refused_and_off lifted "${pair[@]}"
expect 'Eve is caught' with_reader '-a flip' refused_and_off 'did not accept' "${pair[@]}"
expect 'an unplugged reader' with_reader '-m unplugged' refused unplugged "${pair[@]}"

#!/usr/bin/env bash
# Usage: board_test.sh TAGKEY TAGKEY_WITHOUT_LIBNFC CABLE FOLDER_OF_VIRTUAL_BOARDS
# The program on a board that has its own reader, as the user of one types it: with no --port.
# A test that runs only the second program is an aside.
tagkey=$1 bare=$2 cable=$3 boards=$4
. sim/board/rig.sh
. sim/board/usb.sh
. sim/cli/selftest_rig.sh
export HOME=$work/home LIBNFC_AUTO_SCAN=false LIBNFC_INTRUSIVE_SCAN=false
unset LIBNFC_DEVICE LIBNFC_DEFAULT_DEVICE
mkdir "$HOME" "$work/files"
file=$work/files/file
selftest=(selftest --json --seconds 3600 --pairings 1)

# A reader in libnfc's own files would be found first, and it is not the test's to touch.
grep -qs '^[^#]*connstring' /etc/nfc/libnfc.conf /etc/nfc/devices.d/* && tagkey=$bare

# Usage: ends CODE COMMAND [OPTION]...
ends() {
    exits "$1" "$tagkey" "$2" "${patience[@]}" "${@:3}" </dev/null
}

# Usage: gives CODE JQ_CONDITION COMMAND [OPTION]...
gives() {
    ends "$1" "${@:3}" --json && reports "$2"
}

no_file() {
    [ -z "$(ls -A "$work/files")" ]
}

# Usage: says CODE MESSAGE COMMAND [OPTION]...
says() {
    ends "$1" "${@:3}" && grep -e "$2" "$work/err" && no_file
}

# Usage: struck 'FAULT KIND NTH PLACE' COMMAND [OPTION]...   It fails, on a cable with that fault.
struck() {
    # shellcheck disable=SC2086
    exits 1 "$cable" "$port" $1 "$tagkey" "$2" "${patience[@]}" "${@:3}" </dev/null && no_file
}

# Usage: struck_says 'FAULT KIND NTH PLACE' MESSAGE COMMAND [OPTION]...
struck_says() {
    struck "$1" "${@:3}" && grep -e "$2" "$work/err"
}

# Usage: struck_fails 'FAULT KIND NTH PLACE' LINE MESSAGE   Of selftest's lines, just that one.
struck_fails() {
    struck "$1" "${selftest[@]}" && failed_lines "$2" && line_is "$2" ".text | test(\"$3\")"
}

plug_board_in() {
    ln -sf "$port" "$TAGKEY_DEV/ttyUSB1"
}

# ---- No board ----

finds_nothing() {
    says 1 'no board found.*--port.*\(no reader found\|without libnfc\)' "$@" && grep ttyUSB3 "$work/err"
}

selftest_finds_nothing() {
    ends 1 "${selftest[@]}" && failed_lines found && line_is found '.text | test("no board found")'
}

plug_in 2-1 10c4 ea60 ttyUSB3
expect 'no board, for pair' says 1 'no board found' pair
expect 'nor a reader, for pair --tag nfc' finds_nothing pair --tag nfc
expect 'for enrol' finds_nothing enrol
expect 'for dump' finds_nothing dump --output "$file"
expect 'for selftest' selftest_finds_nothing
tagkey=$bare aside 'a build without libnfc says so' says 1 'no board found.*without libnfc' verify
expect '--port with --reader' says 2 'is for a board, and --reader' pair --port a --reader b
expect '--port with --gain' says 2 'is for a board, and --gain' verify --port a --gain 48
expect '--attack with --reader' says 2 'attack is for a board' enrol --attack fill --reader b
expect 'too short a QUIET to whisper' says 2 'needs --quiet 3' enrol --whisper --quiet 2
plug_in 1-1 0403 6010 ttyUSB0 ttyUSB1

# ---- The tag ----

pairs() {
    tagkey=$bare ends 0 pair --key-file "$file" && [ ! -s "$work/err" ] &&
        grep "^reader key  $(cat "$file")\$" "$work/out" && grep '^tag  *accepted; Eve added no' "$work/out" &&
        grep ^confirmed "$work/out" && rm "$file"
}

catches_eve() {
    gives 1 '.outcome == "aborted" and .reader_key == null and .link_error == null and .eve_sent and
        .eve_caught and .tag_state == "refused"' pair --attack fill --key-file "$file" &&
        grep 'Eve was caught' "$work/err" && no_file && wait_until lit ready alarm
}

# The cable changes a bit of the key that the board reads out.
notices_another_key() {
    struck 'forge c3 1 5' pair --json --key-file "$file" &&
        reports '.outcome == "broken" and .reader_key == null and (.confirmed | not)'
}

# 2,000 fair bits have 1,000 ones, give or take 22.
dumps() {
    gives 0 '.outcome == "dumped" and .samples == 2000' dump --output "$file" "$@" &&
        od -An -v -tu1 -w1 "$file" |
        awk '{ n[$1]++ } END { exit !(NR == 2000 && n[0] + n[1] == NR && n[0] > 850 && n[1] > 850) }' &&
        rm "$file"
}

forbidden() {
    local mode code
    mode=$(stat -c %a "$port")
    cp "$tagkey" "$work/tagkey" && chmod 0 "$port"
    exits 1 unprivileged "$work/tagkey" pair && grep 'no permission' "$work/err"
    code=$?
    chmod "$mode" "$port"
    return $code
}

prefers_a_reader() {
    LIBNFC_DEVICE=pn532_uart:$work/nothing says 1 'no reader at' pair --tag nfc
}

the_tag() {
    plug_board_in
    aside 'pair finds the board and its tag, with no libnfc' pairs
    expect 'so does pair --tag nfc, where libnfc finds no reader' gives 0 '.tag == "nfc" and .confirmed and
        .tag_state == "accepted" and (.whisper | not) and (.port | endswith("ttyUSB1"))' pair --tag nfc
    expect 'and it says that this is no reader' grep 'this is the demo board on .*ttyUSB1' "$work/err"
    [ "$tagkey" = "$bare" ] || expect 'but a reader comes first' prefers_a_reader
    expect 'Eve is caught' catches_eve
    expect "a key that is not the tag's is not given out" notices_another_key
    expect 'dump reads its rings' dumps --samples 2000 --port "$port"
    expect 'and restarts them' dumps --restarts 2
    expect 'another form' says 2 'has the NFC tag, not --tag stream' pair --tag stream
    expect "another form's option" says 2 'does not apply to the NFC tag, which this board has' pair --skew 0
    expect "another form's attack" says 2 'needs fill' pair --attack flood
    expect 'another key size' says 2 'makes a 64-bit key' pair --key-bits 128 --key-file "$file"
    expect 'another QUIET' says 2 'has QUIET = 8' dump --quiet 7 --output "$file"
    expect 'whispering' says 2 'does not whisper' selftest --whisper
    expect 'enrol needs the card' gives 1 '.reason | test("holds the NFC tag.*CARD=yes")' enrol
    expect 'no permission' forbidden
    expect 'a board that never answers' struck_says 'cut 80 0 0' 'program it again' pair --tag nfc --timeout 1
    expect 'the cable is pulled in a pairing' struck_says 'unplug c2 3 0' unplugged pair --key-file "$file"
    expect 'and in a dump' struck_says 'unplug c2 5 0' unplugged dump --output "$file"
    expect 'and in selftest' struck_fails 'unplug c2 3 0' link unplugged
    # Bit 6 of the reply to a wait is the light that shows Eve caught.
    expect 'selftest fails an Eve who is not shown caught' struck_fails 'forge c1 0 6' eve caught
    expect 'Ctrl-C in a dump' struck_says 'interrupt c2 5 0' interrupted dump --output "$file"
}

# ---- The card, which whispers ----

passes_blank() {
    ends 0 "${selftest[@]}" && failed_lines && tells_no_secret && line_is eve '.result == "ok"' &&
        line_is cipher '.result == "ok"' && line_is found '.text | test("the card: a 128-bit key, QUIET = 8, whispering")' &&
        line_is field '.holds == "blank_card"' && line_is beacons '(.period_us - 4824 | fabs) < 10' &&
        gives 1 '.outcome == "blank" and .card_state == "blank"' verify
}

enrols_and_verifies() {
    tagkey=$bare ends 0 enrol && grep ^enrolled "$work/out" && grep 'until the board loses power' "$work/out" &&
        gives 0 '.outcome == "verified" and .card_state == "kept"' verify
}

passes_enrolled() {
    ends 0 "${selftest[@]}" && tells_no_secret && line_is field '.holds == "enrolled_card"' && ends 0 verify
}

the_card() {
    plug_board_in
    expect 'pair needs the tag' says 1 "holds the card. Run 'tagkey enrol'" pair --key-file "$file"
    expect 'selftest passes a blank card, and leaves it blank' passes_blank
    expect 'enrol and verify find the board and its card' enrols_and_verifies
    expect 'selftest leaves it enrolled' passes_enrolled
    expect 'Eve is not blamed for that' says 1 'release. makes it blank' enrol --attack fill
    expect 'dump needs it blank' says 1 'tagkey release' dump --output "$file"
}

replaces_its_key() {
    gives 1 '.outcome == "uid_taken"' enrol && grep 'loses its key with the cable.*--replace' "$work/err" &&
        ends 0 enrol --replace "$($JQ -r .uid "$work/out")"
}

the_card_plugged_in_again() {
    plug_board_in
    expect 'Eve is caught in an enrolment' gives 1 '.eve_caught and .card_state == "blank"' enrol --attack fill
    expect 'a card that lost its key with the cable' replaces_its_key
    expect 'release makes it blank' gives 0 '.outcome == "released" and .card_state == "blank"' release
}

# ---- Rings that do not run, and a slot form ----

finds_them_stuck() {
    ends 1 "${selftest[@]}" && failed_lines draws source pairings && line_is source '.text | test("stuck")' &&
        line_is eve '.result == "note"'
}

stopped_rings() {
    plug_board_in
    expect 'selftest finds the rings stopped' finds_them_stuck
    expect 'so does pair, and the tag agrees' gives 1 '.source_stuck and (.reason | test("stuck"))' pair
    expect 'they leave no restart file' says 1 stuck dump --restarts 2 --output "$file"
}

passes_slot_form() {
    ends 0 "${selftest[@]}" && tells_no_secret && line_is pairings '.agreed == 1' && line_is eve '.result == "ok"'
}

a_slot_form() {
    plug_board_in
    expect 'selftest passes a slot form' passes_slot_form
    # The tag's result has 64 bits of a message, two of its state, and then whether Eve sent.
    expect 'but not with a wrong message' struck_fails 'forge c3 0 3' pairings 'does not hold'
    expect 'nor with an Eve who sent nothing' struck_fails 'forge c3 0 66' eve 'added no energy'
    expect 'it is not the NFC tag' says 2 'holds the uplink.*Leave --tag out' pair --tag nfc --port "$port"
    expect 'which may be on a reader that is not plugged in' says 1 'uplink.*no NFC reader' pair --tag nfc
    expect 'nor has it its options' says 2 'does not apply to the uplink, which this board has' pair --quiet 8
    expect 'nor its attack' says 2 inject-guided pair --attack fill
    expect 'nor raw bits' says 1 'holds the uplink.*TAG=nfc' dump --output "$file"
}

with_board the_tag "$boards/virtual-nfc"
with_board the_card "$boards/virtual-card-whisper"
with_board the_card_plugged_in_again "$boards/virtual-card"
with_board stopped_rings "$boards/virtual-nfc-stopped"
with_board a_slot_form "$boards/virtual-uplink"

# shellcheck shell=bash
# Sourced by the tests that use the virtual reader. They set $virtual first.
. sim/tap.sh

# libnfc must see no device but the test's own.
nothing=pn532_uart:$work/nothing
export LIBNFC_AUTO_SCAN=false LIBNFC_INTRUSIVE_SCAN=false LIBNFC_DEVICE=$nothing
# Nor must the search for a board.
export TAGKEY_SYSFS=$work/nothing TAGKEY_DEV=$work/nothing

# Usage: await PATTERN FILE [COUNT]   Until so many lines match.
await() {
    for _ in {1..2400}; do
        [ "$(grep -c -e "$1" "$2")" -ge "${3:-1}" ] && return
        sleep 0.05
    done
    return 1
}

# Usage: with_reader OPTIONS COMMAND...   Runs it with a new virtual reader as libnfc's one device.
with_reader() {
    : >"$work/reader"
    # shellcheck disable=SC2086
    "${virtual:?}" $1 >>"$work/reader" &
    local process=$! code=1
    trap 'kill $process; exit 1' INT TERM
    await ^Its "$work/reader" && LIBNFC_DEVICE=$(awk 'NR == 1 { print $NF }' "$work/reader") &&
        "${@:2}" && code=0
    kill "$process"
    LIBNFC_DEVICE=$nothing
    return $code
}

# Usage: left_off [CLIENTS]   So many have left, all with the field off.
left_off() {
    await ^client "$work/reader" "${1:-1}" && ! grep 'field on' "$work/reader"
}

# To open a reader, libnfc and nfcpy allow a fraction of a second, which a busy machine can miss.
# Usage: opening PATTERN COMMAND...   Repeats the command while its output matches.
opening() {
    local code
    for _ in 1 2 3 4 5; do
        "${@:2}" >"$work/opening" 2>&1
        code=$?
        grep -q -e "$1" "$work/opening" || break
    done
    cat "$work/opening"
    return $code
}

# Usage: run CODE COMMAND...   For a command that opens the reader with tagkey.
run() {
    opening 'no PN532 answers' exits "$@"
}

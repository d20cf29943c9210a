#!/usr/bin/env bash
# Usage: fault_test.sh TAGKEY CABLE VIRTUAL_BOARD
# Each fault of the port or the cable gives its message and no key, and one board outlives them all.
tagkey=$1 cable=$2 virtual=$3
. sim/board/rig.sh
mkdir "$work/keys"

# Usage: fails MESSAGE COMMAND...
fails() {
    rm -f "$work"/keys/*
    exits 1 "${@:2}" && grep -E "^tagkey: .*($1)" "$work/err" &&
        reports ".outcome == \"aborted\" and .reader_key == null and .message == null and
            (.link_error | test(\"$1\"))" && [ -z "$(ls "$work/keys")" ]
}

# Usage: struck MESSAGE FAULT KIND NTH PLACE [OPTION]...
struck() {
    fails "$1" "$cable" "$port" "${@:2:4}" "$tagkey" pair --json --key-file "$work/keys/key" \
        "${short[@]}" "${patience[@]}" "${@:6}"
}

# Usage: survives MESSAGE FAULT KIND NTH PLACE [OPTION]...
survives() {
    honestly struck "$@" && agrees "${short[@]}"
}

interrupted() {
    struck interrupted interrupt 82 1 0 && lit ready distil alarm && agrees "${short[@]}"
}

# The board is left with a long request, and is still answering it when the next host comes.
killed() {
    exits 137 "$cable" "$port" kill 82 2 0 "$tagkey" pair "${patience[@]}" && agrees "${short[@]}"
}

# Usage: agrees_by [COMMAND...]   The host, run by that command, finds the board and agrees.
agrees_by() {
    honestly exits 0 "$@" "$tagkey" pair --json "${patience[@]}" "${short[@]}" && agreed
}

no_permission() {
    local mode
    mode=$(stat -c %a "$port")
    cp "$tagkey" "$work/tagkey"
    chmod 0 "$port"
    fails 'no permission' unprivileged "$work/tagkey" pair --json --port "$port"
    local code=$?
    chmod "$mode" "$port"
    return $code
}

# Usage: with_lock NAME PROCESS COMMAND...   Runs it while minicom's lock file, made $when, is there.
with_lock() {
    printf '%s' "${2:+     $2 minicom user}" >"$TAGKEY_LOCKS/LCK..$1"
    touch -d "${when:-now}" "$TAGKEY_LOCKS/LCK..$1"
    "${@:3}"
    local code=$?
    rm "$TAGKEY_LOCKS/LCK..$1" && return $code
}

lock_files() {
    local link=$TAGKEY_DEV/serial/by-id/usb-FTDI_Dual-if01 name=serial_by-id_usb-FTDI_Dual-if01 ended
    local refused=(fails 'in use.*LCK' "$tagkey" pair --json "${patience[@]}" --port)
    mkdir -p "${link%/*}" && ln -s "$port" "$link" && ln -s "$port" "$TAGKEY_DEV/ttyS9"
    ended=$(sh -c 'echo $$')
    when=yesterday expect "a lock file" with_lock "${port##*/}" $$ "${refused[@]}" "$port"
    expect "a lock file, and a link to its port" with_lock ttyS9 $$ "${refused[@]}" "$link"
    expect "a lock file on a link" with_lock $name $$ "${refused[@]}" "$port"
    when='4 seconds' expect "a new lock file with no process in it yet" with_lock ttyS9 '' "${refused[@]}" "$port"
    when='6 seconds ago' expect "an old empty lock file, a stale one and another port's do not count" \
        with_lock $name '' with_lock ttyS9 "$ended" with_lock ttyS8 $$ agrees "${short[@]}"
}

# Usage: lists MESSAGE PATTERN PORTS   With no --port, just these ports have lines with that pattern.
lists() {
    fails "$1" "$tagkey" pair --json &&
        [ "$(grep -F "$2" "$work/err" | grep -Eo 'ttyUSB.|cu\.usbserial-.' | xargs)" = "$3" ]
}

discovery() {
    expect "discovery: nothing plugged in" fails 'no board found' "$tagkey" pair --json
    plug_in 2-1 10c4 ea60 ttyUSB3 ttyUSB4
    expect "discovery: other devices are listed" lists 'no board found' 'not a board' 'ttyUSB3 ttyUSB4'
    plug_in 1-1 0403 6010 ttyUSB0 ttyUSB1
    plug_in 1-2 0403 6001 ttyUSB2
    ln -s "$port" "$TAGKEY_DEV/ttyUSB1"
    expect "discovery: the board among other devices" and_reports '.port | endswith("/ttyUSB1")' agrees_by
    plug_in 1-3 0403 6010 ttyUSB5 ttyUSB6
    expect "discovery: two boards are listed" lists 'choose one with --port' 'may be a board)' 'ttyUSB1 ttyUSB6'
    touch "$TAGKEY_DEV"/cu.usbserial-{0,1}
    expect "discovery: without sysfs, ports are listed by name" \
        without_sysfs lists 'name a port with --port' '(unknown' 'cu.usbserial-0 cu.usbserial-1 ttyUSB1'
}

faults() {
    local soon=(--timeout 1) to='on the way to' from='on the way from' late='did not finish'
    expect "no such port" fails 'no such port' "$tagkey" pair --json --port "$work/\"no\" port"
    expect "a file is no port" fails 'not a serial port' "$tagkey" pair --json --port "$work/err"
    expect "no permission" no_permission
    expect "a locked port" struck 'in use' lock 0 0 0
    expect "a port in exclusive mode" struck 'in use' exclusive 0 0 0
    lock_files
    expect "a silent device" struck 'no answer' cut 80 0 0 "${soon[@]}"
    expect "a device that echoes" struck 'not a tagkey board' echo 80 0 0 "${soon[@]}"
    expect "a device that babbles" struck 'not a tagkey board' babble 0 0 0 "${soon[@]}"
    expect "another protocol version" survives 'version 5' forge c0 0 2
    expect "an impossible tag" survives impossible forge c0 0 8
    expect "a message under another key" survives 'does not decrypt' forge c3 1 63

    for fault in lose repeat change; do
        expect "$fault a byte of the settings" survives "$to" $fault 81 1 15
        expect "$fault a byte of a request" survives "$to" $fault 82 1 20
        expect "$fault a byte of a reply" survives "$from" $fault c2 1 20
        expect "$fault a byte of the result" survives "$from" $fault c3 1 6
    done
    expect "lose a request's first byte" survives "$to" lose 82 1 0
    expect "lose a request's last byte" survives "$late" lose 82 1 -1 --timeout 3
    expect "lose a reply's last byte" survives "$late" lose c2 1 -1 --timeout 3
    expect "a damaged hello is repeated" agrees_by "$cable" "$port" lose c0 1 3
    expect "the cable is unplugged" survives unplugged unplug c2 1 0
    expect "Ctrl-C, which raises the tag's alarm" interrupted
    expect "a host that is killed" killed
    head -c 3000 "$tagkey" >"$port"
    expect "junk sent to the board" agrees "${short[@]}"
    discovery
}

. sim/board/usb.sh
with_board faults "$virtual"

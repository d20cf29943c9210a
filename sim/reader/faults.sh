#!/usr/bin/env bash
# Usage: faults.sh TAGKEY VIRTUAL_READER VIRTUAL_CARD
# A reader's settings, its faults and its serial line, through libnfc itself. A pairing drives the
# chip by its registers and a tap goes through libnfc's documented calls, so both are tried.
tagkey=$(realpath "$1") virtual_tag=$2 virtual_card=$3
. sim/reader/rig.sh

# Usage: on_tag|on_card OPTIONS COMMAND...
on_tag() {
    virtual=$virtual_tag with_reader "$@"
}

on_card() {
    virtual=$virtual_card with_reader "-t $1 $work/card" "${@:2}"
}

# Usage: ends CODE COMMAND [OPTION]...   Of tagkey's.
ends() {
    local own=(--keys "$work/keys")
    [ "$2" != pair ] || own=(--tag nfc)
    [ "$2" != dump ] || own=(--output "$work/dump" --samples 510 --force)
    run "$1" "$tagkey" "$2" "${own[@]}" --timeout 120 "${@:3}" </dev/null
}

# Usage: says WORD COMMAND [OPTION]...   It succeeds, and prints that.
says() {
    ends 0 "${@:2}" && grep "^$1" "$work/out"
}

# Usage: blames PATTERN COMMAND [OPTION]...   It fails with that message, and leaves the field off.
blames() {
    ends 1 "${@:2}" && grep -e "$1" "$work/err" && ! grep unplugged "$work/err" && left_off 1
}

# Usage: on_both_paths MISHAP PATTERN
on_both_paths() {
    on_tag "-m $1" blames "$2" pair && on_card "-m $1" blames "$2" verify
}

# Usage: while_waiting MISHAP PATTERN   The fault ends a wait of ten minutes.
while_waiting() {
    on_tag "-m no-tag -m $1" blames "$2" pair --wait 600 &&
        on_tag "-m no-tag -m $1" blames "$2" verify --wait 600
}

# Usage: needs_gain COMMAND   Of a far tag or card.
needs_gain() {
    ends 1 "$1" --wait 1 && grep -i 'no tag\|no card' "$work/err" && ends 0 "$1" --gain 48
}

far_tag() {
    needs_gain pair && ends 0 dump --gain 48
}

far_card() {
    ends 0 enrol --gain 48 && needs_gain verify && ends 0 release --gain 48
}

# Noise may also break the opening silence, or the driver's own trial of it.
noise_goes_with_gain() {
    blames 'only noise\|is noisy' pair --wait 600 && ends 1 pair --gain 23 --wait 1 && grep 'no tag came' "$work/err"
}

bad_gains() {
    ends 2 pair --gain 40 && grep '18, 23, 33, 38, 43 or 48' "$work/err" &&
        ends 1 verify --gain 48 --reader none:0 && grep "only a PN532's gain" "$work/err" &&
        on_tag '-m pn533' blames "only a PN532's gain" verify --gain 48
}

colons() {
    local port=$work/pci-0000:00:14.0-usb-0:2:1.0-port0
    ln -s "${LIBNFC_DEVICE#*:}" "$port" && ln -s "$port" "$work/usb-0:2" && : >"$work/a:b" &&
        ends 0 dump --reader "pn532_uart:$port" && ends 0 dump --reader "pn532_uart:$port:115200" &&
        ends 0 dump --reader "pn532_uart:$work/usb-0:2" &&
        ends 1 dump --reader "pn532_uart:$port-not" && grep -F "no reader at $port-not:" "$work/err" &&
        ends 1 dump --reader "pn532_uart:$work/a:b" && grep 'has a colon' "$work/err"
}

sent_nothing_more() {
    await ^client "$work/reader" && grep hangs "$work/reader" && ! grep 'sent more' "$work/reader"
}

# Usage: times_out COMMAND
times_out() {
    ends 1 "$1" --timeout 2 && grep 'gave no answer in 2 s' "$work/err" && sent_nothing_more
}

# Usage: stops_on_a_signal COMMAND [OPTION]...   Its time-out is an hour, so only the signal can end
# it before `timeout` kills it.
stops_on_a_signal() {
    local client
    for _ in 1 2 3 4 5; do
        : >"$work/err"
        timeout -s KILL 60 "$tagkey" "$@" --timeout 3600 </dev/null 2>>"$work/err" &
        client=$!
        while kill -0 "$client" && ! grep -q hangs "$work/reader"; do sleep 0.05; done
        grep -q 'no PN532 answers' "$work/err" || break
    done
    kill -TERM "$client"
    wait "$client"
    [ $? = 1 ] && grep interrupted "$work/err" && ! grep Sanitizer "$work/err" && sent_nothing_more
}

expect 'a card is enrolled on a reader that another program has used' on_card '-m used' says enrolled enrol
expect 'and verified' on_card '-m used' says verified verify
expect 'a reset in a pairing is named' on_tag '-m reset' blames 'has reset' pair
expect 'so is one while waiting' on_tag '-m no-tag -m reset-idle' blames 'has reset' pair
expect 'overheating' on_both_paths overheated 'error 0x0d: it has overheated'
expect 'over-current' on_both_paths over-current 'error 0x2d: .* too much current'
expect 'a status that refuses' on_both_paths wrong-context 'error 0x27: its firmware refuses'
expect 'a syntax error' on_both_paths syntax-error 'a refusal of the command'
expect 'a spoilt preamble' on_both_paths bad-preamble 'was corrupt'
expect 'a spoilt checksum' on_both_paths bad-checksum 'was corrupt'
expect 'overheating while waiting' while_waiting overheated 0x0d
expect 'a spoilt frame while waiting' while_waiting bad-preamble 'was corrupt'
expect 'a reader that hangs in a pairing times out' on_tag '-m hung' times_out pair
expect 'and in a tap' on_card '-m hung' times_out verify
expect 'a signal ends a pairing on it' on_tag '-m hung' stops_on_a_signal pair --tag nfc
expect 'and a tap' on_card '-m hung' stops_on_a_signal verify --keys "$work/keys"
expect 'a stuck source is named' on_tag '-m stuck' blames stuck pair
expect 'noise is named, and less gain cures it' on_tag '-m no-tag -m noisy' noise_goes_with_gain
expect 'more gain reaches a far tag' on_tag '-m far' far_tag
rm -rf "$work/card" "$work/keys"
expect 'and a far card' on_card '-m far' far_card
expect 'a gain that cannot be set is refused' bad_gains
expect 'a port with colons' on_tag '' colons

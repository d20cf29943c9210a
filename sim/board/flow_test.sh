#!/usr/bin/env bash
# Usage: flow_test.sh BOARD BITSTREAM SOURCE...
# What `make bitstream` and `make prog` do with TAG and when things go wrong, and the board's lint.
board=$1 bitstream=$2
shift 2
unset TAG CARD WHISPER
. sim/tap.sh
. sim/board/usb.sh

misses_timing() {
    mkdir "$work/build" && cp "$bitstream" "$work/build" &&
        fails_with FAIL synth/board/bitstream.sh "$board" buffered "$work/build" 50 "$@" &&
        [ -z "$(find "$work/build" -name '*.bin' -o -name '*.asc')" ]
}

programs() {
    ICEPROG='echo flashed' synth/board/prog.sh "$bitstream" | grep -Fx "flashed $bitstream"
}

# Usage: ends_with LEVEL   Programs with an iceprog that reports as the real one does, and exits 0.
ends_with() {
    printf '#!/bin/sh\nprintf "%s" >&2\n' \
        "init..\ncdone: high\nreset..\ncdone: low\nVERIFY OK\ncdone: $1\nBye.\n" >"$work/iceprog"
    ICEPROG="sh $work/iceprog" synth/board/prog.sh "$bitstream"
}

does_not_start() {
    fails_with 'did not start' ends_with low && ! grep 'is programmed' "$work/out"
}

dry_run() {
    env -u MAKEFLAGS -u MAKELEVEL -u BOARD make -n JOBS=1 BUILD="$work/dry" "$@"
}

# Usage: uses FILE ARGUMENT...   The last thing that make would do is to that file.
uses() {
    dry_run "${@:2}" | tail -n 1 | grep -E "$1\$"
}

builds_the_program() {
    dry_run prog BOARD=hx8k CARD=yes | grep -e "-o $work/dry/tagkey\$"
}

lints() {
    "$VERILATOR" --lint-only -Wall --default-language 1364-2005 --top-module "$@"
}

expect "the buffered board passes Verilator's lint" lints tk_board "$@"
expect "so does the stream's, with spare LEDs" lints tk_board_top -GFORM=1 -GLEDS=8 "$@"
expect "and the uplink's, with no button" lints tk_board_top -GFORM=2 -DTK_NO_BUTTON "$@"
expect "and the NFC tag's" lints tk_board_nfc "$@"
expect "and the tag's beside its reader" lints tk_board_desk "$@"
expect "and the whispering card's" lints tk_board_desk -GCARD=1 -GWHISPER=1 "$@"
expect "the released top for the coil alone still synthesises" "$YOSYS" -q -p \
    "read_verilog -DTK_PLL_CORE $*; synth_ice40 -top tk_board_nfc_top"
expect "a fourth form is refused" fails_with tk_error_FORM lints tk_board -GFORM=3 "$@"
expect "the summary has cells, RAM blocks and clock" \
    grep -E '[0-9]+ logic cells, [1-9][0-9]* of [0-9]+ RAM.* [0-9.]+ MHz' "${bitstream%/*}/summary.txt"
expect "a timing miss fails and leaves no bitstream" misses_timing "$@"
for name in '' ice; do
    expect "BOARD=$name is refused with the list" fails_with 'The boards are: .*icebreaker' dry_run bitstream ${name:+BOARD=$name}
done
expect "prog takes the buffered tag by default" uses /hx8k/tagkey.bin prog BOARD=hx8k
expect "prog takes TAG" uses /hx8k-uplink/tagkey.bin prog BOARD=hx8k TAG=uplink
TAG=stream expect "also from the environment" uses /hx8k-stream/tagkey.bin prog BOARD=hx8k
TAG=v1.2 expect "where one that names no tag is ignored" uses /hx8k/tagkey.bin prog BOARD=hx8k
expect "virtual-board takes TAG" uses /virtual-stream virtual-board TAG=stream
expect "and TAG=nfc" uses /virtual-nfc virtual-board TAG=nfc
expect "and CARD and WHISPER" uses /virtual-card-whisper virtual-board CARD=yes WHISPER=yes
expect "prog takes CARD" uses /hx8k-card/tagkey.bin prog BOARD=hx8k CARD=yes
expect "and WHISPER" uses /hx8k-nfc-whisper/tagkey.bin prog BOARD=hx8k TAG=nfc CARD=no WHISPER=yes
CARD=card.txt expect "a card's file in the environment is ignored" uses /hx8k-nfc/tagkey.bin prog BOARD=hx8k TAG=nfc
for option in CARD={card.txt,,'yes yes'} WHISPER=1; do
    expect "$option is refused" fails_with 'must be yes or no' dry_run prog BOARD=hx8k TAG=nfc "$option"
done
expect "a slot form is no card" fails_with 'does not go with' dry_run virtual-board TAG=stream CARD=yes
expect "and cannot whisper" fails_with 'cannot whisper' dry_run virtual-board WHISPER=yes
expect "prog also builds the program that it tells you to run" builds_the_program

expect "prog gives iceprog the bitstream" programs
expect "prog succeeds if the FPGA starts" ends_with high
expect "prog fails if it does not" does_not_start
expect "prog needs no sysfs" without_sysfs ends_with high
export ICEPROG=false
expect "without sysfs it does not claim that the board is missing" \
    without_sysfs fails_with 'iceprog failed' synth/board/prog.sh "$bitstream"
cp synth/board/prog.sh "$work"
node=$TAGKEY_DEV/bus/usb/001/007
plug_in 1-2 0403 6001
expect "prog explains a missing board" fails_with 'No board found' "$work/prog.sh" "$bitstream"
plug_in 1-7 0403 6010
install -m 444 /dev/null "$node"
expect "prog explains a missing permission" \
    fails_with '0403.*GROUP="plugdev"' unprivileged "$work/prog.sh" "$bitstream"
chmod 666 "$node"
expect "prog explains any other failure" fails_with 'was found' unprivileged "$work/prog.sh" "$bitstream"

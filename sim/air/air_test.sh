#!/usr/bin/env bash
# Usage: air_test.sh PLAY TAGKEY MAKE_TRAFFIC MAKE_FIELD
# The field as a WAV file: one that the program writes, and ordinary readers', played into the RTL.
. sim/tap.sh
play=$1 tagkey=$2 make_traffic=$3 make_field=$4

# Usage: plays PATTERN WAV [ROUNDS]   On both clocks.
plays() {
    exits 0 "$play" "${@:2}" && [ "$(grep -c "$1" "$work/out")" = 2 ]
}

# The header's words from the format's on: PCM and one channel, 10 MS/s, 16 bits, and the true size.
replays_pairing() {
    local wav=$work/pairing.wav key size
    json_is '.outcome == "agreed"' "$tagkey" run --tag nfc --seed 1 --wav "$wav" --json || return
    key=$($JQ -r .tag_key "$work/json") size=$(($(wc -c <"$wav") - 44))
    [ "$(od -An -tu4 -j20 -N24 "$wav" | xargs)" = "65537 10000000 20000000 1048578 1635017060 $size" ] &&
        json_is "$size / 2e7 - .air_seconds | . >= 0 and . < 0.007" cat <<<"$(<"$work/json")" &&
        plays "key $key" "$wav"
}

# Usage: ignores ROUNDS PAUSE_CYCLES FRAME...
ignores() {
    local pauses
    pauses=$("$make_traffic" "${@:2}" 2>&1 >"$work/card.wav") &&
        plays "counted $((pauses * $1)) with .*key none" "$work/card.wav" "$1"
}

expect "a pairing's WAV file lasts as long as the pairing, and gives the RTL its key" replays_pairing
# Each takes the count round several times.
while IFS='|' read -r name row; do
    read -ra row <<<"$row"
    expect "$name is counted exactly, and never accepted" ignores "${row[@]}"
done <<'ROWS'
polling by REQA|1000 34 26
polling by WUPA|1000 41 52
selecting a card, reading it and halting it|60 28 26 9320 93704630acc91308fa 300002a8 500057cd
opening an application|40 38 52 9320 93704630acc91308fa e0803173 0200a4040007d27600008501010035c0
reading one page again and again, with no poll|200 34 300426ee
repeating a command, with no poll|80 34 02905a000003ab22e500eb6b
ROWS
expect "a file that is no WAV is refused" fails_with 'not recognised' "$play" "$0"

field=$work/field.wav
all='40 pauses with 0 zeros, counted 40 with 0'

# Usage: counts MAKE_FIELD_ARGUMENT...
counts() {
    "$make_field" "$@" >"$field" && plays "$all" "$field"
}

# Usage: refuses PATTERN MAKE_FIELD_ARGUMENT...
refuses() {
    "$make_field" "${@:2}" >"$field" && fails_with "$1" "$play" "$field"
}

# Usage: refuses_cut FORM   Even if only its last sample is missing.
refuses_cut() {
    "$make_field" "$1" 1 >"$field" && truncate -s -2 "$field" && fails_with truncated "$play" "$field"
}

# Usage: counts_stream LENGTH_BYTES   With those for the length of the file and of its data.
counts_stream() {
    local at
    "$make_field" envelope 1 >"$field" || return
    for at in 4 40; do
        printf '%b' "$1" | dd of="$field" bs=1 seek=$at conv=notrunc status=none
    done
    plays "$all" "$field"
}

for form in envelope inverted iq rifx rf64 w64 switched-off; do
    expect "40 pauses are counted in the form $form" counts $form 5
done
for form in envelope rifx rf64 w64; do
    expect "a cut file is refused in the form $form" refuses_cut $form
done
for length in '\x00\x00\x00\x00' '\x00\xf0\xff\x7f' '\xff\xff\xff\xff'; do
    expect "a stream with $length for its length is whole" counts_stream "$length"
done
while IFS='|' read -r name pattern row; do
    read -ra row <<<"$row"
    expect "$name is refused, with the cause" refuses "$pattern" "${row[@]}"
done <<'ROWS'
a field whose pauses fall only to 10%|has 40 dips.*threshold of 7%.*only to 10.0%|envelope 10
one with some such pauses|has 10 dips.*only to 10.0%|envelope 10 4
one with only a shallow modulation|no pause: no dip.*falls to 8[0-9]|envelope 80
one that only goes off|no pause: its field only goes off|switched-off 100
the carrier itself|not an envelope.*both sides of zero|carrier 1
a carrier that is mostly off|not an envelope.*both sides of zero|brief-carrier 1
a carrier with an offset|not an envelope.*faster than any modulation|offset-carrier 1
an envelope without its DC level|not an envelope.*AC-coupled|ac-coupled 1
ROWS

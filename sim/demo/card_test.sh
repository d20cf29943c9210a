#!/usr/bin/env bash
# Usage: card_test.sh CARD_DEMO
. sim/tap.sh
"$1" 1 >"$work/story"
status=$?

tells_in_order() {
    [ $status = 0 ] && diff <(sed -E '1,2d; s/[0-9a-f]{8} /UID /; s/, [0-9.]+ ms.*//; s/(keys):.*/\1/' "$work/story") - <<END
enrol       UID has kept a new key
power off   the card has only its memory now
verify      UID has proved its key
a copy      refused: the card proved none of its UID's keys
release     UID has erased its key
new owner   UID has kept a new key
verify      UID has proved its key
old key     refused: the card proved none of its UID's keys
END
}

quoted() {
    sed -n '/^The demo goes on/,/^[^ ]/s/^    //p' README.md | grep . || echo 'the README quotes nothing'
}

expect "the demo tells a card's whole life" tells_in_order
expect 'it prints the lines that the README quotes' diff <(quoted) <(grep -xFf <(quoted) "$work/story")

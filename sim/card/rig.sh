# shellcheck shell=bash
# Sourced by the tests of the card's commands. They set $tagkey and $virtual first.
. sim/reader/rig.sh
keys=$work/keys card=$work/card

# Usage: on_card COMMAND...   With $card on a new virtual reader. It is the twin, unless $logic is empty.
on_card() {
    with_reader "${logic--t} $card" "$@"
}

# Usage: ends CODE COMMAND [OPTION]...   Of tagkey's, on the store $keys.
ends() {
    local patience=(--timeout 120)
    [ "$2" != keys ] || patience=()
    opening 'no PN532 answers' exits "$1" "${tagkey:?}" "$2" --keys "$keys" "${patience[@]}" "${@:3}" </dev/null
}

# Usage: says OUTCOME COMMAND [OPTION]...   With --json, and the exit code that goes with that outcome.
says() {
    local code=1
    [[ $1 != @(enrolled|verified|released) ]] || code=0
    ends $code "${@:2}" --json && [ "$($JQ -r .outcome "$work/out")" = "$1" ]
}

uid() {
    sed -n '2s/^public \(.\{8\}\).*/\1/p' "$card"
}

card_key() {
    sed -n 's/^key //p' "$card"
}

# Usage: card_is blank|kept
card_is() {
    grep -x "flag $([ "$1" = kept ] && echo 1 || echo 0)" "$card"
}

# The card has kept a key, and that is its UID's one kept key in the store.
has_kept_key() {
    card_is kept && [ "$(sed -n 's/^kept //p' "$keys/$(uid)")" = "$(card_key)" ]
}

# shellcheck shell=bash
# Sourced by the tests that pair with a simulated board. They set $tagkey first.
# shellcheck source=sim/tap.sh
. sim/tap.sh

# The host waits this long for a board that is slow because the machine is busy.
patience=(--timeout 120)
# A pairing of about 3,000 slots, for tests in which its length does not matter.
# shellcheck disable=SC2034
short=(--noise 0.05 --eve-noise 0.4)

# Usage: wait_until COMMAND...
wait_until() {
    for _ in {1..1200}; do
        "$@" && return
        sleep 0.05
    done
    return 1
}

# Usage: with_board TESTS PROGRAM [OPTION]...
# Powers a virtual board up, runs the function TESTS with $port set, and switches the board off.
with_board() {
    rm -f "$work/keyboard"
    mkfifo "$work/keyboard"
    : >"$work/board"
    "${@:2}" <>"$work/keyboard" >>"$work/board" &
    local process=$!
    trap 'kill $process; exit 1' INT TERM
    wait_until grep -q ^LEDs "$work/board" || exit
    port=$(awk 'NR == 1 { print $NF }' "$work/board")
    "$1"
    kill $process
}

# Usage: pair CODE [OPTION]...
pair() {
    exits "$1" "${tagkey:?}" pair --port "$port" --json "${patience[@]}" "${@:2}"
}

# Usage: reports JQ_CONDITION   About the last output.
reports() {
    [ -s "$work/out" ] && $JQ -e "$1" "$work/out"
}

# Usage: is_form FORM   About the last output.
is_form() {
    reports "(if .uplink then \"uplink\" else .tag end) == \"$1\""
}

# Usage: refused CODE MESSAGE [OPTION]...
refused() {
    pair "$1" "${@:3}" && grep -e "$2" "$work/err"
}

# The cable counts for itself, and fails if the host overruns the board.
agrees_with_cable() {
    local trips sent received
    honestly exits 0 "${cable:?}" "$port" none 0 0 0 "$tagkey" pair --json "${patience[@]}" && agreed &&
        read -r _ trips sent received <"$work/err" &&
        reports ".round_trips == $trips and .bytes_sent == $sent and .bytes_received == $received and
            (.wire_seconds - ($sent + $received) / 100000 - $trips * 0.016 | fabs) < 1e-6"
}

# Usage: within_budget ROUND_TRIPS SECONDS
# A key of several tries may be past it, and then another is made. traffic.c bounds how often.
within_budget() {
    for _ in 1 2 3 4; do
        agrees_with_cable || break
        reports ".round_trips <= $1 and .wire_seconds <= $2" && return
        reports '.tries > 1' || break
    done
    return 1
}

# The number is "Hi, Bob!" in ASCII.
message_is_under_key() {
    local key ciphertext
    key=$($JQ -r '.reader_key[-16:]' "$work/out") ciphertext=$($JQ -r .ciphertext "$work/out")
    [ "$(printf %016x $((0x$key ^ 0x$ciphertext)))" = 48692c20426f6221 ]
}

# Usage: follows_plan OPTION...   The last pairing's clean slots were those of that plan.
follows_plan() {
    reports "$("$tagkey" plan --json "$@") as \$plan | .repetition == \$plan.up_repetition and
        (.clean_log2 - \$plan.clean_log2 | fabs) < 1e-3"
}

# Usage: lit NAME...   Whether just these LEDs are lit.
lit() {
    [ "$(grep ^LEDs "$work/board" | tail -n 1 | grep -o '\*) [a-z]*' | cut -c 4- | xargs)" = "$*" ]
}

# A few honest pairings in a thousand abort by chance, so that kind of abort gets two more tries.
# Usage: honestly COMMAND...
honestly() {
    for _ in 1 2 3; do
        "$@" && return
        reports '.outcome == "aborted" and .link_error == null and (.eve_sent | not)' || break
    done
    return 1
}

agreed() {
    reports '.outcome == "agreed" and .message == "Hi, Bob!" and .tag_state == "accepted" and
        (.eve_sent | not) and (.reader_key | length) * 4 == .key_bits' &&
        lit ready distil reconcile key
}

# Usage: agrees [OPTION]...
agrees() {
    honestly pair 0 "$@" && agreed
}

# Usage: caught REASON [OPTION]...
caught() {
    pair 1 "${@:2}" && reports ".outcome == \"aborted\" and .link_error == null and .eve_sent and
        .reader_key == null and .message == null and .tag_state == \"alarm\" and
        (.reason | test(\"$1\"))" &&
        grep ^LEDs "$work/board" | tail -n 1 | grep -F '( ) key  (*) alarm'
}

# Usage: button pressed|released
button() {
    echo >"$work/keyboard"
    wait_until grep -q "^button  $1" "$work/board"
}

caught_by_button() {
    button pressed && caught alarm && button released
}

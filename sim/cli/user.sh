# shellcheck shell=bash disable=SC2034
# Sourced by the tests of the command line, whose first argument is the program.
# shellcheck source=sim/tap.sh
. sim/tap.sh
tagkey=$1

# Usage: says CODE PATTERN ARGUMENT...
says() {
    exits "$1" "$tagkey" "${@:3}" && grep -Eq -e "$2" "$work/out" "$work/err"
}

# Usage: gives CODE JQ_CONDITION ARGUMENT...
gives() {
    exits "$1" "$tagkey" "${@:3}" --json && json_is "$2" cat "$work/out"
}

# Usage: refuses PATTERN ARGUMENT...
refuses() {
    says 2 "$@" && [ ! -s "$work/out" ]
}

# Usage: follows_advice ARGUMENT...   No key fits; with the options of the first advice, one does.
follows_advice() {
    local advice
    says 1 'What would help' run "$@" || return
    read -ra advice < <(sed 's/; or .*//' "$work/err" | grep -Eo -e '--[a-z-]+ [0-9.]+' | tr '\n' ' ')
    exits 0 "$tagkey" plan "$@" "${advice[@]}"
}

# Usage: serves FORM OPTION...   The example reader, in $reader, gets the key of `tagkey tag`.
serves() {
    rm -f "$work/air" && mkfifo "$work/air" || return
    # shellcheck disable=SC2094,SC2154
    "$reader" "$1" <"$work/air" 2>"$work/reader" | "$tagkey" tag "${@:2}" >"$work/air" 2>"$work/err"
    cat "$work/reader" "$work/err"
    grep -x "tag key $(sed -n 's/^reader key //p' "$work/reader")" "$work/err"
}

agreed='.outcome == "agreed" and .reader_key == .tag_key and .distance_log2 <= -32'
no_key='.outcome == "aborted" and .reader_key == null and .tag_key == null'

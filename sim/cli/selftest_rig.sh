# shellcheck shell=bash
# Sourced by the tests of `tagkey selftest`, on a reader and on a board. They leave its JSON in $work/out.

# Usage: line_is NAME JQ_CONDITION
line_is() {
    $JQ -e ".lines.$1 | $2" "${work:?}/out"
}

# Usage: failed_lines NAME...   Just these have failed.
failed_lines() {
    [ "$($JQ -r '.lines | to_entries[] | select(.value.result == "failed").key' "$work/out" | xargs)" = "$*" ] &&
        $JQ -e ".passed == ($# == 0)" "$work/out"
}

# A UID has 8 hex digits, a key more, and raw bits are such digits too. JSON's numbers may be as long,
# so of JSON only the strings count. The kernel's release is the system's to choose.
tells_no_secret() {
    { $JQ -r 'del(.lines.system) | .. | strings' "$work/out" 2>/dev/null || grep -v ^system "$work/out"; } >"$work/said"
    grep -q tagkey "$work/said" && ! grep -Ei '[0-9a-f]{8}' "$work/said" "$work/err" &&
        ! grep -F -e "$work" -e 'Jo Doe' -e Doe "$work/said"
}

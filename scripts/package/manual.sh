#!/usr/bin/env bash
# Usage: manual.sh TAGKEY PAGE
# The manual page keeps in step with the program.
. sim/tap.sh
tagkey=$1 page=$2

same_options() {
    local command
    diff <(for command in run plan lab pair dump selftest tag enrol verify release keys; do "$tagkey" "$command" --help; done |
        grep -Eo '^  --[a-z-]+' | tr -d ' ' | sort -u) \
        <(sed -n '/^\.SH OPTIONS/,/^\.SH JSON/s/\\-/-/gp' "$page" | grep -Eo '^\.B[IR]? --[a-z-]+' |
            cut -d' ' -f2 | sort -u)
}

expect "it has a date, and the program's version" \
    grep -E "^\.TH TAGKEY 1 [0-9]{4}-[01][0-9]-[0-3][0-9] \"$("$tagkey" --version | grep . || echo none)\"" "$page"
expect "its options are those of --help" same_options

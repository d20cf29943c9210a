#!/usr/bin/env bash
# Usage: manual.sh TAGKEY PAGE
# The manual page keeps in step with the program.
set -uo pipefail
# shellcheck source=sim/tap.sh
. sim/tap.sh
tagkey=$1 page=$2

has_options() {
    local option options
    options=$("$tagkey" "$1" --help | grep -Eo '^  --[a-z-]+') || return
    for option in $options; do
        grep -qF -e "${option//-/\\-}" "$page" || { echo "$option is missing" && return 1; }
    done
}

expect "it has a date, and the program's version" \
    grep -E "^\.TH TAGKEY 1 [0-9]{4}-[01][0-9]-[0-3][0-9] \"$("$tagkey" --version)\"" "$page"
for command in run plan lab pair tag; do
    expect "it has every option of $command" has_options $command
done

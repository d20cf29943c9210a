#!/usr/bin/env bash
# Usage: area-test.sh YOSYS_VERSION_FILE COMMAND...   The command prints the area table.
# The area has not grown past the figures in docs/performance.md, and the docs' tables are today's.
set -uo pipefail
# shellcheck source=sim/tap.sh
. sim/tap.sh
version=$(cut -d' ' -f1,2 "$1")
shift
table=("$@")
"${table[@]}" >"$work/now"

recorded() {
    sed -n '/^| Part  /,/^$/{/^|/p}' "$1"
}

# Usage: not_grown TABLE FACTOR
not_grown() {
    paste -d '' "$1" "$work/now" | awk -F '|' -v factor="$2" '
        NR > 2 && ($9 > $4 * factor || $10 > $5 * factor) { print "grew:" $0; grown = 1 }
        END { exit grown || NR < 3 }'
}

fails() {
    ! "$@"
}

recorded docs/performance.md >"$work/recorded"
expect "the four blocks are within the budget" "${table[@]}"
expect "a budget of 100 fails" fails "${table[@]/#budget=*/budget=100}"
expect "growth is noticed" fails not_grown "$work/recorded" 0.9
if grep -qF "$version " docs/performance.md; then
    expect "no area has grown" not_grown "$work/recorded" 1
    expect "docs/performance.md has today's table" diff "$work/recorded" "$work/now"
    expect "the README has today's table" diff <(recorded README.md) "$work/now"
else
    expect "no area is 15% over the record, which is not from $version" \
        not_grown "$work/recorded" 1.15
fi

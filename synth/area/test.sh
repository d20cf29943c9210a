#!/usr/bin/env bash
# Usage: test.sh TABLE COMMAND...   The command prints the area table.
# The budgets hold and can fail. Under any Yosys, no area is far over its figure in the manual.
set -uo pipefail
# shellcheck source=sim/tap.sh
. sim/tap.sh
table=$1

figures() {
    sed -n '/^<!-- table area,/,/^$/{/^|/p}' "$1" | grep -Eo '[0-9]+'
}

# Usage: within FACTOR
within() {
    paste <(figures docs/area.md) <(figures "$table") | awk -v factor="$1" '
        $2 > $1 * factor { print $1 " grew to " $2; grown = 1 }
        END { exit grown || NR < 40 }'
}

# Usage: refuses SETTING TEXT COMMAND...
refuses() {
    exits 1 env "$1" "${@:3}" && grep "$2" "$work/err"
}

whole=$(awk -F '[|/]' '/All in/ { print $4 + 0 }' "$table")
expect 'the tags are within the budgets' "${@:2}"
expect 'a budget just under the whole of tk_stream fails' \
    refuses TAG_BUDGET=$((whole - 1)) 'whole of tk_stream: .* over the budget' "${@:2}"
expect 'a budget of 100 for the four blocks fails' refuses BUDGET=100 'four blocks.* over' "${@:2}"
expect 'a budget that is no number fails' refuses TAG_BUDGET=lots 'must be a number' "${@:2}"
expect 'no area is 15% over the record' within 1.15
expect 'growth is noticed' exits 1 within 0.85

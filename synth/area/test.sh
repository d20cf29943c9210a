#!/usr/bin/env bash
# Usage: ROWS=TEXT test.sh TABLE COMMAND...   The command prints that table of areas from those rows.
# The budgets hold and can fail. Under any Yosys, no area is far over its figure in the manual.
. sim/tap.sh
table=$1

figures() {
    sed -n "/^<!-- table $(basename "$table" .md),/,/^\$/{/^|/p}" "$@" | grep -Eo '[0-9]+'
}

# Usage: within FACTOR
within() {
    paste <(figures docs/{area,card}.md) <(figures "$table") | awk -v factor="$1" '
        $2 > $1 * factor { print $1 " grew to " $2; grown = 1 }
        END { exit grown || NR < 12 }'
}

whole=$(awk -F '|' '/Whole/ { print $3 + 0 ? $3 + 0 : $4 + 0 }' "$table")
expect 'the tags are within the budgets' "${@:2}"
expect 'a budget just under the whole tag fails' \
    fails_with 'whole of tk_[a-z]*: .* over the budget' env {TAG,CARD}_BUDGET=$((whole - 1)) "${@:2}"
[[ $ROWS != *'hold BUDGET'* ]] ||
    expect 'a budget of 100 for the four blocks fails' fails_with 'four blocks.* over' env BUDGET=100 "${@:2}"
expect 'a budget that is no number fails' fails_with 'must be a number' env {TAG,CARD}_BUDGET=lots "${@:2}"
expect 'a design that was not mapped fails' fails_with 'Cannot read' env ROWS='| { tk_none } |' "${@:2}"
expect 'no area is 15% over the record' within 1.15
expect 'growth is noticed' exits 1 within 0.85

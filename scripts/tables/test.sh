#!/usr/bin/env bash
# A stale table is noticed, and rewriting it touches nothing else.
. sim/tap.sh

# Usage: produce VERSION ROW
produce() {
    TOOL="printf %s\n $1" scripts/tables/produce.sh "$work/size.md" TOOL printf 'Title\n%s\n' "$2"
}

pages() {
    scripts/tables/pages.sh "$1" "$work/size.md" "$work/page"
}

# Usage: checks STATUS VERSION ROW
checks() {
    produce "$2" "$3" && exits "$1" pages check
}

# Usage: skips VERSION ROW
skips() {
    produce "$@" && exits 0 scripts/check.sh "$work" size scripts/tables/pages.sh check "$work/size.md" "$work/page" &&
        grep '^SKIP size: ' "$work/out" && ! grep '^pass' "$work/out" && ! grep '^ok' "$work/size.log"
}

rest=$'\n\n<!-- table size-2 -->\n| other | 1 |'
echo $'Text\n<!-- table size -->\n| old | 1 |\n| older | 2 |'"$rest" >"$work/page"
produce 1.0 '| tag | 950 |' && pages rewrite
expect 'only the table is rewritten' diff "$work/page" - \
    <<<$'Text\n<!-- table size, TOOL 1.0 -->\n| tag | 950 |'"$rest"
expect 'the same table passes' checks 0 1.0 '| tag | 950 |'
expect 'another figure fails' checks 1 1.0 '| tag | 951 |'
expect 'another figure from another version is a skip, and no pass' skips 1.1 '| tag | 99999 |'
expect 'which the totals count apart' grep -x '1 passed, 0 failed, 1 skipped' \
    <(scripts/check.sh "$work" other true && scripts/totals.sh "$work" size other)
expect 'another row from another version fails' checks 1 1.1 '| modem | 950 |'
sed -i 's/, TOOL 1.0//' "$work/page"
expect 'a page that names other tools, not just other versions, fails' checks 1 1.0 '| tag | 951 |'
expect 'a command that prints no table fails' exits 1 produce 1.0 'no row'
expect 'a command that fails leaves no table' exits 1 \
    scripts/tables/produce.sh "$work/none.md" '' sh -c 'echo "| row |"; exit 1'

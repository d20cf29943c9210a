#!/usr/bin/env bash
# Usage: pages.sh check|rewrite FOLDER/NAME.md PAGE...
# Compares a table from produce.sh with its copies in the pages, or replaces them. If a copy is
# from other versions of the tools, only its words can be compared, and that is a skip.
set -euo pipefail
export LC_ALL=C
action=$1 table=$2 name=$(basename "$2" .md)
marker="^<!-- table ${name}[, ]"

renewed() {
    awk -v marker="$marker" '
        FNR == NR { table = table $0 "\n"; next }
        $0 ~ marker { printf "%s", table; inside = 1; next }
        !(inside && /^\|/) { print; inside = 0 }' "$table" "$1"
}

words() {
    grep '^|' | tr -d '0-9., -'
}

# Usage: tools MARKER   Prints it without the versions.
tools() {
    sed -E 's/(, [A-Z_]+) [^ ,]+/\1/g' <<<"$1"
}

check() {
    local recorded built
    recorded=$(grep -m1 "$marker" "$1") built=$(head -n1 "$table")
    if [[ $recorded == "$built" || $(tools "$recorded") != "$(tools "$built")" ]]; then
        renewed "$1" | diff "$1" - && echo "ok - $1 has today's table $name"
    else
        diff <(words <"$1") <(renewed "$1" | words) &&
            echo "skip - the figures in $1 are not checked: it has $recorded, and this build $built"
    fi || { echo "not ok - $1 is out of date. Run 'make table-$name'." && status=1; }
}

rewrite() {
    renewed "$1" >"$1.part"
    if cmp -s "$1" "$1.part"; then rm "$1.part"; else mv "$1.part" "$1" && echo "$1: $name"; fi
}

status=0
pages=$(grep -l "$marker" "${@:3}") || { echo "No page has the table $name." >&2 && exit 1; }
while read -r page; do
    if [ "$action" = rewrite ]; then rewrite "$page"; else check "$page"; fi
done <<<"$pages"
exit $status

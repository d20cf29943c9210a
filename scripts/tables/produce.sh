#!/usr/bin/env bash
# Usage: produce.sh FOLDER/NAME.md TOOLS COMMAND...
# Keeps the table that the command prints, under a line that names it and the tools' versions.
set -euo pipefail
export LC_ALL=C
file=$1 marker="<!-- table $(basename "$1" .md)"

for tool in $2; do
    option=--version
    [ "$tool" != STA ] || option=-version
    version=$(${!tool} $option 2>&1 | grep -Eo '[0-9]+(\.[0-9]+)+' | sed -n 1p) || true
    marker+=", $tool ${version:-unknown}"
done

output=$("${@:3}")
rows=$(grep '^|' <<<"$output") || { echo "'${*:3}' printed no table." >&2 && exit 1; }
mkdir -p "${file%/*}"
printf '%s -->\n%s\n' "$marker" "$rows" >"$file"

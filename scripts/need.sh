#!/bin/sh
# Usage: need.sh VARIABLE TOOL. Fails, with the cure, when a tool is missing.
set -eu
export LC_ALL=C
command -v "$2" >/dev/null && exit 0
package=$(awk -v name="$1" '!/^#/ { for (i = 2; i <= NF; i++) if ($i == name) { print $1; exit } }' \
    "$(dirname "$0")/packages.txt")
cure=${package:+"Run 'make setup' (it is in Debian's $package)"}
echo "$2 is missing. ${cure:-Install it}, or name another with 'make $1=...'." >&2
exit 1

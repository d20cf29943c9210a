#!/usr/bin/env bash
# Usage: setup.sh [GOAL]...
# Installs the missing packages that these goals need, or with no goal all of packages.txt.
set -euo pipefail
export LC_ALL=C
list=scripts/packages.txt

# A dry run from nothing reaches every need-NAME and want-NAME of the goals.
packages_for() (
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    echo >"$scratch/needs"
    make -n "$@" BUILD="$scratch/build" NEEDS="$scratch/needs" >/dev/null 2>"$scratch/errors" ||
        { grep -v jobserver "$scratch/errors" >&2; exit 2; }
    awk 'FNR == NR { needed[$1]; next }
        !/^#/ { for (i = 2; i <= NF; i++) if ($i in needed) { print $1; next } }' "$scratch/needs" $list
)

if [ $# -gt 0 ]; then
    packages=$(packages_for "$@")
else
    packages=$(awk '!/^#/ { print $1 }' $list)
fi

if ! command -v dpkg-query >/dev/null; then
    echo "This is not a Debian system. Install the equivalents of: ${packages//$'\n'/ }" >&2
    exit 1
fi

missing=()
for package in $packages; do
    # Only an x86 has a 32-bit mode to build for.
    [[ $package != gcc-multilib || $(uname -m) == x86_64 ]] || continue
    status=$(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null || true)
    grep -qx installed <<<"$status" || missing+=("$package")
done
[ ${#missing[@]} -gt 0 ] || exit 0

as_root=()
if [ "$(id -u)" -ne 0 ]; then
    if ! command -v sudo >/dev/null; then
        echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
        exit 1
    fi
    as_root=(sudo)
fi

echo "Installing ${missing[*]}"
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"

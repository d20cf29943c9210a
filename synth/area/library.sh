#!/usr/bin/env bash
# Usage: [LIBERTY=FILE] [DONT_USE=CELLS] library.sh COPY
# Prepares a cell library for area.sh, and touches COPY only if that changes it.
set -euo pipefail
export LC_ALL=C
export LIBERTY=${LIBERTY:-synth/yardstick.lib}

if [ ! -f "$LIBERTY" ] || [ ! -r "$LIBERTY" ]; then
    echo "LIBERTY must name a liberty file. Cannot read '$LIBERTY'." >&2
    exit 2
fi
mkdir -p "${1%/*}"
part=$1.$$
trap 'rm -f "$part"' EXIT
awk -f synth/area/liberty.awk -f synth/area/library.awk <"$LIBERTY" >"$part"
cmp -s "$part" "$1" || mv "$part" "$1"

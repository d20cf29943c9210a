#!/usr/bin/env bash
# Usage: covers.sh HARNESS [PARAMETER=VALUE]...
# Finds a trace from power-up to each cover of a harness, but for those of harnesses within it.
set -uo pipefail
# shellcheck source=sim/formal/engine.sh
. sim/formal/engine.sh

build reached rtl "$@" || exit
covers=$(labels reached | grep -Ev '^[ab]\.') || exit
for cover in $covers; do
    expect "$1 reaches ${cover##*.}" traced reached "$cover"
done

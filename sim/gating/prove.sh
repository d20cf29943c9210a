#!/usr/bin/env bash
# Usage: prove.sh DESIGN...   Each is named as in synth/design.sh, with the variant gates or scan.
set -uo pipefail
# shellcheck source=sim/gating/engine.sh
. sim/gating/engine.sh

for name; do
    expect "$name behaves for ever as it does with enables" alike "${name%%-*}" "${name#*-}" rtl
    [[ $name != scan-* ]] || expect "$name opens every clock gate for a test" opens "${name#*-}" rtl
done

#!/usr/bin/env bash
# Usage: locale.sh FILE...
# With a decimal comma, awk and printf misread and misprint numbers, and sort has another order. So
# each script must set LC_ALL=C before it runs them, by itself or through a test rig in sim.
export LC_ALL=C
awk '
    function settle() { if (unset) { print file ": put \"export LC_ALL=C\" at the top"; failed = 1 } unset = 0 }
    FNR == 1 { settle(); unset = /^#!.*sh$/; file = FILENAME }
    /^export LC_ALL=C$|^\. sim\// { unset = 0 }
    /^[^#]*(awk|printf|sort|seq) / { settle() }
    END { settle(); exit failed }' "$@"

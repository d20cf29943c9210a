#!/usr/bin/env bash
# Usage: stats.sh TAGKEY VIRTUAL_BOARD PAIRINGS
# Counts the aborts and round trips of default pairings with the virtual board.
set -uo pipefail
tagkey=$1 pairings=$3
# shellcheck source=sim/board/rig.sh
. sim/board/rig.sh

measure() {
    for ((i = 0; i < pairings; i++)); do
        "$tagkey" pair --port "$port" --json "${patience[@]}"
    done | $JQ -s '
        def spread(f): map(f) | sort |
            {mean: (add / length), "99%": .[length * 0.99 | floor], most: max};
        {pairings: length, aborts: map(.link_error // .reason // empty),
         tries: spread(.tries), round_trips: spread(.round_trips), wire_seconds: spread(.wire_seconds),
         bytes_each_way: spread(.bytes_sent), measured_noise: spread(.measured_noise)}'
}

with_board measure "$2"

#!/usr/bin/env bash
# Usage: data.sh TAGKEY slots|injection
# Prints a figure's data: one block of rows for each curve.
set -euo pipefail
export LC_ALL=C
tagkey=$1

plan() {
    "$tagkey" plan --json "$@" 2>/dev/null || [ $? -eq 1 ]
}

# A row is Eve's noise and the slots, or NaN where no key fits. A tag that has groups gets its best.
slots() {
    for eve_noise in $(seq 2 40); do
        found=$(plan --eve-noise "$eve_noise%" "$@")
        best=$($JQ 'select(.best_group > 0 and .best_group != .group).best_group' <<<"$found")
        [ -z "$best" ] || found=$(plan --eve-noise "$eve_noise%" "$@" --group "$best")
        $JQ -r '"\(.eve_noise) \(if .fits then .slots else "NaN" end)"' <<<"$found"
    done
    printf '\n\n'
}

# A row is the strength, the percentage aborted, Eve's least uncertainty and the reader's mean bound.
injection() {
    for strength in 0 1 2 3 4 6 8 10 12 15 20 25 30 40 50 60 80 100; do
        "$tagkey" lab --json --seed 1 --pairings 300 --attack "$1" --strength $strength% |
            $JQ -r '[.strength, 100 * .aborted / .pairings, .least_uncertainty, .mean_secret_bits]
                | map(. // "NaN") | join(" ")'
    done
    printf '\n\n'
}

case $2 in
slots)
    slots --tag stream
    slots --memory-bits 16384
    slots --tag stream --uplink
    ;;
injection) for attack in inject-{blind,guided,doubt}; do injection "$attack"; done ;;
esac

#!/usr/bin/env bash
# Usage: data.sh TAGKEY slots|injection
# Prints a figure's data: one block of rows for each curve.
set -euo pipefail
export LC_ALL=C
tagkey=$1

# A row is Eve's noise and the slots, or NaN where no key fits.
slots() {
    for eve_noise in $(seq 2 40); do
        { "$tagkey" plan --json --memory-bits 16384 --eve-noise "$eve_noise%" "$@" 2>/dev/null ||
            [ $? -eq 1 ]; } | $JQ -r '"\(.eve_noise) \(if .fits then .slots else "NaN" end)"'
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
slots) for noise in 0.2 0.1; do slots --noise $noise && slots --noise $noise --passive; done ;;
injection) for attack in inject-{blind,guided,doubt}; do injection "$attack"; done ;;
esac

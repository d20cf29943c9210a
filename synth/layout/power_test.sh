#!/usr/bin/env bash
# Usage: power_test.sh SUMMARY PROFILE AREA
# The NFC tag keeps to its power, and not at the price of area. The files are what `make layout` prints,
# and the gates of tk_nfc_complete.
. sim/tap.sh
most_microwatts=60 most_gates=950
microwatts=$(awk '/^at 13.56 MHz/ { print $4 }' "$1")

# Usage: at_most FIGURE LIMIT
at_most() {
    echo "$1 against $2"
    awk -v figure="$1" -v limit="$2" 'BEGIN { exit !(figure > 0 && figure <= limit) }'
}

# Usage: unexplained PROFILE   How far its rows are from the whole, in uW.
unexplained() {
    awk -F '|' -v whole="$microwatts" '!/All/ { whole -= $5 + $6 } END { print (whole < 0 ? -whole : whole) + 0.001 }' "$1"
}

expect "tk_nfc takes at most $most_microwatts uW" at_most "$microwatts" $most_microwatts
# Each of its forty figures is rounded to 0.1.
expect 'the profile adds up to that' at_most "$(unexplained "$2")" 0.5
# A mapping sways by more than the margin from one Yosys to the next.
if grep -q "^<!-- table area, YOSYS $($YOSYS -V | cut -d' ' -f2) " docs/area.md; then
    expect "tk_nfc_complete is within $most_gates GE" at_most "$(cat "$3")" $most_gates
else
    echo "skip - the limit of $most_gates GE is for the Yosys of docs/area.md"
fi
